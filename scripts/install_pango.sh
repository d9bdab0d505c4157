#!/bin/sh
# Install Pango, which the PDF needs, if the given Python cannot load it. A failure is not fatal:
# stalfactor then writes its other files and says what to install.
"$1" -c 'import weasyprint' >/dev/null 2>&1 && exit 0

echo "Pango is missing; installing it."
as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

if command -v apt-get >/dev/null; then
    as_root apt-get update -q
    as_root apt-get install -qy libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
elif command -v dnf >/dev/null; then
    as_root dnf install -y pango
elif command -v brew >/dev/null; then
    brew install pango
else
    false
fi || echo "Pango could not be installed; see docs/install.md." >&2
