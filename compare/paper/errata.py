"""The paper's errata. Each has a witness: a computation, run on demand, that confirms it."""

from collections.abc import Callable
from fractions import Fraction
from math import comb
from operator import mul
from typing import NamedTuple, TypeAlias

from ...base.notation import assignments, decimal
from ...constructions.checker import Report, check
from ...constructions.decoding import precoders
from ...formulas.algebra.interface import Number, as_integer
from ...formulas.algebra.printing import readable
from ...formulas.evaluation import explain
from ...formulas.lookup import evaluate
from ..asymptotics.result import Ratio
from ..checks.building import build
from . import printed, tables
from .figures import figure
from .section_3b import for_even_values, one_ratio, ywcc_limit, ywcc_ratio

SLIPS = (
    "Both filling rules say D ∩ T ≠ ∅ and mean D ∩ T = ∅.",
    "After the first filling rule, the non-stars in a row are ψ(z, x), not φ(v, x).",
    "The second example's weights are (1, 1, 1, 1), not (3, 3, 3, 1).",
    "The first example's B₄ and the header of its array U have 123 for 124.",
    "Example 1 swaps some row and column indices, and its fourth received signal ends in w₄,₁.",
    "Section III-B's g of PR is C(t + L, r), not C(L, r).",
)
Witness: TypeAlias = tuple[str, bool]
"""What was computed, and whether it bears the entry out."""


class Erratum(NamedTuple):
    number: int
    """It never changes, so that it can be cited."""
    where: str
    printed: str
    right: str
    witness: str
    """What was computed."""
    confirmed: bool
    """Whether that bears the entry out."""


class _InvalidArray(Exception):
    """An array that was built for a witness is not valid, so its counts prove nothing."""


_ENTRIES: dict[int, Callable[[], Erratum]] = {}
"""For each number, the function that computes that entry."""


def _entry(
    number: int, where: str, printed: str, right: str
) -> Callable[[Callable[[], Witness]], None]:
    """A decorator that adds an entry. The decorated function computes its witness."""

    def add(witness: Callable[[], Witness]) -> None:
        def compute() -> Erratum:
            try:
                return Erratum(number, where, printed, right, *witness())
            except _InvalidArray as error:
                return Erratum(number, where, printed, right, str(error), confirmed=False)

        assert number not in _ENTRIES
        _ENTRIES[number] = compute

    return add


def errata() -> list[Erratum]:
    return [_ENTRIES[number]() for number in sorted(_ENTRIES)]


def _counted(scheme: str, **at: object) -> Report:
    built = build(scheme, at, "delivery", None)
    report = check(built.cells, built.result.L)
    if not report.valid:
        raise _InvalidArray(f"The array of {built.result} is not valid.")
    return report


def _differs(scheme: str, quantity: str, as_printed: Callable[..., int], **at: int) -> Witness:
    theirs, ours = as_printed(*at.values()), getattr(evaluate(scheme, **at), quantity)
    counted = getattr(_counted(scheme, **at), quantity)
    return (
        f"At {assignments(at)}, print gives {quantity} = {theirs}. The right form gives {ours}, "
        f"and the array has {counted}.",
        theirs != ours == counted,
    )


def _in_table_2(column: str) -> list[tables.Table2Row]:
    return [row for row in tables.table_2() if column in row.differences]


@_entry(1, "Table I, NPR", "Z = (t/β)·C(K/β, (t + L)/β − 1)", "The top of the binomial is K/β − 1.")
def _npr_Z() -> Witness:
    return _differs("npr", "Z", printed.npr_Z, K=15, t=9, L=5)


@_entry(
    2,
    "Table I, PR",
    "F, Z and S that are right only at C = t + r + 1",
    "Corollary 4 at Λ′ = t + r + 1, as Section III-B has it. It needs L = r + 1 and C ≥ t + r + 1.",
)
def _pr_F() -> Witness:
    return _differs("pr", "F", printed.pr_F, C=9, r=3, t=2, L=4)


@_entry(3, "Table I, WCC", "No bound on L", "It needs L ≤ t, or g = 2L passes the bound t + L.")
def _wcc_L() -> Witness:
    at = {"K": 5, "t": 1, "L": 2}
    g, bound = 2 * at["L"], evaluate("npr", **at).bound
    return f"At {assignments(at)}, print gives g = {g}, but the bound is {bound}.", g > bound


@_entry(
    4, "Table I, YWCC", "No bound on m", "Groups of m need m ≤ L. At m = L the second row applies."
)
def _ywcc_m() -> Witness:
    g, F = printed.ywcc_first_row(K=6, t=3, L=1, m=3)
    least = _counted("ywcc", K=6, t=3, L=3, m=3).least_L
    return (
        f"At K = 6, t = 3, L = 1, print allows m = 3, with g = {g} and F = {F}. The users of a "
        f"group lack the same packets, and the array that serves such groups needs L = {least}. "
        f"With m = 1, F is {_counted('ywcc', K=6, t=3, L=1, m=1).F}.",
        least > 1,
    )


@_entry(5, "Table II", "K = 42, in four rows", "K = C(8, 3) = 56")
def _table_K() -> Witness:
    rows = _in_table_2("K")
    theirs, array = int(rows[0].differences["K"]), _counted("cor2", **rows[1].result.parameters)
    return (
        f"{len(rows)} rows differ. Their array has {array.K} columns and g = {array.g}, "
        f"which is more than {theirs}.",
        len(rows) == 4 and array.K == comb(8, 3) == rows[0].result.K and rows[0].result.g > theirs,
    )


@_entry(
    6,
    "Table II",
    "M/N = 0.6425, in two rows",
    "9/14 ≈ 0.6429 (0.6428 and 0.7142 are cut, not rounded)",
)
def _table_memory() -> Witness:
    rows = [
        r for r in _in_table_2("M/N") if not tables.cut_not_rounded(r.result, r.differences["M/N"])
    ]
    array = _counted("cor2", **rows[1].result.parameters)
    ratio = Fraction(array.Z or 0, array.F)
    return (
        f"{len(rows)} rows print {rows[0].differences['M/N']}. Their array has "
        f"Z/F = {array.Z}/{array.F} = {ratio} ≈ {decimal(ratio)}.",
        ratio == Fraction(9, 14) == rows[0].result.memory_ratio and len(rows) == 2,
    )


@_entry(7, "Table II, K = 78", "β = 1", "β = 2, which gives the printed F")
def _table_beta() -> Witness:
    [row] = _in_table_2("parameters")
    K, t, L = row.result.K, row.result.t_users, row.result.L
    return (
        f"β = gcd({K}, {t}, {L}) = {row.choice['beta']} gives F = {row.result.F}, as printed. "
        f"β = {row.differences['parameters']} would give {(t + L) * comb(K, t + L)}.",
        row.choice["beta"] == 2 and "F" not in row.differences,
    )


@_entry(
    8,
    "Section III-C",
    "In Table II, Corollary 2 has lower F than YWCC and NPR.",
    "Not at K = 36, where only NPR is listed.",
)
def _lower_F() -> Witness:
    at = {"Lambda": 9, "r": 2, "t": 3, "L": 10}
    theirs, ours = _counted("ywcc", **at, m=3), _counted("cor2", **at)
    return (
        f"At {assignments(at)}, YWCC's array at m = 3 has F = {theirs.F}, and Corollary 2's has "
        f"F = {ours.F}. Both have g = {ours.g}.",
        theirs.F < ours.F and theirs.g == ours.g,
    )


@_entry(
    9,
    "Theorem 2",
    "δ as an argmin, and no condition r + t ≤ Λ",
    "δ may not exist once L reaches the total weight: take every item. It needs r + t ≤ Λ.",
)
def _delta() -> Witness:
    at = {"Lambda": 3, "r": 1, "t": 1, "L": 2, "b": 0}
    candidates, array = printed.delta_candidates(**at), _counted("thm2", **at)
    return (
        f"At {assignments(at)}, the argmin is over {len(candidates)} values. Taking every item "
        f"gives an array with g = {array.g} and F = {array.F}.",
        not candidates and array.g == array.K,
    )


@_entry(
    10,
    "Theorem 3",
    "g = KM/N + L for any L above the threshold",
    "g would pass K beyond L = C(Λ − t, r). Only that many antennas are used.",
)
def _too_many_antennas() -> Witness:
    at = {"Lambda": 6, "r": 2, "t": 2, "L": 7}
    theirs, array = evaluate("thm3", **at).t_users + at["L"], _counted("thm3", **at)
    return (
        f"At {assignments(at)}, print gives g = {theirs} with K = {array.K}. The array has "
        f"g = {array.g} and F = {array.F}, and needs L = {array.least_L}.",
        theirs > array.K == array.g,
    )


@_entry(11, "Corollary 2, second case", "S without the factor Δ₄", "Multiply S by Δ₄.")
def _corollary_2_S() -> Witness:
    return _differs("cor2", "S", printed.corollary_2_S, Lambda=9, r=2, t=3, L=10)


@_entry(
    12,
    "Theorem 5, Corollary 4",
    "Any Λ′ with C(Λ′ − t, r) ≤ L, and C(Λ′, r) = φ",
    "It needs t + r ≤ Λ′ ≤ Λ. The condition on φ is not needed.",
)
def _lambda_prime() -> Witness:
    at = {"Lambda": 9, "r": 3, "t": 2, "L": 4}
    F, array = (
        printed.corollary_4_F(9, 3, 2, Lambda_prime=4),
        _counted("thm5", **at, Lambda_prime=6),
    )
    phi = evaluate("thm1", **at).g
    return (
        f"At {assignments(at)}, print allows Λ′ = 4 and gives F = {F}. At Λ′ = 6 the array is "
        f"valid with g = {array.g}, though the knapsack's optimum φ is {phi}.",
        F == 0 and array.g != phi,
    )


@_entry(13, "Lemma 5", "π without the factor ℓ", "Each term has ℓq/p, as the appendices use it.")
def _lemma_5() -> Witness:
    at = {"Lambda": 9, "r": 2, "t": 3, "L": 10}
    working = explain(evaluate("thm2", **at, b=0))
    theirs = printed.lemma_5_pi(9, 2, 3, 0, tuple(as_integer(q) for _, q in working.items))
    ours, copies = working.parts["pi"], Fraction(_counted("thm2", **at, b=0).F, comb(9, 3))
    return (
        f"At {assignments(at)}, print gives π = {theirs}. The right form gives {ours}, and the "
        f"array has {copies} copies of U.",
        theirs != ours == copies,
    )


@_entry(
    14,
    "Section III-B, F of Corollary 3",
    "gcd(C(Λ − t − r, b), L)",
    "gcd(C(Λ − t − r + b, b), L), as the corollary has it",
)
def _corollary_3_F() -> Witness:
    return _differs("cor3", "F", printed.section_3b_F, Lambda=8, r=3, t=3, L=2, b=2)


@_entry(
    15,
    "Section III-B",
    "F of YWCC over F of Corollary 2 is 2^Θ(Λ^(r−1) log Λ).",
    "True for m = 1, where log₂ of the ratio over Λ^(r−1)·log₂Λ tends to t/(r − 1)!. "
    "It can be false for the best m.",
)
def _theta() -> Witness:
    one, best = ywcc_ratio(2, 1, m=1), ywcc_ratio(2, 1)
    even = " or ".join(str(ratio) for ratio in for_even_values(best))
    at = {"Lambda": 10, "r": 2, "t": 1, "L": 15}
    theirs, ours = _counted("ywcc", **at, m=9), _counted("cor2", **at)
    return (
        f"At r = 2, t = 1, the limit is {one.limit} for m = 1, but for the best m and even Λ the "
        f"ratio is {even}. At Λ = 10, L = 15, m = 9, the arrays have F = {theirs.F} and {ours.F}.",
        one.limit == ywcc_limit(2, 1)
        and ywcc_ratio(4, 5, m=1).limit == ywcc_limit(4, 5)
        and best.verdict == "fails"
        and theirs.F < ours.F,
    )


@_entry(
    16,
    "Section III-B, WCC",
    "For r ≥ t, Corollary 3 raises F by less than a factor L·C(r, b).",
    "By at most that factor, as the inequality above it has.",
)
def _at_most() -> Witness:
    at = {"Lambda": 8, "r": 3, "t": 3, "L": 1}
    ours, theirs, factor = evaluate("cor3", **at, b=2).F, evaluate("wcc", **at).F, comb(3, 2)
    return (
        f"At {assignments(at)}, b = 2, F is {ours} against {theirs}, and L·C(r, b) = {factor}.",
        ours == factor * theirs,
    )


def _in_figure_4(quantity: str, claim: str) -> Ratio:
    """A claim as t grows, at r = 3, b = 2 and L = 2, where Λ = 2(t + r − b)."""
    return one_ratio(quantity, 1, "t", claim, r=3, L=2, Lambda="2(t + 1)")


def _rates(*found: Ratio) -> str:
    """The leading terms, of which there may be one for each residue class."""
    terms = [each.leading for ratio in found for each in ratio.classes if each.leading is not None]
    return " or ".join(dict.fromkeys(map(readable, terms))) or "what could not be derived"


def _curves(number: int) -> dict[int, dict[str, Number]]:
    """For each t of a figure, what it plots for each scheme that applies."""
    drawn = figure(number)
    return {
        as_integer(point.parameters["t"]): {
            row.scheme: getattr(row.result, drawn.quantity) for row in point.rows if row.result
        }
        for point in drawn.points
    }


@_entry(
    17,
    "Section III-C, Figure 2",
    "Theorem 1 and Corollary 1 have lower F than YWCC and NPR.",
    "True of Corollary 1. For Theorem 1, not at every memory ratio.",
)
def _figure_2() -> Witness:
    both = {t: F for t, F in _curves(2).items() if "ywcc" in F}
    t, F = next((t, F) for t, F in both.items() if F["thm1"] > min(F["ywcc"], F["npr"]))
    return (
        f"At Λ = 9, r = 2, t = {t}, L = 2, Theorem 1's least F at its optimum is {F['thm1']}. "
        f"YWCC has {F['ywcc']} and NPR has {F['npr']}.",
        all(F["thm2"] < min(F["ywcc"], F["npr"]) for F in both.values()),
    )


@_entry(
    18,
    "Section III-C, Figure 3",
    "Corollary 1 has a substantially higher sum-DoF than WCC.",
    "From t = 2 on. At the smallest memory ratio they are equal.",
)
def _figure_3() -> Witness:
    first, *others = (g for g in _curves(3).values() if "wcc" in g)
    return (
        f"At Λ = 9, r = 2, t = 1, L = 2, they have g = {first['thm2']} and {first['wcc']}.",
        first["thm2"] == first["wcc"] and all(g["thm2"] > g["wcc"] for g in others),
    )


@_entry(
    19,
    "Section III-C, Figure 4",
    "Corollary 3 has far lower F than YWCC and NPR, and close to WCC's.",
    "At L = 2: lower than YWCC and NPR from t = 3 on, and close to WCC only for small t. "
    "It grows as 4^t/√t, and WCC's as t³.",
)
def _figure_4() -> Witness:
    F = _curves(4)
    ours, wcc = _in_figure_4("cor3.F", "4^t/sqrt(t)"), _in_figure_4("wcc.F", "t^3")
    lower = [_in_figure_4("cor3.F", f"< {other}.F") for other in ("ywcc", "npr")]
    start = max(each.holds_from or 0 for each in lower)
    return (
        f"At r = 3, b = 2, L = 2, t = 2, F is {F[2]['thm4']} against YWCC's {F[2]['ywcc']}. "
        f"It is below YWCC's and NPR's for all large t, and from t = {start} as far as "
        f"t = {min(each.checked_to or 0 for each in lower)} was checked. "
        f"As t grows it is asymptotic to {_rates(ours)}, and WCC's to {_rates(wcc)}. "
        f"At t = 12 they are {F[12]['thm4']} and {F[12]['wcc']}.",
        F[2]["thm4"] > F[2]["ywcc"]
        and start == 3
        and all(each.holds_from for each in lower)
        and ours.verdict == wcc.verdict == "holds",
    )


@_entry(
    20,
    "Section III-C, Figure 5",
    "Corollary 3 has only a slight loss in sum-DoF against YWCC and NPR.",
    "Only for small t. With L fixed its g grows as t, and theirs as t³.",
)
def _figure_5() -> Witness:
    g = _curves(5)
    ours = _in_figure_4("cor3.g", "t")
    theirs = [_in_figure_4(f"{other}.g", "t^3") for other in ("ywcc", "npr")]
    return (
        f"At r = 3, b = 2, L = 2, g is {g[2]['thm4']} against {g[2]['ywcc']} at t = 2, "
        f"and {g[12]['thm4']} against {g[12]['ywcc']} at t = 12. "
        f"As t grows it is asymptotic to {_rates(ours)}, and theirs to {_rates(*theirs)}.",
        all(each.verdict == "holds" for each in (ours, *theirs)),
    )


@_entry(
    21,
    "Example 1",
    "User 1 subtracts its two cached packets from its signal.",
    "It subtracts them with their gains, 1.75 and −0.75.",
)
def _example_1() -> Witness:
    H = [[x, 1] for x in (1, 2, 4, 8)]
    gains = [sum(map(mul, H[0], v)) for v in precoders(H[2:])]
    return (
        f"With the example's H, the gains are {gains[0]} and {gains[1]}.",
        gains == [Fraction("1.75"), Fraction("-0.75")],
    )


@_entry(
    22,
    "Section III-C, Figure 2",
    "Corollary 1 has a higher sum-DoF than WCC while retaining linear subpacketization.",
    "Its F is a multiple of C(Λ, t), which for t > r outgrows K = C(Λ, r) as Λ grows. "
    "It is near K in the figure only because Λ = 9 is small.",
)
def _not_linear() -> Witness:
    fixed = {"r": 2, "t": 3, "L": 2}
    ours = one_ratio("cor1.F", "cor1.K", "Lambda", "Lambda", log=False, **fixed)
    small, large = (evaluate("cor1", Lambda=Lambda, **fixed) for Lambda in (9, 90))
    return (
        f"At {assignments(fixed)}, F/K is asymptotic to {_rates(ours)} as Λ grows. "
        f"At Λ = 9, F = {small.F} and K = {small.K}. At Λ = 90, F = {large.F} and K = {large.K}.",
        ours.verdict == "holds",
    )
