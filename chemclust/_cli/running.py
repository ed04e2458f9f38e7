"""How a command runs: its cores, its progress bar, and what it says on standard error."""

import functools
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import click

from chemclust._base import parallel, progress
from chemclust._base.errors import shell_spelling
from chemclust._cli.helptext import option, together

_running = functools.partial(option, group="Running")


def running_options(function: Callable[..., Any]) -> Callable[..., Any]:
    """Add ``--jobs``, ``--scheduler`` and ``--quiet``, and run the command under them.

    The command does not receive them. Within it, messages name options by their flags.
    """

    @functools.wraps(function)
    def run(n_jobs: int | None, client: str | None, quiet: bool, **options: Any) -> Any:
        context = click.get_current_context()
        context.meta["quiet"] = quiet
        with ExitStack() as stack:
            stack.enter_context(shell_spelling(_flags(context)))
            if not quiet and sys.stderr.isatty():
                stack.enter_context(progress.shown_by(_bar))
            stack.enter_context(parallel.use(n_jobs, client))
            return function(**options)

    return together(
        _running("--jobs", "-j", "n_jobs", type=int, metavar="N", help="Cores to use.  [default: all]"),
        _running("--scheduler", "client", metavar="ADDRESS", help="Do the work on this Dask cluster."),
        _running("--quiet", "-q", is_flag=True, help="Print only warnings and errors."),
    )(run)


def _flags(context: click.Context) -> dict[str, str]:
    """Each keyword's flag: this command's, and for the hints that point elsewhere, the others'."""
    others = getattr(context.find_root().command, "commands", {}).values()
    return {
        parameter.name: max(parameter.opts, key=len)
        for command in (*others, context.command)
        for parameter in command.params
        if isinstance(parameter, click.Option) and parameter.name
    }


def printable(text: str) -> str:
    """Text from a file, without the control characters that a terminal would act on."""
    return "".join(c if c.isprintable() or c in "\n\t" else repr(c)[1:-1] for c in text)


def say(line: str) -> None:
    """Print a line of the summary, unless ``--quiet`` was given."""
    if not click.get_current_context().meta.get("quiet"):
        click.echo(printable(line), err=True)


@contextmanager
def _bar(name: str, total: float | None) -> Iterator[progress.Advance]:
    from rich.console import Console
    from rich.progress import Progress, TimeElapsedColumn

    columns = *Progress.get_default_columns(), TimeElapsedColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(name.capitalize(), total=total)
        yield lambda amount: bar.advance(task, amount)
