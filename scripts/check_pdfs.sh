#!/bin/sh
# Write every kind of PDF, and hold each to `qpdf --check`, `verapdf -f 3a` and `stalfactor verify`.
# Usage: scripts/check_pdfs.sh [PYTHON]. Needs qpdf and verapdf on the PATH; both are on conda-forge.
set -eu
cd "$(dirname "$0")/.."
python=${1:-.venv/bin/python}
for tool in qpdf verapdf; do
    command -v $tool >/dev/null || { echo "$tool is not on the PATH." >&2; exit 2; }
done
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT

# Status 1 is a finding, such as a claim that is not supported.
stalfactor() { "$python" -m stalfactor "$@" >/dev/null || [ $? = 1 ]; }

stalfactor build 2026-3 --out "$out/build"
mv "$out/build/report.pdf" "$out/edition.pdf"
stalfactor run examples/measures.toml --report "$out/proposal.pdf"
stalfactor derive white_veal --lang en --report "$out/derivation.pdf"
stalfactor measure examples/campaign.toml --report "$out/campaign.pdf"
stalfactor slurry examples/herd.toml --report "$out/herd.pdf"
stalfactor check examples/claims.csv --report "$out/assessment.pdf"
stalfactor validate --report "$out/validation.pdf"
stalfactor diff 2014-veal examples/edition.toml --report "$out/change-note.pdf"

set --
for kind in edition proposal derivation campaign herd assessment validation change-note; do
    qpdf --check "$out/$kind.pdf" >/dev/null
    "$python" -m stalfactor verify "$out/$kind.pdf"
    set -- "$@" "$out/$kind.pdf"
done
verapdf -f 3a --format text --verbose "$@"
