"""The front door, and the library in a notebook or in a host program."""

import inspect
import io
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import mamiso
from mamiso import InputError, cli, evaluate, load_scheme
from mamiso.compare import compare

FUNCTIONS = "evaluate symbolic search ratio construct crosscheck audit check decode read_array"
PUBLIC = [*(getattr(mamiso, name) for name in FUNCTIONS.split()), compare]


def python(program):
    return subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    ).stdout


def test_the_front_door_is_lazy():
    loaded = "print(sorted({'click', 'numpy', 'sympy', 'mamiso.formulas'} & set(sys.modules)))"
    program = f"import sys, mamiso; {loaded}; from mamiso import evaluate, search; {loaded}"
    assert python(program) == "[]\n['mamiso.formulas']\n"


def test_dir_lists_each_name_and_each_is_documented(root):
    page = (root / "docs/library.md").read_text("utf-8")
    for module in (mamiso, mamiso.compare, mamiso.formulas, mamiso.constructions):
        assert set(module.__all__) <= set(dir(module))
        for name in module.__all__:
            assert getattr(module, name) and f"`{name}`" in page, name
    with pytest.raises(ImportError):
        from mamiso.compare import serach  # noqa: F401


@pytest.mark.parametrize(
    "function", [*PUBLIC, load_scheme, mamiso.register], ids=lambda f: f.__name__
)
def test_help(function):
    text = inspect.getdoc(function)
    assert all(part in text for part in ("Args:", "Returns:", "Raises:", ">>> "))
    assert all(name in text for name in inspect.signature(function).parameters)
    returned = function.__annotations__["return"]
    assert set(str(getattr(returned, "__name__", returned)).split(" | ")) <= set(mamiso.__all__)


def test_every_result_pickles_and_has_a_short_repr(root):
    mine = load_scheme(root / "examples/mine.toml")
    sweep = compare(["cor2", mine], points=root / "examples/table2.csv")
    run = mamiso.crosscheck("npr", K=4)
    for lazy in (sweep, run):
        assert list(pickle.loads(pickle.dumps(lazy))) == list(lazy)
    values = [
        evaluate("mn", K=10**8, t=10**7),
        evaluate("mn", K=20000, t=10000),
        mamiso.search(K=10, t=8, L=4, schemes=["thm5", "ywcc", mine]),
        mamiso.audit("mn", K=10**8, t=10**7),
        next(iter(run)),
    ]
    for value in values:
        again = pickle.loads(pickle.dumps(value))
        assert again == value and getattr(again, "notes", ()) == getattr(value, "notes", ())
    for value in (sweep, run, *values):
        assert len(repr(value)) < 400 and " at 0x" not in repr(value)


@pytest.mark.parametrize(
    "call",
    [
        lambda: evaluate(None, K=4, t=2),
        lambda: evaluate(["mn"], K=4, t=2),
        lambda: compare(5, K=4, t=2, L=1),
        lambda: compare(K=4, t=2, L=1, points=5),
        lambda: mamiso.search(K=4, time_limit=None),
        lambda: mamiso.search(K=4, time_limit=float("nan")),
        lambda: mamiso.search(K=4, progress=True),
        lambda: mamiso.crosscheck("mn", K=4, t=2, max_cells=0.5),
        lambda: list(mamiso.crosscheck("mn", K=4, t=2, decode=True, seed=0.5)),
        lambda: mamiso.register("examples/mine.toml"),
        lambda: load_scheme(None),
        lambda: load_scheme("a\0b"),
        lambda: evaluate(
            mamiso.Scheme(name="two", parameters=["K", "t", "L"], formula=lambda A, **_: (1, 2)),
            K=4,
            t=2,
            L=1,
        ),
    ],
)
def test_bad_arguments_raise_InputError(call):
    with pytest.raises(InputError):
        call()


def test_run_leaves_no_scheme_behind(root, capsys):
    words = ["eval", "mine", "K=5", "t=2", "L=1"]
    assert cli.run([*words, "--with", root / "examples/mine.toml"]) == 0
    assert cli.run(words) == 2
    assert "Unknown scheme 'mine'" in capsys.readouterr().err


def test_run_writes_to_a_narrow_stream(monkeypatch):
    for words in (["eval", "cor2", "Λ=6", "r=2", "t=2", "L=5"], ["ratio", "--help"]):
        stream = io.TextIOWrapper(io.BytesIO(), encoding="cp1252")
        monkeypatch.setattr(sys, "stdout", stream)
        assert cli.run(words) == 0 and stream.buffer.getvalue()


def test_threads_agree():
    def size(K):
        return evaluate("mn", K=10**K, t=10 ** (K - 1)).F.text(100)

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            together = list(pool.map(size, range(9, 150, 3)))
    finally:
        sys.setswitchinterval(interval)
    assert together == list(map(size, range(9, 150, 3)))
