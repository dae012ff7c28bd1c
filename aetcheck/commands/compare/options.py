from typing import Any

import click

from aetcheck.commands.options import echo, json_option, kernel_option, show, steps_option


@click.command("compare", short_help="Run several functions against several problems.")
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option(
    "--phi", metavar="PHI@XI", multiple=True, required=True, help="A function with its xi; repeat it."
)
@click.option("--digits", default="30", metavar="N", show_default=True, help="The digits to get right.")
@steps_option("practical")
@click.option("--max-iterations", metavar="N", help="Stop each case after N iterations.")
@click.option("--time-limit", metavar="SECONDS", help="Stop each case after this long.")
@click.option("--jobs", default="1", metavar="N", help="Run the cases in N processes.")
@click.option("--scheduler", metavar="ADDRESS", help="Run the cases on this Dask cluster.")
@click.option("--journal", metavar="FILE", help="Keep finished cases in FILE, and skip those it has.")
@click.option(
    "--out",
    metavar="FILE",
    multiple=True,
    help="Write the table as .csv, .tex or .json, or the profile as .pdf, .png or .svg; repeat it.",
)
@kernel_option
@json_option
def command(files: tuple[str, ...], as_json: bool, **options: Any) -> int:
    """Solve each FILE along the direction of each --phi. Prints the iterations, times and residuals, and a
    performance profile.

    A case that fails is a row of the table. After an interruption, the same command resumes.

    \b
    Example:
      aetcheck compare --phi t@0.1 --phi "sqrt(t)@0" *.mps --out table.tex
    """
    from aetcheck.commands.compare.function import compare

    try:
        return show(compare(files, progress=True, **options), as_json)
    except KeyboardInterrupt:
        echo("The finished cases are kept; the same command resumes.", err=True)
        raise
