"""Schemes in their own parameters, and users in groups."""

import pickle
import random
from fractions import Fraction
from itertools import product
from math import comb

import pytest
import sympy

from mamiso import (
    InputError,
    NotApplicable,
    Scheme,
    audit,
    check,
    construct,
    crosscheck,
    evaluate,
    load_scheme,
    ratio,
    search,
    symbolic,
)
from mamiso.compare import compare
from mamiso.formulas import registry
from mamiso.formulas.algebra.exact import Exact

CLASSIC = ("partition", "orthogonal", "subsets")


@pytest.fixture
def text(root):
    return (root / "examples/yan.toml").read_text()


@pytest.fixture
def yan(saved, text):
    return load_scheme(saved(text))


def test_a_family_has_the_counts_of_its_array(yan):
    found, counted = evaluate(yan, m=3, q=4), check(construct("partition", m=3, q=4, z=1))
    assert [getattr(found, name) for name in "gKFZS"] == [
        getattr(counted, name) for name in "gKFZS"
    ]
    assert (found.memory_ratio, found.t_users, found.gap) == (Fraction(1, 4), 4, 1)
    assert evaluate(yan, **found.parameters) == found == pickle.loads(pickle.dumps(found))
    assert evaluate(yan, K=16, memory_ratio="1/4") == found


def test_a_family_in_python():
    def formula(A, *, n, k):
        return k + 1, A.binomial(n, k), A.binomial(n - 1, k - 1), A.binomial(n, k + 1)

    scheme = Scheme(name="f", parameters=["n", "k"], K="n", conditions=["k < n"], formula=formula)
    assert evaluate(scheme, K=6, t=2).parameters == {"n": 6, "k": 2, "L": 1}
    assert audit(scheme) and str(symbolic(scheme).K) == "n"


def test_its_formulas_and_its_ratio(yan):
    m, q = sympy.symbols("m q")
    form = symbolic(yan)
    assert (form.g, form.K) == (m + 1, q * (m + 1))
    assert symbolic(yan, groups=2).S.subs({m: 3, q: 4}) == 2 * 192
    registry.register(yan)
    found = ratio("yan.F", "mn.F", grow="m", q=3)
    assert (found.basis, found.samples[1].ratio) == ("symbolic", Fraction(9, comb(9, 3)))


def test_estimates_give_the_system_with_a_note(yan):
    found = evaluate(yan, m=10**7, q=3)
    assert found.g == found.t_users == 10**7 + 1 and "inferred from estimates" in found.notes[0]


def test_a_familys_names_reach_no_other_scheme(yan, root, mamiso):
    [point] = compare([yan, "ywcc"], m=3, q=4)
    assert point.rows[1].parameters == {"K": 16, "t": 4, "L": 1, "m": 1}
    assert "m=1" in mamiso("compare yan ywcc m=3 q=4 --with examples/yan.toml").out
    wrap = load_scheme(root / "examples/wrap-around.toml")
    [point] = compare([wrap, "wcc"], K=12, r=2, t=3, L=2)
    ours, theirs = (row.result for row in point.rows)
    assert theirs.parameters == {"K": 12, "t": 6, "L": 2} and ours.F == theirs.F
    assert (ours.node_memory_ratio, ours.caches, ours.placement_bound) == (
        Fraction(1, 4),
        "shared",
        None,
    )
    assert (
        ratio("partition.t_users", "ywcc(m=1).t_users", grow="m", q=2, claim="= 1").verdict
        == "holds"
    )


def test_no_other_name_reaches_a_family():
    [point] = compare("all", C=6, r=1, M=2, N=6, L=2, b=0)
    found = {row.scheme: row.result for row in point.rows}
    assert found["thm2"].parameters["t"] == 2 and found["subsets"].parameters["b"] == 1


def test_a_family_beside_others_in_records_and_plots(yan):
    found = compare([yan, "mn"], m="1..3", q=2)
    assert [(row["m"], row["K"]) for row in found.records()[2:4]] == [(2, 6), (2, 6)]
    assert list(found.plot(y="F").axes[0].lines[1].get_xydata()[-1]) == [3, comb(8, 4)]


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (
            {"K": 16, "t": 5},
            r"nearest are K = 16, M/N = 1/8 \(m = 1, q = 8\) and K = 16, M/N = 1/4",
        ),
        ({"K": 17, "t": 1}, "nearest are K = 16.* and K = 18"),
        ({"K": 16, "t": 4, "L": 2}, "needs L = 1"),
        ({"m": 3, "q": 4, "L": 2}, "needs L = 1"),
        ({"m": 0, "q": 4}, "needs m ≥ 1"),
        ({"m": 3}, "needs a value for q"),
        ({"m": 3, "q": 4, "K": 15}, "give K = 16, unlike K = 15"),
    ],
)
def test_a_system_that_it_lacks(yan, given, cause):
    with pytest.raises(InputError, match=cause):
        evaluate(yan, **given)


def test_a_hunt_that_is_cut_short_says_so(saved, text):
    late = load_scheme(saved(text.replace("q*(m + 1)", "q*(1 + mod(m, 3))")))
    assert "cut short" in evaluate(late, K=4, t=2).notes[0]
    with pytest.raises(NotApplicable, match="No parameters were found.*cut short"):
        evaluate(late, K=5, t=2)
    assert not search(schemes=[late], K=4).complete


def test_a_hunt_goes_on_while_K_is_small(saved):
    text = 'name="x"\nparameters=["n"]\nconditions=["n > 500"]\nK="n - 500"\n'
    text += 'F="K"\nZ="1"\nS="K*(K - 1)/2"'
    assert evaluate(load_scheme(saved(text)), K=4, t=1).parameters["n"] == 504


@pytest.mark.parametrize(
    ("old", "new", "check"),
    [
        ("(q - 1)*q^m", "q^(m - 1)", "bound"),
        ('L = "1"', 'g = "m + 2"', "count"),
        ("q*(m + 1)", "q*m/2", "range"),
    ],
)
def test_the_audit_fails_a_wrong_family(saved, text, old, new, check):
    assert check in audit(load_scheme(saved(text.replace(old, new)))).failures


def test_the_audit_says_what_it_assumed(root):
    scheme = load_scheme(root / "tests/released/5f0eaa3/files/nodes.toml")
    assert "assumed K = C(Λ, r)" in audit(scheme, Lambda=4).notes[0]


def test_a_choice_is_made_only_if_it_keeps_the_system(saved, text):
    copies = (
        text.replace('F = "', 'F = "n*').replace('Z = "', 'Z = "n*').replace('S = "', 'S = "n*')
    )
    assert evaluate(load_scheme(saved(f'{copies}[choices]\nn = "2..4"')), m=1, q=2).F == 4
    with pytest.raises(InputError, match="value for z, since M/N depends on it"):
        evaluate("partition", m=2, q=3)


def members_by_trial(name, most):
    """Every result of a classic family with K up to ``most``, by trying all small parameters."""
    small = range(1, most + 1)
    grids = {
        "partition": (
            {"m": m, "q": q, "z": z}
            for m, q in product(small, small)
            if q * (m + 1) <= most
            for z in range(1, q)
        ),
        "orthogonal": (
            {"m": m, "q": q, "s": s}
            for m, q in product(small, small)
            for s in range(1, m)
            if q > 1 and comb(m, s) * q**s <= most
        ),
        "subsets": (
            {"n": n, "a": a, "b": b, "c": c}
            for n in small
            for a in range(1, n)
            if comb(n, a) <= most
            for b in range(1, n)
            for c in range(n)
        ),
    }
    for values in grids[name]:
        try:
            yield evaluate(name, **values)
        except NotApplicable:
            continue


@pytest.mark.parametrize("name", CLASSIC)
def test_the_hunt_misses_no_member(name):
    scheme = registry.find(name)
    tried = {(x.K, x.t_users, *x.parameters.values()) for x in members_by_trial(name, 21)}
    by_t = {K: scheme.frame.hunt(K, {"L": 1}).members for K in range(1, 22)}
    assert tried == {(K, t, *x.values()) for K in by_t for t in by_t[K] for x in by_t[K][t]}


@pytest.mark.parametrize("name", CLASSIC)
def test_the_classic_formulas_count_their_arrays(name):
    run = crosscheck(name, decode=True, max_cells=400, groups="1,2")
    assert all(run) and run.tally[name]["agree"] > 20 and audit(name)
    for found in list(members_by_trial(name, 12))[::7]:
        form = symbolic(name)
        assert [x.subs(found.parameters) for x in form.quantities.values()] == [
            getattr(found, x) for x in "gKFZS"
        ]


def test_groups(mine, saved, refused):
    found = evaluate("mn", K=100, t=10, groups=5)
    assert (found.g, found.F, found.K, found.bound) == (3, 190, 100, 11)
    assert all(crosscheck("ywcc", K=12, t=6, L=2, groups="1..3", decode=True))
    assert all(crosscheck("wcc", Lambda=4, r=2, t=1, L=1, groups=3, decode=True))
    assert evaluate(load_scheme(saved(mine)), K=30, t=18, L=5, groups=2).F == 210
    assert symbolic("mn", groups=5).S.subs({"K": 100, "t": 10}) == found.S
    assert ratio("mn(groups=K/20).F", grow="K", t="K/10", claim="= 190").verdict == "holds"
    refused("eval mn K=100 t=10 groups=4", "needs groups | t")
    refused("eval mn K=100 t=10 groups=0", "needs groups ≥ 1")
    refused("eval mkr Lambda=4 r=2 t=1 groups=2", "cannot form groups")


def test_a_users_own_groups_keeps_its_meaning(saved, mine):
    scheme = load_scheme(saved(f'{mine}\n[choices]\ngroups = "1..5"'))
    [point] = compare([scheme, "npr"], K=15, t=9, L=5, groups=3)
    assert [row.result.F for row in point.rows] == [210, 210]


@pytest.mark.parametrize(
    ("limits", "g", "F"),
    [
        ({"K": 100, "memory_ratio": "1/2", "L": "..6"}, 50, 512),
        ({"K": 48, "memory_ratio": "1/3", "L": 2}, 16, 2187),
        ({"K": 60, "memory_ratio": "3/4", "L": 1}, 15, 32),
        ({"K": 60, "memory_ratio": "1/3", "L": 2}, 12, 3003),
    ],
)
def test_the_best_known_design(limits, g, F):
    found = search(schemes="all", F="..10^4", **limits)
    best = found.results[0]
    assert found.complete and (best.g, best.F) == (g, F)
    counted = check(construct(best.scheme, **best.parameters), best.L)
    assert (counted.valid, counted.g, counted.F, counted.K) == (True, g, F, limits["K"])


@pytest.mark.parametrize(("K", "L"), [(8, 1), (12, 2), (9, 3), (16, 1)])
def test_a_search_equals_plain_enumeration(yan, K, L):
    registry.register(yan)
    own = [x for x in registry.every_scheme() if x.takes_groups]
    every = []
    for scheme, n in product(own, range(1, K + 1)):
        if scheme.name in CLASSIC:
            points = [x.parameters | {"L": L} for x in members_by_trial(scheme.name, K // n // L)]
        elif scheme is yan:
            points = [{"m": m, "q": q, "L": L} for m, q in product(range(1, K), repeat=2)]
        else:
            points = [
                x for t in range(1, K) for x in scheme.in_ranges(Exact(), {"K": K, "t": t, "L": L})
            ]
        for point in points:
            try:
                every.append(evaluate(scheme, **point, **({"groups": n} if n > 1 else {})))
            except NotApplicable:
                continue
    every = [x for x in every if x.K == K and x.memory_ratio <= Fraction(1, 2)]
    found = search(schemes="all", K=K, L=L, memory_ratio="..1/2").results
    pairs = {(x.g, x.F) for x in every + found}
    front = {(g, F) for g, F in pairs if not any(h >= g and E <= F for h, E in pairs - {(g, F)})}
    assert {(x.g, x.F) for x in found} == front
    assert sorted(repr(x) for x in found if x.caches == "own") == sorted(
        repr(x) for x in every if (x.g, x.F) in front
    )


def test_ties_take_one_line_in_the_terminal(mamiso):
    line = "search K=100 M/N=1/2 L=..6 F=..10^4 --schemes all"
    assert "50 512 100 1/2 partition m=9 q=2 z=1 L=5 orthogonal 30 252" in mamiso(line).words
    assert "orthogonal m=10" in mamiso(f"{line} --full").out


def random_ratios(rng):
    """Words for M/N, and a test of whether a ratio is among those that they ask for."""
    N = rng.choice([4, 6, 12])
    first, last = sorted(rng.sample(range(N + 1), 2))
    low, high, step = Fraction(first, N), Fraction(last, N), Fraction(rng.randint(1, 3), N)
    stepped = {low + n * step for n in range(N + 1)}
    return rng.choice(
        [
            ({"M/N": f"{low}..{high}"}, lambda x: low <= x <= high),
            ({"M/N": f"..{high}"}, lambda x: x <= high),
            ({"M/N": f"{low}.."}, lambda x: low <= x),
            ({"M/N": f"{low},{high}"}, lambda x: x in (low, high)),
            ({"M/N": f"{low}..{high}..{step}"}, lambda x: x in stepped and x <= high),
            ({"M/N": f"..{high}..{step}"}, lambda x: x / step in range(N + 1) and x <= high),
            ({"M": f"{first}..{last}", "N": N}, lambda x: x * N in range(first, last + 1)),
            ({"M": f"{first}.5..{last}", "N": N}, lambda x: x * N in range(first + 1, last + 1)),
        ]
    )


def swept(scheme, name, **given):
    """The values of one parameter in the rows of a sweep. A sweep with no point is refused."""
    try:
        return [point.rows[0].result.parameters[name] for point in compare(scheme, **given)]
    except InputError:
        return []


def test_ratios_keep_the_members_and_the_values_of_t_that_have_them():
    rng, kept = random.Random(1), 0
    for _ in range(80):
        words, is_asked = random_ratios(rng)
        expected = [z for z in range(1, 12) if is_asked(Fraction(z, 12))]
        assert swept("partition", "z", m=1, q=12, z="1..11", L=1, **words) == expected, words
        assert swept("mn", "t", K=12, L=1, **words) == expected, words
        kept += len(expected)
    assert kept > 100


def test_a_decimal_beside_own_parameters_is_their_ratio_cut_or_rounded_by_little(yan):
    for q, places in product(range(2, 24), (1, 2)):
        exact, unit = Fraction(1, q), 10**places
        for digits in range(max(1, unit // q - 1), unit // q + 3):
            is_written = digits in (unit // q, (2 * unit + q) // (2 * q))
            agrees = is_written and abs(exact * unit / digits - 1) <= Fraction(5, 100)
            text = f"0.{digits:0{places}}"
            assert swept(yan, "q", m=1, q=q, memory_ratio=text) == [q] * agrees, (q, text)
