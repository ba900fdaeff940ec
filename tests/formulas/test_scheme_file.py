"""Users' own schemes, and the audit."""

import random

import pytest

from mamiso.compare import audit, compare, ratio, search
from mamiso.formulas import InputError, Scheme, evaluate, load_scheme, register, symbolic

YWCC = """
version = 1
name = "groups"
parameters = ["K", "t", "L", "m"]
conditions = ["t + L <= K", "m | K and m | t"]
g = "t + L"
F = "cases(m < L, (t + L)/α, 1) * rows"
Z = "F * t / K"
S = "((t + m)/alpha if m < L else 1) * C(K/m, t/m + 1)"
[choices]
m = "1..L"
[parts]
rows = "binomial(K/m, t/m)"
alpha = "gcd(m, L - m)"
"""
THRESHOLD = """
name = "threshold"
parameters = ["Λ", "r", "t", "L"]
conditions = ["Lambda >= 2r + t", "L = C(Lambda - t, r) - C(Lambda - t - r, r)"]
g = "K - C(Lambda - t - r, r)"
F = "pi * C(Lambda, t)"
Z = "pi * (C(Lambda, t) - C(Lambda - r, t))"
S = "mu * C(Lambda, t + r)"
[parts]
pi = "mu * sum(C(r, i) * C(Lambda - t - r, i) / C(t + i, t), i, 0, r - 1)"
mu = "lcm_over(C(t + j - 1, t), j, 1, r)"
"""


def test_files_can_say_what_the_built_ins_do(saved):
    for text, twin, grid in (
        (YWCC, "ywcc", {"K": "2..14", "t": "1..K", "L": "1..K"}),
        (THRESHOLD, "thm3", {"Lambda": "6..10", "r": "1..3", "t": "1..3", "L": "threshold"}),
    ):
        scheme = load_scheme(saved(text))
        for point in compare([scheme, twin], **grid):
            ours, theirs = (
                row.result and [getattr(row.result, q) for q in "gKFZS"] for row in point.rows
            )
            assert ours == theirs
        assert audit(scheme).passed
    assert symbolic(scheme).F.subs({"Lambda": 6, "r": 2, "t": 2}) == 105


def test_a_file_takes_part_in_every_command(mamiso, saved):
    saved(YWCC)
    both = "--with s.toml --with examples/mine.toml --format json"
    assert mamiso(f"eval mine K=15 t=9 L=5 {both}").json["F"] == 210
    assert mamiso(f"eval groups Lambda=6 r=2 t=2 L=5 {both}").json["parameters"]["m"] == 3
    assert mamiso(f"eval groups K=15 t=9 L=5 m=1 {both}").json["F"] == 70070
    assert mamiso(f"eval mine K=10^30 t=10^20 L=5 {both}").json["log10_F"] > 1e20
    assert mamiso(f"formula groups {both}").json["parts"]["alpha"] == "gcd(m, L - m)"
    assert [row["scheme"] for row in mamiso(f"compare K=15 t=9 L=5 {both}").json][-2:] == [
        "groups",
        "mine",
    ]
    assert "groups" in {row["scheme"] for row in mamiso(f"search K=12 L=..3 M/N=..1/2 {both}").json}
    assert mamiso(f"ratio groups.F ywcc.F --grow K t=6 L=3 --claim 1 {both}").json["limit"] == "1"


def test_a_scheme_in_python():
    def formula(A, *, K, t, L):
        return t + 1, A.binomial(K, t), A.binomial(K - 1, t - 1), A.binomial(K, t + 1)

    register(Scheme(name="twin", parameters=["K", "t", "L"], formula=formula))
    assert evaluate("twin", K=5, t=3, L=1).F == 10 == symbolic("twin", K=5).F.subs("t", 3)
    assert ratio("twin.F", "mn.F", grow="K", t=2, L=1, claim="1").limit == 1
    assert "twin" in {x.scheme for x in search(K=5, L=1).results}
    assert audit("twin").passed


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_editors_save_them(saved, mine, encoding):
    text = ("# für später\n" + mine).replace("\n", "\r\n")
    assert evaluate(load_scheme(saved(text, encoding)), K=15, t=9, L=5).F == 210


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('g = "t + L"', 'g = "t + M"', "s.toml: g: Unknown name 'M'"),
        ('g = "t + L"', "g = t + L", "line 4"),
        ('g = "t + L"', "g = 1.5", "g: write this in quotes"),
        ('g = "t + L"', 'g = "g + 1"', "circular"),
        ('g = "t + L"', "g = \"__import__('os')\"", "s.toml: g: Cannot read"),
        ('g = "t + L"', 'g = "1/(K - 15)"', "s.toml: g: Division by zero"),
        ('g = "t + L"', 'g = "sum(i, i, 1, K^K)"', "s.toml: g: The calculation passes the limit"),
        ('F = "(t + L) *', 'F = "1/4 *', "F = 15/4 is not an exact whole number"),
        ("binomial(K, t", "binomal(K, t", "Did you mean binomial?"),
        ("conditions", "condition", "Did you mean conditions?"),
        ("t + L <= K", "t + L", "conditions, item 1"),
        ("t + L <= K", "1/(K - 15) > 0", "s.toml: conditions"),
        ('"K", "t"', '"n", "t"', "A family must give K"),
        ('"L"]', '"L"]\nK = "t"', "K: it is a parameter"),
        ('"mine"', '"npr"', "built-in"),
        ("name =", "version = 2\nname =", "version"),
        ('S = "', '[parts]\nS = "', "above the first"),
    ],
)
def test_errors_name_the_file_the_key_and_the_cause(refused, saved, mine, old, new, cause):
    saved(mine.replace(old, new, 1))
    refused("eval mine K=15 t=9 L=5 --with s.toml", cause)
    refused("eval mine K=15 t=9 L=5 --with s.toml", "s.toml")


def test_impossible_values_are_flagged(mamiso):
    outcome = mamiso("eval npr-printed K=15 t=9 L=5 --with examples/npr-as-printed.toml")
    assert "No array has these values" in outcome.out


def test_any_file_gives_a_scheme_or_a_clean_error(saved):
    rng, values = random.Random(8), 0
    pieces = [*"\"'[]{}=.,\n#\\()^*-0K", "[parts]", "9^9^9", "true", "1979-05-27", "..", "\x1b"]
    for _ in range(1500):
        text = rng.choice([YWCC, THRESHOLD])
        for _ in range(rng.randint(1, 2)):
            start = rng.randrange(len(text))
            text = (
                text[:start] + rng.choice(["", *pieces]) + text[start + rng.choice([0, 1, 2, 9]) :]
            )
        try:
            scheme = load_scheme(saved(text))
            assert evaluate(scheme, Lambda=6, r=2, t=2, L=5).K == 15
            values += 1
            symbolic(scheme)
        except InputError:
            continue
    assert values > 20


@pytest.mark.parametrize(
    "paste",
    [
        lambda text: text.replace(" ", "\xa0"),
        lambda text: f"```toml\n{text}```\n",
    ],
)
def test_pasted_files(saved, mine, paste):
    assert evaluate(load_scheme(saved(paste(mine))), K=15, t=9, L=5).F == 210


def test_prose_round_a_fence_is_named(refused, saved, mine):
    saved(f"Here it is:\n```toml\n{mine}```\n")
    refused("audit s.toml", "Markdown fence")


@pytest.mark.parametrize("name", ["cyclic", "balanced3", "Co2", "all"])
def test_a_new_name_gives_way_to_a_users_scheme(mamiso, saved, mine, name):
    saved(mine.replace("mine", name))
    words = "K=15 t=9 L=5 --with s.toml --format json"
    assert mamiso(f"eval {name} {words}").json["F"] == 210
    assert [row["F"] for row in mamiso(f"compare --schemes {name} {words}").json] == [210]
    assert mamiso(f"compare {words}").json[-1]["scheme"] == name


MN = 'name = "x"\nparameters = ["K", "t", "L"]\nconditions = ["L = 1"]\nF = "C(K, t)"\n'
STATED = {
    "Z": "C(K - 1, t - 1)",
    "memory_ratio": "t/K",
    "S": "C(K, t + 1)",
    "delivery_time": "K(1 - memory_ratio)/(t + 1)",
    "g": "t + 1",
}


def stating(keys, **changed):
    return MN + "".join(f'{key} = "{(STATED | changed)[key]}"\n' for key in keys.split())


@pytest.mark.parametrize("memory", ["Z", "memory_ratio", "Z memory_ratio"])
@pytest.mark.parametrize("delivery", ["g", "delivery_time", "g delivery_time", "S delivery_time"])
def test_a_file_states_what_its_paper_states(saved, memory, delivery):
    scheme = load_scheme(saved(stating(f"{memory} {delivery}")))
    found = evaluate(scheme, K=10, t=4, groups=2)
    assert (found.g, found.F, found.Z, found.S, found.notes) == (3, 10, 4, 20, ())
    assert audit(scheme, K=5).passed


def test_what_is_stated_twice_is_audited(saved, mamiso):
    everything = " ".join(STATED)
    proofs = audit(saved(stating(everything)), prove=True).proofs
    assert proofs["time"].proved and proofs["memory"].proved
    for key, check in (("memory_ratio", "memory"), ("delivery_time", "time")):
        path = saved(stating(everything, **{key: f"{STATED[key]} + floor(t/30)"}))
        assert audit(path, K=8).passed and check in audit(path, K=31).failures
        assert f"but {key} = " in " ".join(evaluate(load_scheme(path), K=31, t=30).notes)
        assert check in audit(path, prove=True).failures
    assert "S/F is the stated delivery time. Smallest" in mamiso(f"audit {path} K=31").words
    assert "count" in audit(saved(stating("Z g delivery_time", g="t"))).failures


def test_a_part_may_still_be_called_delivery_time(saved):
    text = stating("Z S", S="delivery_time") + '[parts]\ndelivery_time = "C(K, t + 1)"'
    assert evaluate(load_scheme(saved(text)), K=5, t=2).S == 10
    with pytest.raises(InputError, match="In place of S, you may give delivery_time or g"):
        load_scheme(saved(stating("Z")))
