"""The page goes by the code of a remedy, whatever its words."""

from stalfactor.errors import InputError
from stalfactor.language import Language
from stalfactor.messages import notice
from stalfactor.schemas.base import Text
from stalfactor.web.page_wording import asks_reading_option, told


def error(code, **values):
    return InputError(notice("some_problem", "'--map' is odd"), notice(code, "Any words.", **values))


def test_a_remedy_is_replaced_and_the_applicants_words_are_not():
    for each in (error("map_columns"), Text.said(error("map_columns")).notice()):
        assert told(Language("en"), each).startswith("'--map' is odd. Click the header")


def test_only_a_reading_option_opens_the_reading_options():
    assert asks_reading_option(error("set_reading_option"))
    assert not asks_reading_option(error("map_columns"))
