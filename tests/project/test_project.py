"""The direction of imports, and the translations."""

import subprocess
import sys
from string import Formatter

import translations
from support import ROOT

SOURCE = ROOT / "src" / "stalfactor"


def test_help_loads_no_heavy_library():
    code = "import sys, stalfactor.cli; print(*{'numpy', 'pandas', 'pydantic', 'rich'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b""


def test_every_sentence_has_a_dutch_translation_with_the_same_fields():
    def fields(sentence):
        return sorted((name, form) for _, name, form, _ in Formatter().parse(sentence) if name)

    dutch = translations.translations()
    assert set(dutch) == set(translations.sentences()), "Run scripts/translations.py"
    for english, translated in dutch.items():
        assert translated
        assert fields(translated) == fields(english)
