#!/bin/sh
# Install Firefox for the tests of the web page, where that can be done. Without it, its tests are skipped.
[ -n "${STALFACTOR_FIREFOX:-}" ] && exit 0
for name in firefox-esr firefox; do
    command -v "$name" >/dev/null && exit 0
done

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo -n "$@"; fi; }
install() { as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends firefox-esr; }

if command -v apt-get >/dev/null; then
    install || { as_root apt-get update -q && install; }
elif command -v dnf >/dev/null; then
    as_root dnf install -y firefox
else
    false
fi || echo "Firefox could not be installed, so its tests are skipped." >&2
