"""The command `stalfactor`, and `python -m stalfactor`."""


def _command() -> None:
    import gc
    import sys

    from stalfactor import cli

    # These end once their pages or lines are written, so freeing those is time lost.
    if sys.argv[1:2] in (["build"], ["check"]) or (sys.argv[1:2] == ["run"] and "--report" in sys.argv):
        gc.disable()
    cli.main(prog_name="stalfactor")


def main() -> None:
    """Run the command line. All imports wait until Ctrl-C is provided for."""
    try:
        from stalfactor import process

        process.run(_command)
    except KeyboardInterrupt:
        raise SystemExit(130) from None


if __name__ == "__main__":
    main()
