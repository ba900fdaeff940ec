"""The command line: arguments in, one library call, one render call.

Each command imports what it needs when it runs, so that a lookup never waits for sympy or numpy.
"""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import wraps
from pathlib import Path
from typing import Any

import click

from .base.errors import InputError, unknown
from .formulas import Scheme, register, registry
from .formulas.inputs.parameters import canonical_names
from .formulas.inputs.values import read_count
from .formulas.inputs.words import read_words
from .render import output, styles
from .render.styles import Style

Command = Callable[..., Any]
_SUFFIXES = {"latex": "tex", "markdown": "md", "csv": "csv"}


def _show_and_stop(text: Callable[[click.Context], str]) -> Callable[..., None]:
    """click's own --help and --version end in a traceback, or exit 1, if they cannot write."""

    def callback(ctx: click.Context, option: click.Parameter, given: bool) -> None:
        if given and not ctx.resilient_parsing:
            output.show([text(ctx) + "\n"])
            ctx.exit()

    return callback


def _version(ctx: click.Context) -> str:
    from importlib.metadata import version

    return f"mamiso, version {version('mamiso')}"


class _Command(click.Command):
    def get_help_option(self, ctx: click.Context) -> click.Option | None:
        option = super().get_help_option(ctx)
        if option:
            option.callback = _show_and_stop(click.Context.get_help)
        return option


class _Group(_Command, click.Group):
    command_class = _Command

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        if args[0] not in self.commands and not (ctx.resilient_parsing or args[0].startswith("-")):
            raise unknown("command", args[0], self.commands)
        return super().resolve_command(ctx, args)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(cls=_Group, context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_and_stop(_version),
    help="Show the version and exit.",
)
def cli() -> None:
    """An exact calculator for multi-antenna coded caching.

    Parameters are name=value words. With Lambda and r, t counts cache nodes; with K, it counts
    users. A value is an integer, an expression, a range (1..7) or a list (2,4,8).

    \b
    Examples:
      mamiso table 2
      mamiso eval cor2 Lambda=9 r=2 t=3 L=10
      mamiso ratio cor3.g wcc.g --grow t r=3 b=2 L=2 --claim t
    """


def _formatted(command: Command) -> Command:
    """Add --format and --full, and pass the command its `Style`."""

    @click.option(
        "--format", "form", type=click.Choice(styles.FORMATS, case_sensitive=False), default="table"
    )
    @click.option("--full", is_flag=True, help="Shorten no number and no list.")
    @click.option(
        "--digits",
        type=click.IntRange(1),
        metavar="N",
        help="Round numbers of more than N digits, as 1.7×10^20.",
    )
    @click.option("--bare", is_flag=True, help="Leave out titles and notes.")
    @wraps(command)
    def run(form: str, full: bool, digits: int | None, bare: bool, **arguments: Any) -> Any:
        return command(styles.style(form, whole=full, digits=digits, bare=bare), **arguments)

    return run


def _load_scheme(path: str) -> Scheme:
    from .formulas import scheme_file

    scheme, notes = scheme_file.read(path)
    for note in notes:
        output.say(note)
    return scheme


def _register_files(ctx: click.Context, option: click.Parameter, paths: Sequence[str]) -> None:
    loaded: dict[str, str] = {}
    for path in () if ctx.resilient_parsing else dict.fromkeys(paths):
        scheme = _load_scheme(path)
        if (first := loaded.setdefault(scheme.name.lower(), scheme.source)) != scheme.source:
            raise InputError(f"{scheme.source}: name: {scheme.name} is also the name in {first}.")
        register(scheme)


def _complete_scheme(ctx: click.Context, argument: click.Parameter, start: str) -> list[str]:
    return [name for name in registry.by_name() if name.startswith(start)]


def _time_limit(seconds: int) -> Command:
    kind = click.FloatRange(0, min_open=True)
    return click.option(
        "--time-limit", type=kind, default=seconds, show_default=True, help="In seconds."
    )


def _decoding(command: Command) -> Command:
    command = click.option("--seed", default=0, help="Seeds --decode's channel and files.")(command)
    return click.option("--decode", is_flag=True, help="Deliver and decode real packets.")(command)


_scheme = click.argument("scheme", shell_complete=_complete_scheme)
_words = click.argument(
    "given", nargs=-1, metavar="[name=value]...", callback=lambda c, p, v: read_words(v)
)
_with = click.option(
    "--with",
    multiple=True,
    type=click.Path(),
    expose_value=False,
    callback=_register_files,
    help="Add the scheme in a TOML file. Repeatable.",
)
_path = click.Path(path_type=Path)
_points = click.option("--points", type=_path, help="A CSV file with a row for each point.")
_schemes = click.option(
    "--schemes",
    metavar="A,B|all",
    default="",
    help="These schemes, in place of the paper's and your own.",
)
_plot = click.option(
    "--plot",
    type=_path,
    callback=lambda ctx, option, path: path and output.plot_kind(path) and path,
    help="Draw it too, as .pdf, .png or .svg.",
)
_max_cells = click.option(
    "--max-cells",
    metavar="N",
    callback=lambda ctx, option, text: text and read_count("--max-cells", text),
    help="The largest array to build.  [default: 10^8]",
)


def _save_plot(path: Path, panels: Any) -> None:
    from .render import plots

    output.save({path: plots.draw(panels, output.plot_kind(path))})


@cli.command("eval")
@_scheme
@_words
@_points
@click.option("--explain", is_flag=True, help="Add the working.")
@_with
@_formatted
def eval_(
    style: Style, scheme: str, given: dict[str, str], points: Path | None, explain: bool
) -> None:
    """Look up a scheme's g, K, F, Z and S.

    A free choice that is left out is made for the highest g, then the lowest F.

    \b
    Examples:
      mamiso eval cor2 Lambda=9 r=2 t=3 L=10 --explain
      mamiso eval thm1 Lambda=8 r=3 t=2 L=9 b=0 counts=0,3,0,0
      mamiso eval ywcc K=15 M/N=0.6 L=5 --format json
      mamiso eval cor2 Lambda=6..12 r=2 t=2 L=threshold
    """
    from .compare.comparison import Comparison, lookup
    from .formulas import evaluation
    from .render.views import results

    found = lookup(scheme, given, points)
    if not isinstance(found, Comparison):
        output.show(results.lookup(style, found, evaluation.explain(found) if explain else None))
    elif explain:
        raise InputError("--explain is for one point, not for a range or a list.")
    else:
        output.show(results.comparison(style, found))


@cli.command()
@_scheme
@_words
@_with
@_formatted
def formula(style: Style, scheme: str, given: dict[str, str]) -> None:
    """Show a scheme's formulas in the parameters left open.

    \b
    Examples:
      mamiso formula cor2 r=2
      mamiso formula ywcc --format latex
    """
    from .formulas.closed_form import closed_form
    from .render.views import forms

    output.show(forms.formula(style, closed_form(scheme, given, named_parts=True)))


@cli.command()
@_words
@_points
@_schemes
@_plot
@_with
@_formatted
def compare(
    style: Style, given: dict[str, str], schemes: str, points: Path | None, plot: Path | None
) -> None:
    """Compare every scheme on the same K, M/N and L.

    Ranges and lists sweep; the first given varies slowest.

    \b
    Examples:
      mamiso compare Lambda=9 r=2 t=3 L=10
      mamiso compare K=36 t=6,12 L=2..4 --format csv
      mamiso compare Lambda=9 r=2 t=1..7 L=2 --plot sweep.pdf
    """
    from .compare import charts, comparison
    from .render.views import results

    found = comparison.side_by_side(schemes, given, points)
    if plot:
        _save_plot(plot, charts.of_sweep(found))
    output.show(results.comparison(style, found))


@cli.command()
@_with
@_formatted
def schemes(style: Style) -> None:
    """List the schemes, their parameters and conditions.

    \b
    Examples:
      mamiso schemes
      mamiso schemes --format json
    """
    from .render.views import results

    output.show(results.catalogue(style, registry.every_scheme()))


def _table(name: str) -> Callable[[Style], Iterator[str]]:
    from .compare.paper import tables
    from .render.views import paper

    if name == "2":
        second = tables.table_2()
        return lambda style: paper.table_2(style, second)
    from .compare.paper import section_3b
    from .render.views import section_3b as section_3b_view
    from .render.views import table_1

    if name == "1":
        from .compare.paper.table_1 import table_1 as rows_of_table_1

        first = rows_of_table_1()
        return lambda style: table_1.table_1(style, first)
    statements = section_3b.section_3b()
    return lambda style: section_3b_view.section_3b(style, statements, section_3b.NOTES)


@cli.command()
@click.argument("which", type=click.Choice(["1", "2", "ratios", "all"], case_sensitive=False))
@click.option("--out", type=_path, help="Write LaTeX, Markdown and CSV files to this folder.")
@_formatted
def table(style: Style, which: str, out: Path | None) -> None:
    """Regenerate Table I, Table II or Section III-B's ratios.

    \b
    Examples:
      mamiso table 2
      mamiso table 1 --format latex
      mamiso table all --out tables
    """
    names = ["1", "2", "ratios"] if which == "all" else [which]
    views = {f"table{name}" if name.isdigit() else name: _table(name) for name in names}
    if out:
        output.save(
            {
                out / f"{stem}.{suffix}": output.as_bytes(view(styles.style(form)))
                for stem, view in views.items()
                for form, suffix in _SUFFIXES.items()
            }
        )
    elif len(views) > 1 and style.name == "csv":
        raise InputError("One CSV holds one table. Name it, or give --out.")
    elif len(views) > 1 and style.name == "json":
        members = (f'"{stem}": {"".join(view(style)).strip()}' for stem, view in views.items())
        output.show(["{", ",\n".join(members), "}\n"])
    else:
        output.show(piece for view in views.values() for piece in view(style))


@cli.command()
@click.argument("arguments", nargs=-1, required=True, metavar="2..7|all [L=n] [t=a..b]")
@click.option("--out", type=_path, default=".", help="The folder to write to.  [default: .]")
def figure(arguments: Sequence[str], out: Path) -> None:
    """Redraw Figures 2 to 7, as PDF, PNG and CSV.

    They follow the captions and text; the originals are not available. For Figures 4 and 5 the
    paper gives no L or range of t: they use L=2 and t=2..16, unless you give others.

    \b
    Examples:
      mamiso figure all --out figures
      mamiso figure 4 5 L=3 t=2..10 --out figures
    """
    from .compare.paper import figures
    from .render import plots
    from .render.views import paper

    names = {str(n): [n] for n in figures.NUMBERS} | {"all": list(figures.NUMBERS)}
    count = next((n for n, word in enumerate(arguments) if word not in names), len(arguments))
    if not count or arguments[count:] and arguments[count].isdigit():
        raise unknown("figure", arguments[count], names)
    numbers = sorted({number for word in arguments[:count] for number in names[word]})
    files = {}
    for each in figures.figures(numbers, read_words(arguments[count:])):
        files[out / f"figure{each.number}.csv"] = output.as_bytes(paper.figure_data(each))
        for kind in ("pdf", "png"):
            files[out / f"figure{each.number}.{kind}"] = plots.draw([[each.panel]], kind)
    output.save(files)


@cli.command()
@click.argument("a")
@click.argument("b")
@_words
@click.option("--grow", required=True, metavar="NAME", help="The parameter that grows.")
@click.option("--log", is_flag=True, help="Look at log2 of the ratio.")
@click.option("--claim", metavar="EXPR", help="Decide whether it is Θ(EXPR).")
@_time_limit(10)
@_plot
@_with
@_formatted
def ratio(
    style: Style,
    a: str,
    b: str,
    given: dict[str, str],
    grow: str,
    log: bool,
    claim: str | None,
    time_limit: float,
    plot: Path | None,
) -> bool:
    """Check how the ratio A/B grows.

    A and B are quantities such as ywcc.F, on the same network. The other parameters are numbers,
    or expressions in the one that grows. A claim that fails exits with status 1.

    \b
    Examples:
      mamiso ratio cor3.g wcc.g --grow t r=3 b=2 L=2 --claim t
      mamiso ratio wcc.F wcc.K --grow K t=2 L=2 --claim 1
      mamiso ratio ywcc.F cor2.F --grow Lambda r=2 t=2 m=1 L=threshold \\
          --log --claim "Lambda^(r-1)*log2(Lambda)"
    """
    from .compare import charts
    from .compare.asymptotics import regime, verdict
    from .render.views import ratios

    found = verdict.judge(regime.Regime(a, b, grow, given, claim), log, time_limit)
    if plot:
        _save_plot(plot, charts.of_ratio(found))
    output.show(ratios.ratio(style, found, whole=getattr(style, "whole", True)))
    return found.verdict == "fails"


@cli.command()
@_words
@_schemes
@_time_limit(60)
@_plot
@_with
@_formatted
def search(
    style: Style, given: dict[str, str], schemes: str, time_limit: float, plot: Path | None
) -> None:
    """Find the best designs within limits.

    Lists those that no other beats on g and F, over every scheme, network, choice and selection.
    Each of K, L, M/N, F, g, Z, S, Lambda, r and t may have a value or a range.

    \b
    Examples:
      mamiso search K=36 L=..4 M/N=..1/2 F=..10000
      mamiso search Lambda=8 r=3 t=2 L=9 --plot front.pdf
    """
    from .compare import charts, searching
    from .render.views import designs

    with output.progress("Searching") as advance:
        found = searching.run(given, schemes, time_limit, advance)
    if plot and found.results:
        _save_plot(plot, charts.of_front(found.results))
    output.present(designs.designs(found), style.new)


@cli.command()
@_scheme
@_words
@click.option(
    "--array",
    type=click.Choice(["delivery", "placement", "retrieve"]),
    default="delivery",
    help="Q (the default), C or U.",
)
@_max_cells
@_formatted
def construct(
    style: Style, scheme: str, given: dict[str, str], array: str, max_cells: int | None
) -> None:
    """Build a scheme's explicit array.

    \b
    Examples:
      mamiso construct thm1 Lambda=5 r=3 t=1 L=2
      mamiso construct thm4 Lambda=6 r=3 t=2 L=3 --array retrieve
      mamiso construct npr K=6 t=2 L=2 --format csv
    """
    from .compare import building
    from .formulas import evaluate
    from .render.views.arrays import array as view

    result = evaluate(building.buildable(scheme), **given)
    output.show(view(style, building.of_result(result, array, max_cells or building.MAX_CELLS)))


@cli.command()
@click.argument("file", type=click.Path(allow_dash=True))
@click.argument(
    "given",
    nargs=-1,
    metavar="[L=n]",
    callback=lambda c, p, v: canonical_names(read_words(v), ["L"]),
)
@click.option("--star", metavar="TEXT", help="What else stands for a star, such as 0 or -1.")
@click.option("--header/--no-header", default=None, help="Whether the first row is labels.")
@click.option("--row-labels", type=click.Choice(["left", "right", "none"]), help="Where they are.")
@_decoding
@_formatted
def verify(
    style: Style, file: str, given: dict[str, str], decode: bool, seed: int, **layout: Any
) -> bool:
    """Check conditions C1-C4 on an array of your own.

    FILE (- for stdin) holds CSV, columns, LaTeX, Markdown or nested lists. Without L, the least
    that works is used. A violation exits with status 1.

    \b
    Examples:
      mamiso verify examples/example1.csv L=2 --decode
      mamiso construct mn K=4 t=2 --format latex | mamiso verify -
    """
    from . import constructions
    from .render.views import verification

    L = read_count("L", given["L"]) if given else None
    cells, symbols, notes = constructions.read_array(
        sys.stdin.buffer if file == "-" else file, **layout
    )
    report = constructions.check(cells, L, name=lambda symbol: int(symbols[symbol - 1]))
    decoding = constructions.decode(cells, report.L, seed=seed) if decode else None
    output.show(verification.verification(style, report, decoding, notes))
    return not report.valid or bool(decoding and not decoding.decoded)


@cli.command()
@click.argument("scheme", required=False, shell_complete=_complete_scheme)
@_words
@_max_cells
@_decoding
@_formatted
def crosscheck(
    style: Style,
    scheme: str | None,
    given: dict[str, str],
    max_cells: int | None,
    decode: bool,
    seed: int,
) -> bool:
    """Build arrays and compare them with the formulas.

    Whatever is left out runs over the small instances: Lambda up to 8, K up to 12, and 10^5 cells
    (3000 with --decode). A mismatch exits with status 1.

    \b
    Examples:
      mamiso crosscheck cor2 Lambda=6 r=2 t=2 L=5 --decode
      mamiso crosscheck npr K=4..8
    """
    from .compare import crosschecks
    from .render.views import crosschecks as view

    run = crosschecks.run(scheme, given, seed if decode else None, max_cells)
    found = []
    with output.progress("Cross-checking") as advance:
        for check in run:
            found.append(check)
            advance(run.done, run.points)
    output.present(view.crosschecks(run, found), style.new)
    return not all(check.agrees for check in found)


@cli.command()
@click.argument("scheme", metavar="FILE|SCHEME", type=click.Path())
@_words
@_with
@_formatted
def audit(style: Style, scheme: str, given: dict[str, str]) -> bool:
    """Test a scheme's formulas for consistency.

    The grid has K up to 24 or Lambda up to 8, unless you give ranges. A failure shows the smallest
    counterexample and exits with status 1.

    \b
    Examples:
      mamiso audit examples/mine.toml
      mamiso audit wcc K=2..30
    """
    from .compare import auditing
    from .render.views import audits

    is_file = os.path.exists(scheme) or "." in scheme or os.sep in scheme
    target = (
        _load_scheme(scheme) if is_file and scheme.lower() not in registry.by_name() else scheme
    )
    found = auditing.audit(target, **given)
    output.present(audits.audit(found), style.new)
    return not found.passed


@cli.command()
@_formatted
def errata(style: Style) -> bool:
    """List the paper's slips, each with a computed witness.

    \b
    Examples:
      mamiso errata
      mamiso errata --format markdown
    """
    from .compare.paper import errata, printed
    from .render.views import errata as errata_view

    entries = errata.errata()
    output.show(errata_view.errata(style, entries, errata.SLIPS, printed.TITLE))
    return not all(entry.confirmed for entry in entries)


def run(arguments: Sequence[str]) -> int:
    """Run a command, as the shell would, and leave the program as it was.

    Args:
        arguments: The words after ``mamiso``.

    Returns:
        The exit status: 0, 1 if a check ran and failed, or 2 for bad input, whose message goes to
        stderr. Nothing is raised.

    >>> run(["construct", "mn", "K=2", "t=1", "--format", "csv"])
    *,1
    1,*
    0
    """
    try:
        if isinstance(arguments, str):
            raise InputError("run takes a list of words. Split the line with shlex.split.")
        words = [str(word) for word in arguments] or ["--help"]
        with registry.for_one_command():
            failed = cli.main(words, "mamiso", standalone_mode=False)
        return 1 if failed else 0
    except click.Abort:  # Ctrl-C
        return 130
    except output.ReaderGone:
        return 141
    except click.ClickException as error:
        output.say(" ".join(error.format_message().split())[:500])
    except InputError as error:
        output.say(error)
    except MemoryError:
        output.say("There is not enough memory for this.")
    return 2
