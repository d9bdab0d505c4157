"""The formats of printed numbers, which stored PDFs name."""

import pytest

from stalfactor.notation import FORMATS, written


@pytest.mark.parametrize(
    ("value", "form", "dutch", "english"),
    [
        (2652.64, "f1", "2652,6", "2652.6"),
        (12652.64, "s3", "12.653", "12,653"),
        (2652.64, "tf1", "2.652,6", "2,652.6"),
        (999.4, "tf0", "999", "999"),
        (999.5, "tf0", "1.000", "1,000"),
        (1234.0, "+ts3", "+1.234", "+1,234"),
        ("-1200.50", "tg", "−1.200,50", "−1,200.50"),
        (-6.04, "s3z", "0", "0"),
        (6.04, "s3z", "6,04", "6.04"),
        (140.2, "f1p", "100", "100"),
        (-40.2, "f1p", "−40,2", "−40.2"),
        (-0.01, "s3m", "< 0", "< 0"),
        (None, "tg", "–", "–"),
    ],
)
def test_thousands_are_separated_as_the_format_says(value, form, dutch, english):
    assert FORMATS.fullmatch(form)
    assert (written(value, form, "nl"), written(value, form, "en")) == (dutch, english)
