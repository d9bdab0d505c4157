"""Readers that are given named bytes see no other file."""

import threading
from pathlib import Path

import pytest
from sheet_cases import read as read_claims
from support import CASES, text

from stalfactor.built_in_files import built_in, is_file, locate
from stalfactor.errors import InputError
from stalfactor.file_access import is_folder, only_files, read_bytes
from stalfactor.inputs.scenario_files import read_scenario
from stalfactor.shipped import TABLES

CLAIMS = b"housing_code,places\nD 3.100,5\n"


def test_bytes_are_read_as_their_file_is():
    path = CASES / "applications" / "merged-situation.xlsx"
    expected = read_claims(path)
    with only_files({rf"C:\fakepath\{path.name}": path.read_bytes()}) as (named,):
        assert read_claims(named) == expected


def test_a_file_finds_another_beside_it_and_the_built_in_ones():
    files = {
        "own.toml": b'format = 1\nextends = "base"\n',
        "base.toml": b'format = 1\nextends = "fattening_pigs"\n',
    }
    expected = read_scenario(built_in("scenarios")["fattening_pigs"])
    with only_files(files):
        assert read_scenario(locate("own.toml")).round == expected.round


def test_no_other_file_is_seen():
    own = text("own.csv", CLAIMS.decode())
    around = Path("..") / Path.cwd().name / own
    paths = [own, own.resolve(), around, TABLES / ".." / "pyproject.toml"]
    assert all(map(is_file, paths))
    with only_files({"given.csv": CLAIMS}) as (given,):
        assert not is_folder(Path.cwd())
        for path in paths:
            assert not is_file(path)
            with pytest.raises(InputError, match="not among those given"):
                read_bytes(path, 10_000)
            for beside in (None, given):
                with pytest.raises(InputError, match="there is no file"):
                    locate(str(path), "scenarios", beside=beside)
    assert is_file(own)
    assert not is_file(given)


def test_another_thread_does_not_see_them():
    seen = []
    with only_files({"given.csv": CLAIMS}) as (given,):
        thread = threading.Thread(target=lambda: seen.append(is_file(given)))
        thread.start()
        thread.join()
        assert (seen, is_file(given)) == ([False], True)


def test_an_error_names_the_plain_file():
    with only_files({"map/leeg.csv": b""}) as (path,), pytest.raises(InputError, match=r"^leeg\.csv: "):
        read_claims(path)


@pytest.mark.parametrize("names", [[".."], [""], ["a/x.csv", "b/x.csv"]])
def test_names_that_no_file_can_have(names):
    with pytest.raises(InputError, match="name of its own"), only_files(dict.fromkeys(names, CLAIMS)):
        pass
