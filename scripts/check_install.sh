#!/bin/sh
# Install into an empty environment, then build the table and run every example in an empty folder.
# Usage, after `make setup`: scripts/check_install.sh wheel|git
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

case "$1" in
    wheel)
        "$root/.venv/bin/python" -m build --outdir "$scratch/dist" "$root" >/dev/null
        source=$(ls "$scratch"/dist/*.whl) ;;
    git) source="git+file://$root" ;;
    *) echo "Give wheel or git." >&2; exit 2 ;;
esac
"$root/.venv/bin/python" -m venv "$scratch/env"
"$scratch/env/bin/pip" install --quiet --disable-pip-version-check -c "$root/constraints.txt" "$source"

PATH="$scratch/env/bin:$PATH"
mkdir "$scratch/desk"
cd "$scratch/desk"
stalfactor build >/dev/null
stalfactor verify output/2026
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
