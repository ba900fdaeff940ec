from mamiso.compare.asymptotics.verdicts.verdict import answer


def test_a_sweep_counts_every_value_even_one_that_is_passed_over():
    calls = []
    found = answer("mn.F", 1, {"t": "0..2"}, grow="K", progress=lambda *call: calls.append(call))
    assert len(found) == 2 and calls == [(1, 3), (2, 3), (3, 3)]
