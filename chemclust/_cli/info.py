"""``chemclust info``."""

import json

import click

from chemclust._base import parallel
from chemclust._base.version import versions
from chemclust._cli.helptext import command, option


@command(examples="chemclust info\nCHEMCLUST_KERNEL=portable chemclust info --json")
@option("--json", "as_json", is_flag=True, help="Print JSON.")
def info(as_json: bool) -> None:
    """Show versions, cores and the kernel in use."""
    from chemclust._similarity import kernel

    found, cores = versions(), parallel.usable_cores()
    if as_json:
        facts = {"versions": found, "cores": cores, "kernel": kernel.name(), "kernels": kernel.AVAILABLE}
        click.echo(json.dumps(facts, indent=2))
        return
    lines = {**found, "cores": cores, "kernel": kernel.name(), "kernels": ", ".join(kernel.AVAILABLE)}
    click.echo("\n".join(f"{name:<13}{value}" for name, value in lines.items()))
