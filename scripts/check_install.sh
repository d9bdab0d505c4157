#!/bin/sh
# Install into an empty environment, then build the table and run every example in an empty folder.
# Usage, after `make setup`: scripts/check_install.sh wheel|git|floors
# `floors` is the wheel with the lowest versions that pyproject.toml allows.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

case "$1" in
    wheel | floors)
        "$root/.venv/bin/python" -m build --outdir "$scratch/dist" "$root" >/dev/null
        source=$(ls "$scratch"/dist/*.whl) ;;
    git) source="git+file://$root" ;;
    *) echo "Give wheel, git or floors." >&2; exit 2 ;;
esac
versions="$root/constraints.txt"
if [ "$1" = floors ]; then
    versions="$scratch/floors.txt"
    "$root/.venv/bin/python" "$root/scripts/floors.py" >"$versions"
fi
"$root/.venv/bin/python" -m venv "$scratch/env"
"$scratch/env/bin/pip" install --quiet --disable-pip-version-check -c "$versions" "$source"

PATH="$scratch/env/bin:$PATH"
mkdir "$scratch/desk"
cd "$scratch/desk"
stalfactor build 2026-2 >/dev/null
stalfactor verify output/2026-2
stalfactor init >/dev/null
cd examples
grep '^stalfactor ' README.md | while read -r line; do
    echo "$line"
    case "$line" in *"# exits with 1"*) expected=1 ;; *) expected=0 ;; esac
    status=0
    sh -c "$line" >"$scratch/log" 2>&1 || status=$?
    if [ "$status" != "$expected" ] || grep -q Traceback "$scratch/log"; then
        cat "$scratch/log"
        exit 1
    fi
done
echo "The installation ($1) works."
