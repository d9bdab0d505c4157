"""The command line. Each command imports what it needs when it runs, so that `--help` starts quickly."""

import atexit
import gc
import json
import os
import sys
from collections.abc import Sequence
from typing import Any, NoReturn

import click

from stalfactor.answers import error_json
from stalfactor.cli import (
    audit_commands,
    check_command,
    edition_commands,
    factor_commands,
    measurement_commands,
    packages_command,
    serve_command,
    start_commands,
    streams,
    sweep_command,
    usage_errors,
    validation_commands,
)
from stalfactor.cli.help_text import Context
from stalfactor.cli.options import language_among, language_before
from stalfactor.errors import BalanceError, InputError, MissingPartError, reason
from stalfactor.messages import Message, msg
from stalfactor.process import INTERRUPTED
from stalfactor.reports.formats import terminal
from stalfactor.version import __version__

_BAD_INPUT = 2


def _worded(error: InputError | MissingPartError | BalanceError) -> Message:
    if isinstance(error, BalanceError):
        return msg(
            "Error: {error}, so no result is given. Please report this with the input files.",
            error=str(error),
        )
    return msg("Error: {error}", error=str(error))


class _Commands(click.Group):
    context_class = Context

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def main(self, args: Sequence[str] | None = None, *more: Any, **options: Any) -> NoReturn:
        # Imports and the layout of a PDF make millions of lasting objects, so search for cycles less often.
        gc.set_threshold(200_000, 20, 20)
        atexit.register(gc.freeze)
        # Neither a pool of threads nor a search for plug-ins is of use here, and both slow the start.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
        terminal.tolerate_any_console()
        words = list(sys.argv[1:] if args is None else args)
        options["standalone_mode"] = False
        status: int | str | None
        refusal = None
        with terminal.speaking(language_among(words)), streams.guarded() as output:
            try:
                status = super().main(args, *more, **options)
            except click.ClickException as error:
                usage_errors.show(error)
                refusal, status = usage_errors.notice_of(error), error.exit_code
            except (InputError, MissingPartError, BalanceError) as error:
                terminal.note(_worded(error))
                refusal, status = error.notice, _BAD_INPUT
            except click.Abort:
                status = INTERRUPTED
            except SystemExit as ending:
                status = ending.code
            if refusal and "--json" in words and not output.is_used:
                output.write(json.dumps(error_json(refusal), indent=1) + "\n")
            output.flush()
            if output.loss:
                lost = msg(
                    "Error: standard output could not be written ({reason}).", reason=reason(output.loss)
                )
                terminal.note(lost)
                status = _BAD_INPUT
        raise SystemExit(status or 0)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:
            terminal.note(msg("Interrupted. Earlier output is unchanged."))
            ctx.exit(INTERRUPTED)


@click.group(
    cls=_Commands,
    context_settings={
        "help_option_names": ["-h", "--help"],
        "max_content_width": 100,
        "token_normalize_func": str.lower,  # a choice may be written in any case
    },
)
@click.version_option(__version__, prog_name="stalfactor")
@language_before
def main() -> None:
    """Traceable ammonia emission factors for Dutch livestock housing, in kg NH3 per animal place per year.

    Exit status: 0 done; 1 a finding; 2 bad input or a missing part.
    """


for _command in (
    factor_commands.run,
    factor_commands.derive,
    factor_commands.slurry,
    sweep_command.sweep,
    packages_command.packages,
    edition_commands.build,
    edition_commands.diff,
    audit_commands.explain,
    audit_commands.verify,
    check_command.check,
    measurement_commands.measure,
    measurement_commands.tan,
    validation_commands.validate,
    validation_commands.calibrate,
    start_commands.init,
    start_commands.list_,
    start_commands.completion,
    serve_command.serve,
):
    _command.context_class = Context
    main.add_command(_command)
