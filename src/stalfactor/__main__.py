"""The command `stalfactor`, and `python -m stalfactor`."""


def _command() -> None:
    from stalfactor import cli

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
