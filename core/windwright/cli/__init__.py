"""The command line. Results go to standard output; progress and warnings to standard error."""

import io
import sys
from typing import Any

import click

import windwright
from windwright.cli.inspect import inspect
from windwright.cli.report import report
from windwright.cli.run import run
from windwright.cli.study import study
from windwright.errors import WindwrightError

USER_MISTAKE = 2


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except WindwrightError as error:
            for line in str(error).splitlines():
                click.echo(f"Error: {line}", err=True)
            ctx.exit(USER_MISTAKE)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(windwright.__version__, prog_name="windwright")
def main() -> None:
    """Simulate and cost systems of wind power, storage and loads.

    FILE is a design (.toml), a project (.h5) or example:NAME.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # An old console lacks → and ³.


@main.command()
def examples() -> None:
    """List the examples. Run one with: windwright run example:NAME"""
    for name in windwright.examples():
        click.echo(f"{name:<20}{windwright.load(f'example:{name}').title}")


main.add_command(run)
main.add_command(study)
main.add_command(inspect)
main.add_command(report)
