"""The command line: arguments in, one library call, one render call.

Each command imports what it needs when it runs, so that a lookup never waits for sympy or numpy.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

from . import cli_options as options
from .base import progress
from .base.errors import InputError, unknown
from .cli_options import OwnTable, Words
from .formulas import registry
from .formulas.language.words import read_words
from .render import output
from .render.content import Document, together
from .render.formats import Style

if TYPE_CHECKING:
    from .compare.tables.comparison import Comparison

__all__ = ["run"]
_TABLES = {
    "1": "table1",
    "I": "table1",
    "2": "table2",
    "II": "table2",
    "ratios": "ratios",
    "balanced": "balanced",
}


@click.group(cls=options.Group, context_settings={"help_option_names": ["-h", "--help"]})
@options.version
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


def _present_comparison(style: Style, found: Comparison, own: OwnTable) -> None:
    from .render.views import comparisons
    from .render.views.tabulation import Layout

    if (own.x or own.y) and not own.plot:
        raise InputError("--x and --y are the axes of a plot: give --plot FILE too.")
    # The view checks its flags, so it comes before any file is written.
    document = comparisons.comparison(
        found, Layout(own.columns, own.wide, own.labels, own.tex_labels), full=style.full
    )
    if own.plot:
        from .compare.tables import charts
        from .render import plots

        plots.save(own.plot, charts.of_sweep(found, own.x, own.y, own.labels))
    output.present(document, style)


@cli.command("eval")
@options.scheme
@options.words()
@click.option("--explain", is_flag=True, help="Add the working.")
@options.own_table
@options.with_files
@options.formatted
def eval_(
    style: Style, scheme: str, given: Words, explain: bool, points: Path | None, own: OwnTable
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
    from .compare.tables.comparison import Comparison, lookup
    from .formulas import evaluation
    from .render.views import lookups

    found = lookup(scheme, given, points, as_table=any(own))
    if not isinstance(found, Comparison):
        working = evaluation.explain(found) if explain else None
        output.present(lookups.lookup(found, working, asked=scheme), style)
    elif explain:
        raise InputError("--explain is for one point, not for a sweep, a table or a plot.")
    else:
        _present_comparison(style, found, own)


@cli.command()
@options.words("SCHEME [name=value]...")
@click.option(
    "--schemes",
    metavar="A,B",
    default="",
    help="A table of these schemes, with the columns of Table I.",
)
@click.option(
    "--columns", metavar="A,B", default="", help="The table's columns, as in K,M/N,F,delivery_time."
)
@click.option("--only", metavar="F", help="One line to paste: that of g, K, F, Z or S.")
@options.labels
@options.with_files
@options.formatted
def formula(
    style: Style,
    given: Words,
    schemes: str,
    columns: str,
    only: str | None,
    labels: Sequence[str],
    tex_labels: Sequence[str],
) -> None:
    """Show a scheme's formulas, or a table of several.

    The formulas are in the parameters that are left open.

    \b
    Examples:
      mamiso formula cor2 r=2
      mamiso formula ywcc --format latex
      mamiso formula cor2 r=2 L=threshold --only F
      mamiso formula --schemes mine,ywcc,partition --with examples/mine.toml
      mamiso formula --schemes partition,ywcc --columns K,M/N,F,delivery_time
    """
    from .formulas.closed_form import closed_form, statement
    from .render.views import forms

    scheme = click.get_current_context().meta["schemes"]
    if not scheme and not schemes:
        raise InputError("Name a scheme, or several with --schemes.")
    asked = registry.chosen(f"{scheme} {schemes}")
    if schemes or columns or len(asked) > 1:
        from .compare.tables.symbolic import column, formula_rows
        from .render.views.formula_tables import of_schemes
        from .render.views.names import SchemeNames

        if only is not None:
            raise InputError("--only is for one scheme, not for a table.")
        names = SchemeNames(asked, labels, tex_labels, column)
        output.present(of_schemes(asked, formula_rows(asked, given, columns), names), style)
    elif labels or tex_labels:
        raise InputError("Labels are for a table: give --schemes.")
    elif only is None:
        output.present(forms.formulas(statement(scheme, given)), style)
    else:
        style.bare = True  # the conditions go to stderr
        output.present(forms.only(closed_form(scheme, given), only), style)


@cli.command()
@options.words()
@options.schemes
@options.own_table
@options.with_files
@options.formatted
def compare(style: Style, given: Words, schemes: str, points: Path | None, own: OwnTable) -> None:
    """Compare schemes on the same K, M/N and L.

    Ranges and lists sweep; the first given varies slowest. With K, M/N or Lambda in a scheme's
    brackets, each scheme is at its own parameters instead.

    \b
    Examples:
      mamiso compare Lambda=9 r=2 t=3 L=10
      mamiso compare K=36 t=6,12 L=2..4 --format csv
      mamiso compare "mkr(Lambda=6,r=2,t=2)" "mn(K=14,t=5)"
      mamiso compare Lambda=9 r=2 t=1..7 L=2 --plot sweep.pdf
      mamiso compare --points examples/table2.csv --schemes cor2,ywcc,npr \\
          --columns K,M/N,L,g,F --wide --digits 6
      mamiso compare K=8..64..4 M/N=1/4 L=2 --schemes all \\
          --plot time.pdf --x K --y delivery_time
    """
    from .compare.tables.comparison import side_by_side

    _present_comparison(style, side_by_side(schemes, given, points), own)


@cli.command()
@click.argument("names", nargs=-1, metavar="[SCHEME]...", shell_complete=options.complete_scheme)
@options.with_files
@options.formatted
def schemes(style: Style, names: Sequence[str]) -> None:
    """List the schemes, their parameters and conditions.

    \b
    Examples:
      mamiso schemes
      mamiso schemes ywcc cor2 --format json
    """
    from .render.views.schemes import catalogue

    asked = [each.scheme for each in registry.chosen(" ".join(names))] if names else None
    output.present(catalogue(asked or registry.every_scheme()), style)


def _table_view(stem: str) -> Callable[[], Document]:
    """Compute a table, and return what makes its document. Each format needs a fresh one."""
    if stem == "table1":
        from .compare.paper.table_1 import table_1
        from .render.views.formula_tables import table_1 as first_table

        return partial(first_table, table_1())
    if stem == "table2":
        from .compare.paper.tables import table_2
        from .render.views.paper import second_table

        return partial(second_table, table_2())
    if stem == "ratios":
        from .compare.paper.section_3b import section
        from .render.views.section_3b import document

        return partial(document, section())
    from .compare.paper.balanced import balanced_table
    from .render.views.balanced import table as balanced

    return partial(balanced, balanced_table())


@cli.command()
@click.argument("which", type=click.Choice([*_TABLES, "all"], case_sensitive=False))
@click.option("--out", type=options.PATH, help="Write LaTeX, Markdown and CSV to this folder.")
@options.styled
def table(style: Style, which: str, out: Path | None) -> None:
    """Regenerate Table I or II, the ratios or the balanced table.

    \b
    Examples:
      mamiso table 2
      mamiso table I --format latex --bare
      mamiso table balanced
      mamiso table all --out tables
    """
    stems = dict.fromkeys(_TABLES.values()) if which == "all" else [_TABLES[which]]
    views = {stem: _table_view(stem) for stem in stems}
    if not out:
        output.present(together({stem: view() for stem, view in views.items()}), style)
        return
    files = {}
    for suffix in ("tex", "md", "csv"):
        alike = options.style_named(options.SUFFIXES[suffix])
        for stem, view in views.items():
            files[out / f"{stem}.{suffix}"] = output.encoded(alike.write(view()))
    output.save(files)


@cli.command()
@click.argument("arguments", nargs=-1, required=True, metavar="2..7|all [L=n] [t=a..b]")
@click.option("--out", type=options.PATH, default=".", help="The folder to write to.  [default: .]")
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
    if not count or (count < len(arguments) and arguments[count].isdigit()):
        raise unknown("figure", arguments[count], names)
    numbers = sorted({number for word in arguments[:count] for number in names[word]})
    files: dict[Path, bytes | Iterable[bytes]] = {}
    drawn = figures.figures(numbers, read_words(arguments[count:]))
    for each in drawn:
        files[out / f"figure{each.number}.csv"] = output.encoded(paper.figure_data(each))
        for kind in ("pdf", "png"):
            files[out / f"figure{each.number}.{kind}"] = plots.draw([[each.panel]], kind)
    output.save(files)
    for note in dict.fromkeys(note for each in drawn for note in each.panel.notes):
        output.say(note)


@cli.command()
@click.argument("a")
@click.argument(
    "words", nargs=-1, metavar="[B] [name=value]...", shell_complete=options.complete_word
)
@click.option("--grow", required=True, metavar="NAME", help="The parameter that grows.")
@click.option("--log", is_flag=True, help="Look at log2 of the ratio.")
@click.option(
    "--claim",
    metavar="CLAIM",
    help="f or Theta(f), O(f), o(f), Omega(f), omega(f), ~ f, > f, <= f …",
)
@click.option(
    "--fixed", multiple=True, metavar="NAMES", help="Constants to leave open, as in r,t or M/N."
)
@click.option(
    "--if", "assume", multiple=True, metavar="CONDITION", help="A hypothesis on those constants."
)
@options.time_limit("10 for each value of a sweep; 30 with --fixed")
@options.plot
@options.with_files
@options.formatted
def ratio(
    style: Style,
    a: str,
    words: tuple[str, ...],
    grow: str,
    log: bool,
    claim: str | None,
    fixed: tuple[str, ...],
    assume: tuple[str, ...],
    time_limit: float | None,
    plot: Path | None,
) -> bool:
    """Check how A, or the ratio A/B, grows.

    A and B are expressions in the parameters and in quantities such as ywcc.F or ywcc(m=1).g. The
    other parameters are expressions in the one that grows, or constants, which may be ranges or
    lists. With --fixed, the answer covers all values of the constants that it names. A claim that
    fails exits with status 1.

    \b
    Examples:
      mamiso ratio mn.F --grow K M/N=1/4 --log --claim "~ K*H(M/N)"
      mamiso ratio wcc.F ywcc.F --grow K M/N=1/4 L=2 --claim "o(1)"
      mamiso ratio mn.F --grow K t=K/2 --claim "> K^3"
      mamiso ratio pr.g cor4.g --grow Lambda r=1..4 t=1..4 --claim "~ 1"
      mamiso ratio le.F --grow K --fixed M/N,L --log
      mamiso ratio mn.F --grow K --fixed t --if "t >= 3" --claim "omega(K^2)"
    """
    from .compare.asymptotics.questions import question
    from .compare.asymptotics.verdicts import verdict
    from .render.views import ratios

    b, given = question.sides_and_parameters(words)
    found = verdict.answer(
        a,
        b,
        given,
        grow=grow,
        log=log,
        claim=claim,
        time_limit=time_limit,
        fixed=fixed or None,
        assume=assume,
    )
    if plot:
        from .compare.asymptotics import chart
        from .render import plots

        plots.save(plot, chart.of_ratio(found))
    output.present(ratios.answer(found, style.full), style)
    return found.verdict == "fails"


@cli.command()
@click.argument("text", metavar="CLAIM")
@options.words()
@click.option("--prove", is_flag=True, help="Prove it for all values of what is left out.")
@click.option(
    "--if", "assume", multiple=True, metavar="CONDITION", help="A hypothesis. Repeatable."
)
@options.time_limit("60 with --prove, or else none")
@options.with_files
@options.formatted
def claim(
    style: Style,
    text: str,
    given: Words,
    prove: bool,
    assume: Sequence[str],
    time_limit: float | None,
) -> bool:
    """Try a claim at every point of a sweep, or prove it.

    CLAIM is a condition on the parameters and on quantities such as ywcc.F. Parameters that are
    left out run over the small instances, or with --prove stand for all their values. A
    counterexample exits with status 1.

    \b
    Examples:
      mamiso claim "cor2.F < ywcc.F" Lambda=41..60 r=2 t=4 L=threshold
      mamiso claim "le.F = ywcc(m=L).F"
      mamiso claim "cor3.F <= L*C(r, b)*wcc.F" --if "r >= t" --prove
    """
    from .compare.checks import claiming
    from .render.views import claims

    found = claiming.checked_claim(text, given, assume, prove, time_limit)
    output.present(claims.claim(found), style)
    return found.verdict == "fails"


@cli.command()
@options.words()
@options.schemes
@options.time_limit("60")
@options.plot
@options.with_files
@options.formatted
def search(
    style: Style, given: Words, schemes: str, time_limit: float | None, plot: Path | None
) -> None:
    """Find the best designs within limits.

    Lists those that no other beats on g and F, over every scheme, network, choice and selection.
    Each of K, L, M/N, F, g, Z, S, Lambda, r and t may have a value or a range.

    \b
    Examples:
      mamiso search K=36 L=..4 M/N=..1/2 F=..10000
      mamiso search Lambda=8 r=3 t=2 L=9 --plot front.pdf
    """
    from .compare.searching import designs as searching
    from .render.views import designs

    advance = partial(progress.report, "Searching")
    found = searching.run(given, schemes, time_limit or searching.TIME_LIMIT, advance)
    if plot and found.results:
        from .compare.tables import charts
        from .render import plots

        plots.save(plot, charts.of_front(found.results, found.limits))
    elif plot:
        output.say("There is no design to draw, so no plot was written.")
    output.present(designs.designs(found, style.full), style)


@cli.command()
@options.words("[SCHEME] [name=value]...")
@click.option("--sharing/--no-sharing", default=True, help="Whether to try memory sharing.")
@options.schemes_flag("Try these schemes, in place of all.")
@options.points
@options.array_file("the fastest design as one array")
@options.plot
@options.time_limit("60")
@options.max_cells
@options.with_files
@options.formatted
def best(
    style: Style,
    given: Words,
    sharing: bool,
    schemes: str,
    points: Path | None,
    array: Style | None,
    plot: Path | None,
    time_limit: float | None,
    max_cells: int | None,
) -> None:
    """Find the fastest known delivery, or see if a scheme is new.

    It fits every scheme to K users with at most this M/N, L and F, by repeated columns, groups,
    dummy users and memory sharing. Without M/N, it runs over M/N. With a scheme's name, it says
    whether any other scheme beats each member on time and F.

    \b
    Examples:
      mamiso best K=50 M/N=0.15 L=4 F=..2000
      mamiso best K=20 M/N=0.3 L=2 F=..100 --no-sharing --array design.csv
      mamiso best K=50 L=4 F=..2000 --plot time.pdf
      mamiso best mine K=12 t=2..4 L=2 --with examples/mine.toml
    """
    from .compare.fitting import chart, fastest
    from .render.views import best as view

    scheme = click.get_current_context().meta["schemes"] or None
    if scheme and (array or plot):
        raise InputError("--array and --plot are for a system, not for the verdicts on a scheme.")
    found = fastest.run(scheme, given, points, schemes, sharing, time_limit, one_array=bool(array))
    if isinstance(found, fastest.Best):
        whole = view.whole_array(found, max_cells) if array else None
        if plot:
            from .render import plots

            plots.save(plot, chart.of_best(found))
        if array and whole:
            output.present(whole, array)
    output.present(view.answer(found, style.full), style)


@cli.command()
@click.argument(
    "words", nargs=-1, metavar="[FILE] [name=value]...", type=click.Path(allow_dash=True)
)
@options.array_file("a whole array with the best g")
@options.layout
@options.time_limit("60 for each point")
@options.max_cells
@options.formatted
def optimum(
    style: Style,
    words: Sequence[str],
    array: Style | None,
    time_limit: float | None,
    max_cells: int | None,
    **layout: object,
) -> bool:
    """Find the highest g of any delivery on a placement.

    The placement is the paper's, on a network, or else the stars of the array in FILE (- for
    stdin). This needs the extra "solver". An array that is not valid exits with status 1.

    \b
    Examples:
      mamiso optimum Lambda=7 r=2 t=1..5 L=2
      mamiso optimum Lambda=6 r=3 t=2 L=2 --array best.csv
      mamiso optimum examples/example1.csv L=2
    """
    from .compare.optimizing import optima
    from .render.views import optima as view

    seconds = time_limit or optima.TIME_LIMIT
    try:
        found = optima.of_words(words, layout, seconds, to_build=bool(array))
    except optima.Interrupted as stop:
        style.out = None  # a file is written whole or not at all
        output.present(view.answer(stop.finished), style)
        raise
    if array and isinstance(found, optima.Optimum):
        built = found.built(max_cells or optima.MAX_CELLS, seconds)
        output.present(view.whole_array(found, built), array)
    output.present(view.answer(found), style)
    return isinstance(found, optima.Optimum) and found.g is None


@cli.command()
@options.scheme
@options.words()
@click.option(
    "--array",
    type=click.Choice(["delivery", "placement", "retrieve"]),
    default="delivery",
    help="Q (the default), C or U.",
)
@options.max_cells
@options.formatted
def construct(style: Style, scheme: str, given: Words, array: str, max_cells: int | None) -> None:
    """Build a scheme's explicit array.

    \b
    Examples:
      mamiso construct thm1 Lambda=5 r=3 t=1 L=2
      mamiso construct thm4 Lambda=6 r=3 t=2 L=3 --array retrieve
      mamiso construct npr K=6 t=2 L=2 --format csv
    """
    from .compare.checks import building
    from .render.views import arrays

    built = building.build(scheme, given, array, max_cells)
    output.present(arrays.construction(built), style)


@cli.command()
@click.argument("file", type=click.Path(allow_dash=True))
@click.argument("words", nargs=-1, metavar="[name=value]...")
@click.option(
    "--scheme", help="Compare the counts with this scheme's formulas, at the parameters given."
)
@click.option(
    "--show", is_flag=True, help="Print the array too. In other formats, the report goes to stderr."
)
@options.layout
@options.decoding
@options.with_files
@options.formatted
def verify(
    style: Style,
    file: str,
    words: Sequence[str],
    scheme: str | None,
    show: bool,
    decode: bool,
    seed: int,
    **layout: object,
) -> bool:
    """Check conditions C1-C4 on an array of your own.

    FILE (- for stdin) holds CSV, columns, LaTeX, Markdown, nested lists or a pasted session, or is
    a .npy or .mat file. Without L, the least that works is used. A violation, or a count
    that differs from --scheme's, exits with status 1.

    \b
    Examples:
      mamiso verify examples/example1.csv L=2 --decode
      mamiso construct mn K=4 t=2 --format latex | mamiso verify - --scheme mn K=4 t=2
      mamiso verify examples/example1.csv --show --format latex
    """
    from .compare import verification
    from .render.views.verification import verified

    found = verification.verify(file, read_words(words), scheme, seed if decode else None, **layout)
    output.present(verified(found, show), style)
    return not found.passed


@cli.command()
@click.argument("scheme", required=False, shell_complete=options.complete_scheme)
@options.words()
@options.max_cells
@options.decoding
@options.with_files
@options.formatted
def crosscheck(
    style: Style,
    scheme: str | None,
    given: Words,
    max_cells: int | None,
    decode: bool,
    seed: int,
) -> bool:
    """Build arrays and compare them with the formulas.

    Whatever is left out runs over the small instances: Lambda up to 8, K up to 12, and 10^5 cells
    (3000 with --decode). With no scheme it takes the paper's, and with all every one. A mismatch
    exits with status 1.

    \b
    Examples:
      mamiso crosscheck cor2 Lambda=6 r=2 t=2 L=5 --decode
      mamiso crosscheck npr K=4..8
    """
    from .compare.checks import crosschecks
    from .render.views import crosschecks as view

    run = crosschecks.run(scheme, given, seed if decode else None, max_cells)
    found = []
    for check in run:
        found.append(check)
        progress.report("Cross-checking", run.done, run.points)
    output.present(view.crosschecks(run, found), style)
    return not all(check.agrees for check in found)


@cli.command()
@click.argument("scheme", metavar="FILE|SCHEME", type=click.Path())
@options.words()
@click.option("--prove", is_flag=True, help="Prove the checks for all parameters too.")
@options.with_files
@options.formatted
def audit(style: Style, scheme: str, given: Words, prove: bool) -> bool:
    """Test a scheme's formulas for consistency.

    The grid has K up to 24 or Lambda up to 8, unless you give ranges. A failure shows the smallest
    counterexample and exits with status 1.

    \b
    Examples:
      mamiso audit examples/mine.toml
      mamiso audit wcc K=2..30
      mamiso audit examples/yan.toml --prove
    """
    from .compare.checks import auditing
    from .render.views import audits

    found = auditing.audited(scheme, given, prove)
    output.present(audits.audit(found), style)
    return not found.passed


@cli.command()
@options.formatted
def errata(style: Style) -> bool:
    """List the paper's slips, each with a computed witness.

    \b
    Examples:
      mamiso errata
      mamiso errata --format markdown
    """
    from .compare.paper.errata import errata as computed
    from .render.views.errata import document

    entries = computed()
    output.present(document(entries), style)
    return not all(entry.confirmed for entry in entries)


def run(arguments: Sequence[str]) -> int:
    """Run a command, as the shell would, and leave the program as it was.

    Args:
        arguments: The words after ``mamiso``.

    Returns:
        The exit status: 0, 1 if a check ran and failed, 2 for bad input, or 70 for a fault in
        mamiso itself. Messages go to stderr, and nothing is raised.

    >>> run(["construct", "mn", "K=2", "t=1", "--format", "csv"])
    *,1
    1,*
    0
    """
    try:
        if isinstance(arguments, str):
            raise InputError("run takes a list of words. Split the line with shlex.split.")
        words = [str(word) for word in arguments] or ["--help"]
        with output.progress(), registry.for_one_command():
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
    except Exception as error:  # Python would exit with 1, which says that a check failed
        output.say(f"This is a fault in mamiso, and not in your input: {error!r}"[:500])
        return 70
    return 2
