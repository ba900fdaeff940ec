"""A user's program, written against the front door of release 5f0eaa3."""

import contextlib
import io
from fractions import Fraction
from pathlib import Path

import numpy
import sympy
from matplotlib.figure import Figure

from mamiso import (
    Algebra,
    Audit,
    ClosedForm,
    Comparison,
    Construction,
    Crosscheck,
    Decoding,
    Designs,
    InputError,
    Magnitude,
    NotApplicable,
    Number,
    Point,
    Ratio,
    Ratios,
    ReadArray,
    Report,
    Result,
    Row,
    Run,
    Scheme,
    Value,
    Values,
    audit,
    check,
    construct,
    crosscheck,
    decode,
    evaluate,
    load_scheme,
    ratio,
    read_array,
    register,
    search,
    symbolic,
)
from mamiso.cli import run
from mamiso.compare import compare
from mamiso.constructions import Violation

FILES = Path(__file__).parent / "files"


def fields(value, kind, names, sentences=""):
    """Print some fields. Sentences may be reworded, so print only whether there are any."""
    assert isinstance(value, kind), type(value)
    values = [getattr(value, name) for name in names.split()]
    print(*values, *(bool(getattr(value, name)) for name in sentences.split()))


def records(value):
    for row in value.records():
        print(*(row[name] for name in ("scheme", "K", "g", "F", "Z", "S", "memory_ratio")))


def plot(figure):
    print(isinstance(figure, Figure), any(axes.has_data() for axes in figure.axes))


x = evaluate("balanced3", Lambda=numpy.int64(9), r=sympy.Integer(2), memory_ratio=7 / 12, L=10.0)
fields(x, Result, "scheme parameters g K L F Z S t_users", "notes")
fields(x, Result, "memory_ratio node_memory_ratio delivery_time bound gap")
fields(evaluate("npr", K=36, memory_ratio=0.5833, L="2^2"), Result, "parameters F", "notes")
large: Number = evaluate("mn", K=10**30, t=10**29).F
print(isinstance(large, Magnitude), f"{large.log10:.6e}", large > 10**100, large * Fraction(1, 2))
for given in ({"K": 5, "t": 1, "L": 2}, {"K": 2.0**70, "t": 2, "L": 2}):
    try:
        evaluate("wcc", **given)
    except InputError as error:
        print(isinstance(error, NotApplicable))

form = symbolic("le", memory_ratio="1/4")
fields(form, ClosedForm, "scheme parameters parts", "notes")
print([getattr(form, name).subs({"K": 16, "L": 2}) for name in "gKFZS"])
print([all(each.subs({"K": K, "L": 2}) for each in form.conditions) for K in (12, 16)])

compared = compare(["cyclic", "le"], K=12, t=numpy.arange(2, 5, 2), L=2)
fields(compared, Comparison, "", "notes")
for point in compared:
    fields(point, Point, "parameters")
    for row in point.rows:
        fields(row, Row, "scheme parameters best", "result reason")
records(compared)
plot(compared.plot())
plot(compared.plot(x="M/N", y="delivery_time", labels={"le": "Theirs"}))
records(compare(schemes=["cor2"], points=FILES / "networks.csv"))

designs = search(K=12, L="..3", memory_ratio="..1/3", schemes=["cyclic", "le"], time_limit=60)
fields(designs, Designs, "complete", "remark notes")
print([(each.scheme, each.parameters) for each in designs.results])
records(designs)
plot(designs.plot())

found = ratio("mn.F", grow="K", memory_ratio=0.5, claim="> K^3", time_limit=60)
fields(found, Ratio, "A B grow parameters log claim verdict basis limit", "obstacle notes")
fields(found, Ratio, "variable holds_from checked_to hints")
for each in found.classes:
    fields(each, object, "residues modulus limit")
    print(each.ratio.subs("K", 10), each.leading.subs("K", 10).evalf(5))
fields(found.samples[0], object, "x ratio log2 claim quotient")
plot(found.plot())
several = ratio("mn.F", "mn.K", grow="K", t=[1, 2, 3], claim="O(K)", time_limit=60)
fields(several, Ratios, "verdict swept", "notes")
print(list(several.values), len(several), several[1].limit, [each.verdict for each in several])
plot(several.plot())

built = construct("cyclic", K=4, t=1, L=2)
fields(built, Construction, "kind")
print(built.result.F, built.cells.tolist())
checks = crosscheck("le", K=4, t=2, L=[1, 2, 3], decode=True, seed=1)
for each in checks:
    fields(each, Crosscheck, "scheme parameters formula counted problems decoded agrees")
fields(checks, Run, "", "notes")
print([checks.tally["le"][outcome] for outcome in ("agree", "disagree", "skipped")])

read = read_array(FILES / "array.csv")
fields(read, ReadArray, "", "notes")
print(read.cells.tolist(), read.symbols.tolist())
for L in (2, 1):
    report = check(read.cells, L=L)
    fields(report, Report, "valid K F Z S g regular L least_L bound gap")
    for violation in report.violations:
        fields(violation, Violation, "condition symbol cells", "message")
    decoding = decode(read.cells, L, seed=5)
    fields(decoding, Decoding, "decoded seed", "failures")
    print(bool(report), bool(decoding))


def formula(A: Algebra, *, K: Value, t: Value, L: Value) -> Values:
    return t + 1, A.binomial(K, t), A.binomial(K - 1, t - 1), A.binomial(K, t + 1)


plain = register(Scheme(name="plain", parameters=["K", "t", "L"], formula=formula))
nodes = register(load_scheme(FILES / "nodes.toml"))
fields(nodes, Scheme, "name parameters conditions choices description")
records(compare([plain, "nodes"], Lambda=5, r=2, t=1, L=1))
for scheme in (plain, load_scheme(FILES / "npr-as-printed.toml")):
    audited = audit(scheme, K="2..6")
    fields(audited, Audit, "scheme points passed estimated", "unchecked notes")
    print(bool(audited), [each.parameters for each in audited.failures.values()])

words = ["eval", "groups", "K=15", "t=9", "L=5", "--columns", "g,F", "--format", "csv"]
with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(io.StringIO()):
    statuses = run([*words, "--with", str(FILES / "groups.toml")]), run(words)
print(statuses, out.getvalue().split())
