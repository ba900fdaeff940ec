from mamiso.compare.paper.balanced import balanced_table
from mamiso.render.formats import named
from mamiso.render.views import balanced


def test_the_rows():
    document = balanced.table(balanced_table())
    lines = "".join(named("table").write(document)).split("\n")
    assert [" ".join(line.split()) for line in lines[5:11]] == [
        "6 2 2 5 15 14 105 YWCC 140 105 1 yes",
        "7 2 2 7 21 18 189 NPR 23940 63 3 yes",
        "7 2 3 5 21 20 280 YWCC 420 70 4 yes",
        "8 3 2 19 56 55 924 NPR 3080 308 3 yes",
        "9 2 3 10 36 31 31248 YWCC 24552 2604 12 yes",
        "13 2 5 16 78 66 849420 NPR 107666559 28314 30 no",
    ]
    assert max(map(len, lines)) <= 80


def test_the_data():
    rows = balanced_table()
    assert all(x.g == x.bound == row.columns["g"] for row in rows for x in row.results.values())
    head, *_, last = "".join(named("csv").write(balanced.table(rows))).split()
    assert dict(zip(head.split(","), last.split(","))).items() >= {
        ("F_cor2", "849420"),
        ("F_best_of_table1", "107666559"),
        ("F_balanced", "28314"),
        ("gain", "30"),
        ("least_F", "1287"),
    }
