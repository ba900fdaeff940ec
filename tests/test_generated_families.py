"""On random families, the commands agree with one another and with brute force."""

import csv
import io
import itertools
import random
from fractions import Fraction
from pathlib import Path

import pytest
from families import ANTENNAS, TOP, Family, best, front, value

from mamiso import (
    InputError,
    NotApplicable,
    claim,
    evaluate,
    load_scheme,
    register,
    search,
    symbolic,
)
from mamiso.compare import compare

FAMILIES = [Family(seed) for seed in range(20)]
QUANTITIES = ("K", "memory_ratio", "L", "g", "F", "Z", "S")
# No hunt reaches the members past k = 10^9, which have a higher g, and at q = 2 another M/N.
FAR = """
name = "far"
parameters = ["q", "k"]
conditions = ["2 <= q", "q <= 3"]
K = "2*q"
g = "cases(k > 10^9, 2, 1)"
F = "4"
Z = "cases(k > 10^9 and q = 2, 1, 2)"
S = "K*(F - Z)/g"
"""


@pytest.fixture(scope="module")
def schemes(tmp_path_factory):
    """Each file is read once, so that the tests share its hunts."""
    path, loaded = tmp_path_factory.mktemp("families") / "f.toml", {}
    for family in FAMILIES:
        path.write_text(family.text)
        loaded[family] = load_scheme(path)
    return loaded


@pytest.fixture(params=FAMILIES, ids=lambda family: family.seed)
def family(request, schemes):
    """A model, whose scheme is registered as f."""
    register(schemes[request.param])
    return request.param


def some(family, count, members=None):
    """A few members at random, and those with the lowest M/N and with the lowest parameter."""
    members = family.members if members is None else members
    return [
        *random.Random(family.seed).sample(members, min(count, len(members))),
        min(members, key=lambda x: x.memory_ratio),
        min(members, key=lambda x: min(x.own.values())),
    ]


def quantities(result):
    return {name: getattr(result, name) for name in QUANTITIES}


def assert_is_a_member(family, result):
    assert quantities(result) == quantities(family.at(result.parameters))


def hunted(family, scheme="f", **given):
    """Check one hunt against brute force. Return any result, and whether it was complete."""
    members = family.having(**given)
    try:
        result = evaluate(scheme, **given)
    except NotApplicable as error:
        if "cut short" in str(error):
            assert "never" not in str(error) and "nearest" not in str(error)
            return None, False
        assert not members, given
        return None, True
    assert_is_a_member(family, result)
    assert given.items() <= (result.parameters | quantities(result)).items()
    assert not result.complete or (result.g, result.F) == best(members), given
    return result, result.complete


def test_own_parameters(family):
    for member in some(family, 4):
        result = evaluate("f", **member.own)
        assert quantities(result) == quantities(member)
        assert member.own.items() <= result.parameters.items()
        grouped = member.in_groups(3)
        assert quantities(evaluate("f", **grouped.own)) == quantities(grouped)
        for name in member.own:
            moved = member.own | {name: member.own[name] + 1}
            if not family.at(moved):
                with pytest.raises(NotApplicable):
                    evaluate("f", **moved)
        rest = {name: x for name, x in member.own.items() if name != family.free}
        result = evaluate("f", **rest)
        assert (result.g, result.F) == best(family.having(**rest))


def test_the_system_may_stand_beside_own_parameters_if_it_agrees(family):
    for member in some(family, 1):
        for each in (member, member.in_groups(2)):
            assert quantities(evaluate("f", **each.own | each.system)) == quantities(each)
        for name in member.system.keys() - member.own.keys():
            right = member.system[name]
            assert quantities(evaluate("f", **member.own, **{name: right})) == quantities(member)
            wrong = (right + 1) / 2 if name == "memory_ratio" else right + 1
            with pytest.raises(InputError):
                evaluate("f", **member.own, **{name: wrong})


def test_a_sweep_passes_over_the_points_that_disagree(family):
    member = some(family, 1)[0]
    fixed = {name: x for name, x in member.own.items() if name not in (family.a, family.b)}
    fixed["K"] = member.K
    swept = {x: range(max(1, member.own[x] - 2), member.own[x] + 3) for x in (family.a, family.b)}
    members = [x for x in family.having(**fixed) if all(x.own[k] in swept[k] for k in swept)]
    results = [point.rows[0].result for point in compare("f", **swept, **fixed)]
    assert [quantities(x) for x in results if x] == [quantities(x) for x in members]
    checked = claim(f"f.K = {member.K}", **swept, **fixed)
    assert (checked.verdict, checked.points) == ("holds", len(members))


def test_closed_forms(family):
    form = symbolic("f")
    for member in some(family, 4):
        at = member.own | {"L": member.L}
        for name in "gKFZS":
            assert getattr(form, name).subs(at).doit() == getattr(member, name), (name, at)
        assert all(each.subs(at) for each in form.conditions), at
    for name in member.own:
        moved = member.own | {name: member.own[name] + 1}
        at = moved | {"K": value(family.formulas["K"], moved)}
        at["L"] = value(family.formulas["L"], at)
        assert all(each.subs(at) for each in form.conditions) == bool(family.at(moved)), at


def test_the_hunt(family):
    for member in some(family, 6):
        result, _ = hunted(family, **member.system)
        hunted(family, **member.in_groups(2).system, groups=2)
        hunted(family, **member.system, **{family.b: member.own[family.b]})
        if result and "t" not in member.own and member.K * member.memory_ratio in range(1, TOP):
            t = member.K * member.memory_ratio
            assert quantities(evaluate("f", K=member.K, t=t, L=member.L)) == quantities(result)
    for t in range(1, member.K):
        hunted(family, K=member.K, memory_ratio=Fraction(t, member.K), L=member.L)


def test_the_rest_of_the_parameters_are_found_from_K(family):
    for member in some(family, 3):
        given = {"K": member.K, "L": member.L, family.a: member.own[family.a]}
        if len({each.memory_ratio for each in family.having(**given)}) == 1:
            hunted(family, **given)
        else:
            with pytest.raises(InputError):
                evaluate("f", **given)


def test_most_hunts_and_searches_are_complete(schemes):
    systems = {family: some(family, 1)[0].system for family in FAMILIES}
    hunts = [hunted(x, schemes[x], **system)[1] for x, system in systems.items()]
    searches = [search(schemes=[schemes[x]], **system).complete for x, system in systems.items()]
    assert min(sum(hunts), sum(searches)) >= 0.7 * len(FAMILIES)


@pytest.mark.parametrize("scheme", ["partition", "subsets", "ywcc", FAMILIES[0]], ids=range(4))
def test_results_share_nothing(schemes, scheme):
    system = {"K": 6, "memory_ratio": "1/3", "L": 1}
    scheme = schemes.get(scheme, scheme)
    before = dict(evaluate(scheme, **system).parameters)
    [point] = compare([scheme], **system)
    for each in (evaluate(scheme, **system), point, point.rows[0], point.rows[0].result):
        each.parameters.update(dict.fromkeys(each.parameters, 99))
    assert evaluate(scheme, **system).parameters == before


def baseline(name, member):
    t = member.K * member.memory_ratio
    try:
        return quantities(evaluate(name, K=member.K, t=t, L=member.L))
    except InputError:
        return None


def test_compare(family):
    for member in some(family, 3):
        cases = [(member.own, member, True), (member.own | member.system, member, True)]
        if member.K * member.memory_ratio in range(1, TOP):
            cases.append((member.system, *hunted(family, **member.system)))
        for given, expected, complete in cases:
            [point] = compare(["f", "mn", "ywcc"], **given)
            results = [row.result for row in point.rows]
            assert [x and quantities(x) for x in results] == [
                expected and quantities(expected),
                baseline("mn", member),
                baseline("ywcc", member),
            ], given
            unbeaten = front(filter(None, results)) if complete else ()
            marks = [bool(x) and (x.g, x.F) in unbeaten for x in results]
            assert [bool(row.best) for row in point.rows] == marks, given


def test_points_files(family, mamiso):
    def rows(command, points):
        outcome = mamiso(f"{command} --points {points} --with f.toml --format csv")
        assert outcome.status == 0, outcome.err
        Path("out.csv").write_text(outcome.out, "utf-8")
        found = [x for x in csv.DictReader(io.StringIO(outcome.out)) if x["scheme"] == "f"]
        return [{name: Fraction(row[name]) for name in QUANTITIES} for row in found]

    Path("f.toml").write_text(family.text)
    members = some(family, 2)
    expected = [quantities(each) for each in members]
    for points in ([x.own for x in members], [x.system | x.own for x in members]):
        lines = [points[0], *(point.values() for point in points)]
        Path("in.csv").write_text("".join(",".join(map(str, line)) + "\n" for line in lines))
        assert rows("compare f mn", "in.csv") == rows("eval f", "in.csv") == expected
    assert rows("eval f", "out.csv") == expected


@pytest.mark.parametrize("groups", [1, 3])
def test_search(family, groups):
    member = some(family, 1, [x for x in family.members if x.K <= 8])[0]
    K, L = 8, ANTENNAS[-1] if "L" in member.own else member.L + 1
    members = [x for n in range(1, groups + 1) for x in family.having(groups=n)]
    limits = {"K": f"..{K}", "L": f"..{L}"} | ({"groups": f"1..{groups}"} if groups > 1 else {})
    for low, high in [(0, 1), (member.memory_ratio,) * 2, (0, 0)]:
        within = [x for x in members if x.K <= K and x.L <= L and low <= x.memory_ratio <= high]
        ratios = {} if low < high else {"memory_ratio": low}
        designs = search(schemes=["f"], **limits, **ratios)
        for result in designs.results:
            assert_is_a_member(family, result)
            assert result.K <= K and result.L <= L and low <= result.memory_ratio <= high
            assert quantities(evaluate("f", **result.parameters)) == quantities(result)
        assert not designs.complete or {(x.g, x.F) for x in designs.results} == front(within)


def test_a_claim_on_own_parameters(family):
    """Some of these claims are true at each point that is tried, and false at others."""
    member = max(family.members, key=lambda x: min(x.own.values()))
    swept = {name: [x, x + 1] for name, x in member.own.items()}
    points = [dict(zip(swept, values)) for values in itertools.product(*swept.values())]
    tried = list(filter(None, map(family.at, points)))
    a, last = family.a, list(member.own)[-1]

    def outcome(text, member):
        try:
            return value(text, member.own | quantities(member))
        except ZeroDivisionError:
            return None

    for text in (
        f"f.F <= {member.F}",
        f"f.K = {family.formulas['K']}",
        f"f.K = f.K*({a} - {member.own[a]})/({a} - {member.own[a]})",
        f"f.K = f.K*cases({last} > 0, 1, 2)",
    ):
        outcomes, checked = [outcome(text, each) for each in tried], claim(text, **swept)
        if False in outcomes:
            assert checked.verdict == "fails", text
            assert tried[outcomes.index(False)].own.items() <= checked.counterexample.items()
        else:
            assert checked.verdict == ("undecided" if None in outcomes else "holds"), text
            assert (checked.points, checked.undecided) == tuple(map(outcomes.count, (True, None)))
        assert not checked.identical or all(outcome(text, x) for x in family.members), text


def test_a_claim_on_parameters_that_are_hunted(family):
    whole = [x for x in family.members if x.K * x.memory_ratio in range(1, TOP)]
    for member in some(family, 1, whole):
        result, complete = hunted(family, **member.system)
        own = family.at(result.parameters).own if result else member.own
        text = " and ".join(f"{name} = {x}" for name, x in own.items())
        g, F = best(family.having(**member.system))
        for each, verdict in [(f"f.g = {g} and {text}", "holds"), (f"f.F < {F}", "fails")]:
            checked = claim(each, **member.system)
            assert checked.verdict == (verdict if complete else "undecided"), each


def test_nothing_rests_on_a_hunt_that_was_cut_short(mamiso, saved):
    far, half = register(load_scheme(saved(FAR))), {"memory_ratio": "1/2", "L": 1}
    assert evaluate(far, q=3, k=1).complete and not evaluate(far, K=6, **half).complete
    with pytest.raises(NotApplicable, match="cut short") as raised:
        evaluate(far, K=4, memory_ratio="1/4", L=1)
    assert "never" not in str(raised.value) and "nearest" not in str(raised.value)
    points = compare([far, "mn"], K=4, t="1..2", L=1)
    assert not any(row.best for point in points for row in point.rows)
    checked = claim("far.g = 1", K=4, t="1..2", L=1)
    assert (checked.verdict, checked.undecided) == ("undecided", 2)
    assert not search(schemes=[far], K=6, **half).complete
    for words, complete in [("q=3 k=1", True), ("K=6 M/N=1/2 L=1", False)]:
        line = f"eval far {words} --format"
        assert mamiso(f"{line} json").json["complete"] is complete
        [row] = csv.DictReader(io.StringIO(mamiso(f"{line} csv").out))
        assert row["complete"] == ("yes" if complete else "no")
