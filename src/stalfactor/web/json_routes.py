"""The routes under /api/: a command's JSON for uploaded files. Form fields stand for its options."""

from collections.abc import Callable

from stalfactor import limits
from stalfactor.answers import Json
from stalfactor.applications import saved_readings
from stalfactor.audit.verify import verify
from stalfactor.errors import BalanceError, InputError, located, suggest
from stalfactor.inputs.list_files import released_lists
from stalfactor.jobs.check_job import read_and_check
from stalfactor.jobs.factor_jobs import scenario_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.results import compute, json_of, to_json
from stalfactor.messages import msg, notice
from stalfactor.schemas.checking import checked
from stalfactor.tables.grids import TableOptions
from stalfactor.web.allowances import status_of
from stalfactor.web.exchange import JSON, Reply, Visit
from stalfactor.web.uploads import Sent, is_toml, opened

READING = ("encoding", "delimiter", "decimal", "dates", "sheet")
_FLAGS = dict.fromkeys(("1", "true", "yes", "on"), True) | dict.fromkeys(("", "0", "false", "no"), False)
_CALCULATION = ("parameters", "draws", "seed", "lists")


def _whole(visit: Visit, name: str, most: int) -> int | None:
    if not (text := visit.get(name)):
        return None
    if not (text.isascii() and text.isdigit() and len(text) <= len(str(most)) and int(text) <= most):
        raise InputError(
            notice("value_unusable", "{value} cannot be used", value=repr(text[:60])),
            msg("Give a whole number from 0 to {most:,}.", most=most),
            place=name,
        )
    return int(text)


def _flag(visit: Visit, name: str) -> bool:
    if (text := visit.get(name).casefold()) not in _FLAGS:
        problem = notice("value_unusable", "{value} cannot be used", value=repr(text[:60]))
        raise InputError(problem, msg("Use one of: {words}.", words="true, false"), place=name)
    return _FLAGS[text]


def _built_in_lists(visit: Visit) -> list[str]:
    for name in visit.all("lists"):
        if name not in (known := released_lists()):
            problem = notice("value_unusable", "{value} cannot be used", value=repr(name[:60]))
            raise InputError(problem, suggest(name, known), place="lists")
    return list(visit.all("lists"))


def _options(visit: Visit) -> Options:
    return Options(
        parameters=visit.get("parameters") or None,
        draws=_whole(visit, "draws", limits.DRAWS),
        seed=_whole(visit, "seed", 2**32 - 1),
        lists=_built_in_lists(visit),
    )


def _pairs(visit: Visit, name: str, split: Callable[[str, str, int], list[str]]) -> dict[str, str]:
    if not all("=" in pair for pair in visit.all(name)):
        raise InputError(
            notice("pair_without_equals", "a value has no = in it"),
            msg("Write it as on the command line."),
            place=name,
        )
    return dict(split(pair, "=", 1) for pair in visit.all(name))


def _check(visit: Visit, sent: Sent) -> Json:
    files = [path for path in sent.own() if not is_toml(path)]
    if not files:
        raise InputError(
            notice("claims_not_sent", "no table of claims was sent"),
            msg("Send one in the form field 'file'."),
        )
    given = {key: visit.fields[key] for key in READING if visit.fields.get(key)}
    table = checked(TableOptions, given | {"columns": _pairs(visit, "map", str.split)})
    situations = _pairs(visit, "situation", str.rsplit)
    direct = saved_readings.typed_answers(visit.all("answer"))
    saved = [each for path in sent.own("reading") for each in saved_readings.read_answers(path)]
    job, ledgers = read_and_check(
        files,
        _options(visit),
        table,
        sent.own("permitted"),
        situations=situations,
        reading=[*saved, *direct],
        assume_harmless=_flag(visit, "assume_harmless"),
        case=visit.get("case"),
    )
    saved_readings.refuse_unknown(direct, ledgers)
    return compute(job).plain()


def _run(visit: Visit, sent: Sent) -> Json:
    path = sent.only(besides=visit.get("parameters"))
    job = scenario_job(path, _options(visit))
    with located(path):
        return compute(job).plain()


def _verify(visit: Visit, sent: Sent) -> Json:
    return json_of(verify(sent.only()))


# Each command with its form fields and its file fields.
_COMMANDS = {
    "check": (
        _check,
        (*_CALCULATION, *READING, "map", "situation", "answer", "assume_harmless", "case"),
        ("file", "permitted", "reading"),
    ),
    "run": (_run, _CALCULATION, ("file",)),
    "verify": (_verify, (), ("file",)),
}


def answer(command: str, visit: Visit) -> Reply:
    """The JSON of a command, or of its error. An unknown field is refused, as an unknown option is."""
    work, fields, files = _COMMANDS[command]
    unknown = [name for name in visit.fields if name not in (*fields, "lang")]
    unknown += [each.field for each in visit.uploads if each.field not in files]
    try:
        if unknown and unknown[0] not in files:
            raise InputError(
                notice("unknown_key", "this key is unknown"),
                suggest(unknown[0], (*fields, *files)),
                place=unknown[0][:100],
            )
        if unknown:
            raise InputError(
                notice("text_instead_of_file", "this is text, not a file"),
                msg("Upload a file."),
                place=unknown[0],
            )
        with opened(visit.uploads) as sent:
            return Reply(to_json(work(visit, sent)), kind=JSON)
    except (InputError, BalanceError) as error:
        return Reply.error(status_of(error), error.notice)
