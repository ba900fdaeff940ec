"""A family and the schemes beside it are on one system, and each column has one meaning."""

import pytest

from mamiso import (
    InputError,
    audit,
    claim,
    crosscheck,
    evaluate,
    load_scheme,
    ratio,
    register,
    search,
)
from mamiso.compare import compare

COPIES = """
name = "copies"
parameters = ["n", "k", "m"]
conditions = ["k < n"]
K = "n*m"
L = "m"
F = "C(n, k)"
Z = "C(n - 1, k - 1)"
S = "C(n, k + 1)"
"""


def systems(comparison):
    return [{(x.result.K, x.result.t_users, x.result.L) for x in p.rows} for p in comparison]


def test_a_setting_of_the_family_reaches_the_system():
    assert systems(compare("partition(L=2),ywcc", m=3, q=2, z=1)) == [{(16, 8, 2)}]
    assert systems(compare("partition(q=3),mn", m="1..2", z=1)) == [{(6, 2, 1)}, {(9, 3, 1)}]
    assert claim("partition(q=2).K = mn.K", z=1, L=1).points == 12
    assert ratio("partition(L=2,q=2).K", "ywcc.K", grow="m", z=1).classes[0].ratio == 1
    assert ratio("partition(q=3).K", "partition(q=2).K", grow="m", z=1).classes[0].ratio * 2 == 3


@pytest.mark.parametrize(
    "schemes", ["partition(q=2),mn", "partition(groups=2),mn", "partition,partition(q=2)"]
)
def test_no_two_systems_are_compared(schemes):
    with pytest.raises(InputError, match="system"):
        compare(schemes, m=3, q=3, z=1)


def test_a_variant_has_its_own_antennas_and_no_more_than_the_system(mamiso):
    words = "compare K=12 t=4 L=2 --schemes ywcc(L=1),ywcc(L=4),npr --columns L,bound --format csv"
    assert mamiso(words).out.split() == [
        "scheme,L,bound",
        "ywcc(L=1),1,5",
        "ywcc(L=4),,",
        "npr,2,6",
    ]
    assert [x["bound"] for x in compare("ywcc(L=1),npr", K=12, t=4, L=2).records()] == [5, 6]


def test_records_keep_a_family_s_parameter_apart_from_a_choice_of_that_name():
    rows = compare("partition,ywcc", m=[3, 4], q=2, z=1, L=2).records()
    assert [(x["m"], x["own_m"]) for x in rows if x["scheme"] == "ywcc"] == [(3, 2), (4, 2)]


def test_an_L_that_is_a_formula_is_not_swept(saved):
    wrong = load_scheme(saved(COPIES + 'g = "m*(k + 1) - floor(m/4)"'))
    assert audit(wrong).failures["count"].parameters["m"] == 4


def test_M_over_N_is_the_memory_ratio_beside_a_family_s_m_and_n(saved):
    register(load_scheme(saved(COPIES)))
    found = claim("M/N = k/n and copies.g = KM/N + L", n="4..6", k=2)
    assert found and found.points == 18 and not found.notes
    assert ratio("copies.K", "ywcc.K", grow="n", k=2, m=2).classes[0].ratio == 1


def test_a_node_cannot_store_more_than_a_user_reads(saved):
    assert "memory" in audit(load_scheme(saved(COPIES + 'node_memory_ratio = "2"'))).failures


def test_a_ring_is_not_offered_for_the_paper_s_network(root):
    ring = load_scheme(root / "examples/wrap-around.toml")
    found = search(Lambda=6, r=2, L=1, schemes=[ring])
    assert not found.results and any("left out" in note for note in found.notes)
    assert search(K=15, L=1, schemes=[ring]).results


def test_groups_are_not_dropped_in_silence():
    notes = compare("thm2,mn", Lambda=8, r=1, t=2, L=1, groups=2).notes
    assert any("groups does not apply to Theorem 2" in note for note in notes)


def test_a_run_is_true_only_if_every_array_agrees():
    assert crosscheck("mn", builder=lambda: [[None, 1], [1, None]], K=2, t=1)
    assert not crosscheck("mn", builder=lambda: [[None, 1], [1, None]], K="2..3", t=1)


def test_a_claim_without_a_value_is_undecided():
    assert claim("mn.F/(K - 5) < 100", K="3..7", t=1).verdict == "undecided"
    assert claim("sqrt(mn.F)^2 = mn.F", K=5, t=2).verdict == "undecided"
    assert claim(r"mn.S/F \le mn.F² \cdot3", K=5, t=2)


def test_null_in_json_is_a_star(mamiso):
    assert mamiso("verify - --scheme mn K=2 t=1", "[[null, 0], [0, null]]").status == 0


def test_settings_count_in_telling_whose_parameters_these_are(root):
    register(load_scheme(root / "examples/wrap-around.toml"))
    assert systems(compare("wrap(r=2),wcc", K=12, t=2, L=2)) == [{(12, 4, 2)}]
    assert systems(compare("partition(m=3,q=2,z=1,L=2),ywcc")) == [{(16, 8, 2)}]
    assert systems(compare("partition(q=2),mn", m=3, q=2, z=1)) == [{(8, 4, 1)}]
    with pytest.raises(InputError, match="needs a value for L"):
        compare("partition(L=2),ywcc", K=16, memory_ratio="1/2")


def test_a_name_on_which_variants_differ_has_no_value():
    found = claim("partition(L=2).g = 2*partition(L=1).g", m="1..3", q=2, z=1)
    assert found and found.points == 3 and "L" not in found.typed
    assert claim("partition(m=m+1).K < partition(m=m+2).K", q=2, z=1, L=1).points == 12
    with pytest.raises(InputError, match="needs L"):
        claim("partition(L=2).g = L*partition(L=1).g", m="1..3", q=2, z=1)


def test_of_several_members_on_a_system_the_best_is_shown():
    members = [
        x.rows[0].result for x in compare("subsets", n="2..10", a="1..n", b="1..n", c="0..n")
    ]
    by_ratio = {}
    for x in (x for x in members if x and x.K == 10):
        by_ratio.setdefault(x.memory_ratio, set()).add((-x.g, x.F))
    assert any(len({g for g, _ in pairs}) > 1 for pairs in by_ratio.values())
    for share, pairs in by_ratio.items():
        found = evaluate("subsets", K=10, memory_ratio=share)
        assert (-found.g, found.F) == min(pairs)


def test_among_all_schemes_the_column_C_is_still_Lambda(mamiso):
    words = "compare C=5 r=2 t=1 L=1 --schemes all --columns C,K --format csv"
    assert mamiso(words).out.split() == ["Lambda,K", "5,10"]
