"""The arguments and options that the commands share, with their completion and their help."""

from collections.abc import Callable, Sequence
from functools import wraps
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import click

from .base.errors import InputError, quote, unknown
from .formulas import registry
from .formulas.language.values import read_count
from .formulas.language.words import leading_names
from .formulas.parameters import COMMON
from .formulas.scheme import Scheme
from .render import formats, output

Words: TypeAlias = dict[str, str]
_Function: TypeAlias = Callable[..., bool | None]
"""A command. It returns True if its check failed."""
_Decorator: TypeAlias = Callable[[_Function], _Function]
PATH = click.Path(path_type=Path)
SUFFIXES = {"tex": "latex", "md": "markdown", "csv": "csv", "json": "json"}
"""The format that a file's name asks for."""
_FORMAT_FLAGS = {f"--{word}": form for ending, form in SUFFIXES.items() for word in (ending, form)}
_LAST_WINS = ("form", "digits", "time_limit", "max_cells", "seed")
"""The options that a script may override, since they do not change the question."""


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


class Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Take --latex for --format latex, and refuse a flag whose first value would be lost."""
        if any(option.name == "form" for option in self.params):
            args = [f"--format={_FORMAT_FLAGS[x]}" if x in _FORMAT_FLAGS else x for x in args]
        _, _, given = self.make_parser(ctx).parse_args(list(args))
        for option in given:
            is_single = isinstance(option, click.Option) and not (option.multiple or option.is_flag)
            if is_single and given.count(option) > 1 and option.name not in _LAST_WINS:
                raise InputError(f"{option.opts[0]} is given twice.")
        return super().parse_args(ctx, args)

    def get_help_option(self, ctx: click.Context) -> click.Option | None:
        option = super().get_help_option(ctx)
        if option:
            option.callback = _show_and_stop(click.Context.get_help)
        return option


_TASKS = {
    "Look up a scheme": "eval formula schemes",
    "Compare schemes, and find a design": "compare best search optimum",
    "Check a claim or a scheme's formulas": "claim ratio audit",
    "Build and check arrays": "construct verify crosscheck",
    "Reproduce the paper": "table figure errata",
}
"""The commands, as --help groups them."""


class Group(Command, click.Group):
    command_class = Command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in self.commands and not (ctx.resilient_parsing or args[0].startswith("-")):
            raise unknown("command", args[0], self.commands)
        return super().resolve_command(ctx, args)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for task, names in _TASKS.items():
            with formatter.section(task):
                formatter.write_dl(
                    [(f"{x:10}", self.commands[x].get_short_help_str(64)) for x in names.split()]
                )


def style_named(form: str) -> formats.Style:
    """Another format, with the running command's --full, --digits and --bare."""
    flags = click.get_current_context().params
    return formats.named(form, full=flags["full"], digits=flags["digits"], bare=flags["bare"])


def styled(command: _Function) -> _Function:
    """Add --format, --full, --digits and --bare, and pass the command its `Style`."""

    @click.option("--format", "form", type=click.Choice(formats.FORMATS, case_sensitive=False))
    @click.option("--full", is_flag=True, help="Shorten no number and no list.")
    @click.option(
        "--digits",
        type=click.IntRange(1),
        metavar="N",
        help="Round numbers of more than N digits, as 1.7×10^20.",
    )
    @click.option("--bare", is_flag=True, help="Leave out titles and notes.")
    @wraps(command)
    def run(form: str | None, out_file: Path | None = None, **flags: Any) -> bool | None:
        usual = SUFFIXES.get(out_file.suffix[1:].lower()) if out_file else None
        looks = {name: flags.pop(name) for name in ("full", "digits", "bare")}
        style = formats.named(form or usual or "table", **looks)
        style.out = out_file
        if out_file and out_file in (getattr(flag, "out", flag) for flag in flags.values()):
            raise InputError("--out names a file that this command already uses.")
        return command(style, **flags)

    return run


def formatted(command: _Function) -> _Function:
    """As `styled`, with --out FILE too."""
    text = "Write to this file, as UTF-8. Its ending, such as .tex, sets the format."
    return click.option("--out", "out_file", type=PATH, metavar="FILE", help=text)(styled(command))


def load_scheme(path: str) -> Scheme:
    from .formulas import scheme_file

    loaded, notes = scheme_file.read(path)
    for note in notes:
        output.say(note)
    return loaded


def _register_files(ctx: click.Context, option: click.Parameter, paths: Sequence[str]) -> None:
    sources: dict[str, str] = {}
    for path in () if ctx.resilient_parsing else dict.fromkeys(paths):
        loaded = load_scheme(path)
        first = sources.setdefault(loaded.name.lower(), loaded.source)
        if first != loaded.source:
            raise InputError(f"{loaded.source}: name: {loaded.name} is also the name in {first}.")
        registry.register(loaded)


def complete_scheme(ctx: click.Context, argument: click.Parameter, start: str) -> list[str]:
    return [name for name in registry.by_name() if name.startswith(start)]


def _complete_schemes(ctx: click.Context, option: click.Parameter, start: str) -> list[str]:
    done, comma, last = start.rpartition(",")
    names = [name for name in (*registry.by_name(), "all") if name not in done.split(",")]
    return [done + comma + name for name in names if name.startswith(last)]


def complete_word(ctx: click.Context, argument: click.Parameter, start: str) -> list[str]:
    """The parameters that the command takes, and has not been given yet."""
    try:
        schemes = [registry.find(ctx.params["scheme"])]
    except (KeyError, InputError):
        schemes = registry.schemes()
    own = dict.fromkeys(name for each in schemes for name in each.own)
    limited = {"search": "gFZS", "best": "F"}.get(ctx.command.name or "")
    names = [*COMMON, *(limited or own)]
    if not any("K" in each.frame.names for each in schemes):
        names.remove("K")
    given = ctx.params.get("given") or {}
    return [f"{name}=" for name in names if name.startswith(start) and name not in given]


def _read_words(ctx: click.Context, argument: click.Parameter, typed: Sequence[str]) -> Words:
    """Names of schemes before the parameters are kept for --schemes, if the command has that."""
    names, words = leading_names(typed)
    if any(option.name == "schemes" for option in ctx.command.params):
        ctx.meta["schemes"] = names
    elif names:
        is_scheme = names.replace(",", " ").split()[0].lower() in registry.by_name()
        hint = " This command takes one scheme: compare takes several." if is_scheme else ""
        raise InputError(f"Write parameters as name=value, not {quote(names)}.{hint}")
    return words


def _check_plot(ctx: click.Context, option: click.Parameter, path: Path | None) -> Path | None:
    if path:
        output.plot_kind(path)
    return path


def _style_of_array(
    ctx: click.Context, option: click.Parameter, path: Path | None
) -> formats.Style | None:
    if path is None:
        return None
    if path.suffix[1:].lower() not in SUFFIXES:
        raise InputError("The name after --array ends in .csv, .json, .md or .tex.")
    style = formats.named(SUFFIXES[path.suffix[1:].lower()])
    style.out = path
    return style


def _read_max_cells(ctx: click.Context, option: click.Parameter, text: str | None) -> int | None:
    return None if text is None else read_count("--max-cells", text)


def time_limit(usual: str) -> _Decorator:
    kind = click.FloatRange(0, min_open=True)
    return click.option("--time-limit", type=kind, help=f"In seconds.  [default: {usual}]")


def words(metavar: str = "[name=value]...") -> _Decorator:
    return click.argument(
        "given", nargs=-1, metavar=metavar, callback=_read_words, shell_complete=complete_word
    )


def decoding(command: _Function) -> _Function:
    command = click.option("--seed", default=0, help="Seeds --decode's channel and files.")(command)
    return click.option("--decode", is_flag=True, help="Deliver and decode real packets.")(command)


def layout(command: _Function) -> _Function:
    """Add the flags that say how to read an array's file. They are `read_array`'s options."""
    sides = click.Choice(["left", "right", "none"])
    command = click.option("--row-labels", type=sides, help="Where they are.")(command)
    text = "Whether the first row is labels."
    command = click.option("--header/--no-header", default=None, help=text)(command)
    text = "What else stands for a star, such as 0 or -1."
    return click.option("--star", metavar="TEXT", help=text)(command)


def schemes_flag(text: str) -> _Decorator:
    return click.option(
        "--schemes", metavar="A,B|all", default="", shell_complete=_complete_schemes, help=text
    )


def array_file(what: str) -> _Decorator:
    text = f"Write {what}. Its ending sets the format."
    return click.option("--array", type=PATH, metavar="FILE", callback=_style_of_array, help=text)


def schemes(command: _Function) -> _Function:
    """Add --schemes. The names may also stand before the parameters, without the flag."""

    @schemes_flag("These schemes, in place of the paper's and your own.")
    @wraps(command)
    def run(schemes: str, **flags: object) -> bool | None:
        leading = click.get_current_context().meta["schemes"]
        return command(schemes=f"{leading} {schemes}".strip(), **flags)

    return run


def labels(command: _Function) -> _Function:
    text = r"As --label, with LaTeX code for LaTeX output alone, as in 'npr=NPR~\cite{x}'."
    command = click.option(
        "--tex-label", "tex_labels", multiple=True, metavar="NAME=CODE", help=text
    )(command)
    text = "Rename a scheme or a column, as in npr=Theirs. Repeatable."
    return click.option("--label", "labels", multiple=True, metavar="NAME=TEXT", help=text)(command)


class OwnTable(NamedTuple):
    """The flags that arrange a user's own table and figure."""

    columns: str
    wide: bool
    labels: Sequence[str]
    tex_labels: Sequence[str]
    plot: Path | None
    x: str | None
    y: str | None


def own_table(command: _Function) -> _Function:
    """Add --points and the flags of an `OwnTable`, which the command gets as ``own``."""

    @points
    @click.option(
        "--columns", metavar="A,B", default="", help="Such as K,M/N,g,F,delivery_time,gap."
    )
    @click.option("--wide", is_flag=True, help="A row for each point, and columns for each scheme.")
    @labels
    @plot
    @click.option("--x", metavar="NAME", help="The plot's x axis: a parameter or quantity.")
    @click.option(
        "--y", metavar="NAME", help="Its y axis. Several, as in g,gap, make several panels."
    )
    @wraps(command)
    def run(**flags: Any) -> bool | None:
        return command(own=OwnTable(*map(flags.pop, OwnTable._fields)), **flags)

    return run


version = click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_and_stop(_version),
    help="Show the version and exit.",
)
scheme = click.argument("scheme", shell_complete=complete_scheme)
with_files = click.option(
    "--with",
    multiple=True,
    type=click.Path(),
    expose_value=False,
    callback=_register_files,
    help="Add the scheme in a TOML file. Repeatable.",
)
points = click.option("--points", type=PATH, help="A CSV file with a row for each point.")
plot = click.option(
    "--plot", type=PATH, callback=_check_plot, help="Draw it too, as .pdf, .png or .svg."
)
max_cells = click.option(
    "--max-cells",
    metavar="N",
    callback=_read_max_cells,
    help="The largest array to build.  [default: 10^8]",
)
