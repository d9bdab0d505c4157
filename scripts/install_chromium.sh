#!/bin/sh
# Install Chromium, which the tests of the web page drive, unless tests/browser.py will find one.
[ -n "${STALFACTOR_CHROMIUM:-}" ] && exit 0
for name in chromium chromium-browser google-chrome; do
    command -v "$name" >/dev/null && exit 0
done

echo "Chromium is missing; installing it."
as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

if command -v apt-get >/dev/null; then
    as_root apt-get update -q
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends chromium
elif command -v dnf >/dev/null; then
    as_root dnf install -y chromium
else
    false
fi || echo "Chromium could not be installed, so the tests in a browser will fail; see docs/install.md." >&2
