"""The command line. Each command imports what it needs when it runs, so that `--help` starts quickly."""

import atexit
import gc
import os
from typing import Any

import click

from stalfactor.cli import auditing, editions, factors, farms, permits, starting, sweeps, validation
from stalfactor.errors import BalanceError, InputError, MissingPartError
from stalfactor.messages import msg
from stalfactor.reports.formats import terminal
from stalfactor.version import __version__

_BAD_INPUT, _INTERRUPTED = 2, 130


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def main(self, *args: Any, **options: Any) -> Any:
        # Imports and the layout of a PDF make millions of lasting objects, so search for cycles less often.
        gc.set_threshold(200_000, 20, 20)
        atexit.register(gc.freeze)
        # Neither a pool of threads nor a search for plug-ins is of use here, and both slow the start.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
        terminal.tolerate_any_console()
        terminal.speak("en")
        return super().main(*args, **options)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (InputError, MissingPartError) as error:
            terminal.note(msg("Error: {error}", error=str(error)))
        except BalanceError as error:
            terminal.note(
                msg(
                    "Error: {error}, so no result is given. Please report this with the input files.",
                    error=str(error),
                )
            )
        except KeyboardInterrupt:
            terminal.note(msg("Interrupted. Earlier output is unchanged."))
            ctx.exit(_INTERRUPTED)
        ctx.exit(_BAD_INPUT)


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
)
@click.version_option(__version__, prog_name="stalfactor")
def main() -> None:
    """Traceable ammonia emission factors for Dutch livestock housing, in kg NH3 per animal place per year.

    Exit status: 0 done; 1 a finding; 2 bad input or a missing part.
    """


for _command in (
    *(factors.run, factors.derive, factors.slurry, sweeps.sweep),
    *(editions.build, editions.diff, auditing.explain, auditing.verify, permits.check),
    *(farms.measure, farms.tan, validation.validate, validation.calibrate),
    *(starting.init, starting.list_, starting.completion),
):
    main.add_command(_command)
