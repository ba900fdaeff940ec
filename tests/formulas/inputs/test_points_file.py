"""--points, however a spreadsheet saved the file."""

import pytest

from mamiso.compare import compare
from mamiso.compare.paper import printed

PLAIN = "K,M/N,L\n10,0.6,2\n15,0.4,3\n"
FORMS = {
    "semicolons and decimal commas": PLAIN.replace(",", ";").replace(".", ","),
    "tabs": PLAIN.replace(",", "\t"),
    "quoted": '"K","M/N","L"\r\n"10","0,6","2"\r\n"15","0,4","3"\r\n',
    "separator line": "sep=;\n" + PLAIN.replace(",", ";"),
    "empty edges": ",,,,\n,K,M/N,L,\n,10,0.6,2,\n,,,,\n,15,0.4,3,\n",
    "floats and percent": " k , gamma , L \n10.0, 60%, 2.0\n1.5E+01, 40.0 %, 3\n",
    "M and N": "K,M,N,L\n10,9,15,2\n15,6,15,3",
    "comment": "# mine\n" + PLAIN,
}


def points(tmp_path, text, encoding="utf-8", **shared):
    (tmp_path / "p.csv").write_bytes(text.encode(encoding))
    return compare("npr", points=tmp_path / "p.csv", **shared)


def values(comparison):
    return [tuple(point.parameters[name] for name in ("K", "t", "L")) for point in comparison]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_forms(tmp_path, form, encoding):
    found = points(tmp_path, FORMS[form], encoding)
    assert (values(found), found.notes) == ([(10, 6, 2), (15, 6, 3)], [])


def test_a_title_is_set_aside_with_a_note(tmp_path):
    found = points(tmp_path, "My networks\n" + PLAIN)
    assert found.count == 2 and "Line 1" in found.notes[0]


def test_another_column_is_set_aside_with_a_note(tmp_path):
    found = points(tmp_path, "K,Remarks,t,L\n8,from [3],2,1\n")
    assert values(found) == [(8, 2, 1)] and "'Remarks'" in found.notes[0]


def test_words_are_shared_and_may_sweep(tmp_path):
    found = points(tmp_path, "K\n8\n12\n", t="K/4", L="1,2")
    assert values(found) == [(8, 2, 1), (8, 2, 2), (12, 3, 1), (12, 3, 2)]


def test_one_decimal_is_one_fraction_in_all_rows(refused, tmp_path):
    (tmp_path / "p.csv").write_text("K,M/N\n100,0.33\n99,0.33\n")
    refused("eval mn --points p.csv", "p.csv: line 3: No t gives M/N = 0.33")
    refused("eval mn --points p.csv", "In another row, 0.33 is exactly 33/100.")


def test_table_2s_networks(mamiso):
    rows = mamiso("eval cor2 --points examples/table2.csv --format json").json
    in_print = dict.fromkeys(int(row.F) for row in printed.TABLE_2[1::2])
    assert [row["F"] for row in rows] == list(in_print)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("8,2,1\n9,3,1\n", "needs a header"),
        ("K,t,L\n", "no row below"),
        ("Lamda,r,t,L\n8,2,1,1\n", "line 1: Unknown parameter 'Lamda'. Did you mean Lambda?"),
        ("K,t,L\n8,2,1\n#N/A,2,1\n", "line 3: K: '#N/A' is not a value"),
        ("K,t,t\n8,2,1\n", "t heads two columns"),
        ("K,t,L\n8,2,1,4\n", "line 2: '4' stands in column 4"),
        ("K,t,L\n8,2,1\n9,3\n", "line 3: The system needs a value for L"),
        ("K,t,L\n8,2,1\n9,x,1\n", "line 3: t: Unknown parameter 'x'"),
        ('K,t,L\n"1,000",2,1\n', "ambiguous"),
        ("K;t;L\n1.000;2;1\n", "ambiguous"),
        ("K,M/N,L\n12,12-Jul,1\n", "is a date"),
        ("K,M/N,L\n12,7/12/2026,1\n", "is a date"),
        ("K,t,L\n1.23457E+15,2,1\n", "has rounded"),
        ("K,t,L\n8,1..3,1\n", "one value"),
    ],
)
def test_refusals(refused, tmp_path, text, cause):
    (tmp_path / "p.csv").write_text(text)
    refused("compare --points p.csv", cause)


def test_a_word_may_not_repeat_a_column(refused):
    refused("compare --points examples/table2.csv L=2", "L heads a column")
    refused("compare --points examples/table2.csv l=2", "L is given twice")
