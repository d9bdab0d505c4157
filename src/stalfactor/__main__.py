"""`python -m stalfactor`."""

from stalfactor.cli import main

main(prog_name="stalfactor")
