import click

from aetcheck.commands.options import json_option, show, time_limit_option


@click.command("verify", short_help="Check a certificate again, with no search.")
@click.argument("cert")
@time_limit_option(600)
@json_option
def command(cert: str, time_limit: str, as_json: bool) -> int:
    """Check every claim in the certificate CERT, starting from the formula stored in it.

    \b
    Example:
      aetcheck certify "t*log(t)" --xi 0.7 --out proof.json
      aetcheck verify proof.json
    """
    from aetcheck.commands.verify.function import verify

    return show(verify(cert, time_limit=time_limit), as_json)
