#!/bin/sh
# Install into an empty environment, then build the table, use the web page and run every example in an empty folder.
# Usage, after `make setup`: scripts/check_install.sh wheel|git|floors
# `floors` is the wheel with the lowest versions that pyproject.toml allows. STALFACTOR_PYTHON can name
# another Python that has the package `build`.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
python=${STALFACTOR_PYTHON:-$root/.venv/bin/python}
unset PYTHONPATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

case "$1" in
    wheel | floors)
        "$python" -m build --outdir "$scratch/dist" "$root" >/dev/null
        source=$(ls "$scratch"/dist/*.whl) ;;
    git) source="git+file://$root" ;;
    *) echo "Give wheel, git or floors." >&2; exit 2 ;;
esac
versions="$root/constraints.txt"
if [ "$1" = floors ]; then
    versions="$scratch/floors.txt"
    "$python" "$root/scripts/floors.py" >"$versions"
fi
"$python" -m venv "$scratch/env"
"$scratch/env/bin/pip" install --quiet --disable-pip-version-check -c "$versions" "$source"
"$scratch/env/bin/pip" check --disable-pip-version-check

PATH="$scratch/env/bin:$PATH"
mkdir "$scratch/desk"
cd "$scratch/desk"
stalfactor build 2026-3 >/dev/null
stalfactor verify output/2026-3
PYTHONPATH="$root/benchmarks" python "$root/scripts/check_page.py"
stalfactor init >/dev/null
cd examples
grep '^stalfactor ' README.md | grep -v '^stalfactor serve' | while read -r line; do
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
