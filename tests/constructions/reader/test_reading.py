"""Arrays as people have them."""

import io
import random

import pytest

from mamiso.compare import construct
from mamiso.constructions import check, read_array
from mamiso.formulas import InputError

CELLS = [[0, 0, 1, 1], [0, 2, 0, 2], [2, 0, 2, 0], [1, 1, 0, 0]]
CSV = "*,*,1,1\n*,2,*,2\n2,*,2,*\n1,1,*,*\n"
ROWS = CSV.split()
BODY = CSV.replace(",", " & ").replace("\n", " \\\\\n")
NUMERIC = CSV.replace("*", "0")


def labelled(header, label, separator=",", end="\n"):
    lines = [header, *(label.format(n=n, row=row) for n, row in enumerate(ROWS, 1))]
    return "".join(line.replace(",", separator) + end for line in lines if line)


FORMS = {
    "semicolons": CSV.replace(",", ";"),
    "tabs": CSV.replace(",", "\t"),
    "spaces": "  " + CSV.replace(",", "   "),
    "padded": CSV.replace(",", " , ").replace("\n", "\r\n"),
    "old mac": CSV.replace("\n", "\r"),
    "quoted": "\n".join(",".join(f'"{c}"' for c in row.split(",")) for row in ROWS),
    "trailing commas": CSV.replace("\n", ",\n"),
    "asterisk operator": CSV.replace("*", "∗"),
    "black star": CSV.replace("*", "★"),
    "floats": CSV.replace("1", "1.0").replace("2", "2.000000e+00"),
    "decimal commas": CSV.replace(",", ";").replace("1", "1,0"),
    "title": "A 4-(2,4,4,2,2) MAPDA\n\n" + CSV.replace("\n", "\n,,,\n\n"),
    "padded title": "My array,,,\n" + CSV,
    "title of four words": "Table 3 my array\n" + CSV.replace(",", " "),
    "title with brackets": "Example 1 of [4]\n" + CSV,
    "title with a star": "Array, where * is cached\n" + CSV.replace(",", " "),
    "excel separator": "sep=;\n" + CSV.replace(",", ";"),
    "comment": "# K = 4, F = 4\n" + CSV,
    "text header": labelled("u1,u2,u3,u4", "{row}"),
    "text row labels": labelled("", "f{n},{row}"),
    "text labels": "Title\n" + labelled("row,u1,u2,u3,u4", "f{n},{row}"),
    "text header, numbered rows": labelled("row,u1,u2,u3,u4", "{n},{row}"),
    "empty corner": labelled(",1,2,3,4", "{n},{row}"),
    "pandas": labelled(",0,1,2,3", "{n},{row}"),
    "missing corner": labelled("1,2,3,4", "{n},{row}", " "),
    "corner on the right": labelled("12,13,14,23,T", "{row},{n}"),
    "markdown": "| a | b | c | d |\n|---|:-:|---|---|\n" + labelled("", "| {row} |", " | "),
    "markdown numbers": "|1|2|3|4|\n|--|--|--|--|\n" + labelled("", "|{row}|", "|"),
    "pmatrix": "$$P=\\begin{pmatrix}\n" + BODY.replace("*", r"\ast") + "\\end{pmatrix}$$",
    "array": "\\left(\\begin{array}{*{2}{c}|cc}" + BODY.replace("*", r"{\star}") + "\\end{array}",
    "bare rows": BODY,
    "dressed": "\\begin{bmatrix} % note & more\n"
    + BODY.replace("1", r"\textcolor{red}{\mathbf{1}}").replace("\\\\\n", "\\\\[2pt]\n")
    + "\\end{bmatrix}",
    "tabular": "\\begin{table}\\begin{tabular}{|c|c|c|c|c|}\\hline\n"
    + labelled(
        r"1,2,3,4,\slashbox{C}{$\mathcal{T}$}", "{row},{n}", " & ", " \\\\ \\hline\n"
    ).replace("*", "$*$")
    + "\\end{tabular}\\end{table}",
    "blockarray": "\\begin{blockarray}{ccccc}\n\\{1\\} & \\{2\\} & \\{3\\} & \\{4\\}\\\\\n"
    + "\\begin{block}{(cccc)c}\n"
    + labelled("", r"{row},\{{{n}\}}", " & ", " \\\\\n")
    + "\\end{block}\n\\end{blockarray}",
    "blockarray, numbers": "\\begin{blockarray}{ccccc}\n12&13&14&23 \\\\\n\\begin{block}{(cccc)c}\n"
    + labelled("", "{row},{n}", " & ", " \\\\\n")
    + "\\end{block}\n\\end{blockarray}",
    "blockarray, header only": "\\begin{blockarray}{cccc}1&2&3&4\\\\\n\\begin{block}{(cccc)}\n"
    + BODY
    + "\\end{block}\\end{blockarray}",
    "lists": "[[" + "], [".join(ROWS) + "]]",
    "python": "Q = np.array([\n" + labelled("", " [{row}],", ",").replace("*", "'*'") + "])",
    "numpy": "[[" + "]\n [".join(ROWS).replace(",", " ").replace("*", "'*'") + "]]",
    "mathematica": "{{" + "}, {".join(ROWS) + "}}",
    "matlab": "[" + "; ".join(ROWS).replace(",", " ") + "]",
    "json version 1": '{"version": 1, "rows": ["1"], "array": [['
    + "], [".join(ROWS).replace("*", '"*"')
    + "]]}",
}


def read(text, **options):
    return read_array(io.BytesIO(text if isinstance(text, bytes) else text.encode()), **options)


@pytest.mark.parametrize("name", FORMS)
def test_forms(name):
    assert read(FORMS[name]).cells.tolist() == CELLS


@pytest.mark.parametrize(
    "encoding",
    ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "gbk", "cp932", "big5", "cp949"],
)
def test_encodings(encoding):
    assert read(CSV.replace("*", "★").encode(encoding)).cells.tolist() == CELLS


def test_a_title_in_a_legacy_code_page():
    for title, page in (("Größe", "cp1252"), ("Таблица", "cp1251")):
        assert read(f"{title}\n{CSV}".encode(page)).cells.tolist() == CELLS


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (NUMERIC, {"star": "0"}, "--star 0"),
        (NUMERIC.replace("0", "0.0"), {"star": "0"}, "--star 0"),
        (CSV.replace("*", "-1"), {"star": "-1"}, "--star -1"),
        (CSV.replace("*", ""), {"star": ""}, "--star ''"),
        (labelled("1,2,3,4", "{row}"), {"header": True}, "--header"),
        (labelled("", "{n},{row}"), {"row_labels": "left"}, "--row-labels left"),
        (labelled("", "{row},{n}"), {"row_labels": "right"}, "--row-labels right"),
        (labelled("0,1,2,3,4", "{n},{row}"), {"header": True, "row_labels": "left"}, "--header"),
    ],
)
def test_what_is_ambiguous_names_the_flag(text, options, cause):
    with pytest.raises(InputError, match=cause):
        read(text)
    assert read(text, **options).cells.tolist() == CELLS


def test_labels_from_0_where_0_is_the_star():
    assert (
        read(labelled(",0,1,2,3", "{n},{row}").replace("*", "0"), star="0").cells.tolist() == CELLS
    )
    indexed = "".join(f"{n},{row}\n" for n, row in enumerate(NUMERIC.split()))
    assert read(",0,1,2,3\n" + indexed, star="0").cells.tolist() == CELLS
    for text, flag in (("0,1,2,3\n" + NUMERIC, "--header"), (indexed, "--row-labels")):
        with pytest.raises(InputError, match=flag):
            read(text, star="0")
    assert read("0,1,2\n1,0,3\n2,3,0", star="0").cells.shape == (3, 3)


def test_a_first_row_without_stars_can_be_data():
    assert read("1,2\n*,*\n", header=False).cells.tolist() == [[1, 2], [0, 0]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("*,1\n1,*\n2\n", "line 3 has 1 cells"),
        ("*,1\n1,*,2\n2,3,*\n", "line 1 has 2 cells"),
        ("1,2\n1,*,2\n*,3,*\n", "line 1 has 2 cells"),
        ("title\n\n*,1\n1,x\n", "line 4, column 2: 'x'"),
        ("*,x,1\n1,*,2\n2,3,*\n", "line 1, column 2"),
        ("1,x,2\n*,*,*\n", "line 1, column 2"),
        ("*,1.5\n1,*\n", "line 1, column 2"),
        ("*;1.000\n1;*\n", "ambiguous"),
        ("\\begin{pmatrix}\n* & 1 \\\\\n% c\n1 \\\\\n* & 2\\end{pmatrix}", "line 4 has"),
        ("\\begin{pmatrix}*&1\\\\1&*", "never ends"),
        (FORMS["pmatrix"] + "\n" + FORMS["pmatrix"], "second array"),
        ("[[*,1],\n[1,*],\n[2", "line 3"),
        ("[[*,1],[1,*]]\n[[*,1],[1,*]]", "line 2"),
        ('{"version": 2, "array": [["*", 1]]}', "version 1 only"),
        ("\n\n", "no array"),
        (b"PK\3\4" + bytes(range(256)), "not a text file"),
    ],
)
def test_unreadable_files(refused, text, cause):
    refused("verify -", cause, stdin=text)


def test_renumbering_is_said_and_violations_use_the_files_symbols(mamiso):
    outcome = mamiso("verify - L=1 --format json", CSV.replace("1", "0").replace("2", "70"))
    found = outcome.json
    assert (outcome.status, found["valid"], found["S"], found["least_L"]) == (1, False, 2, 2)
    assert "from 0 to 70 with gaps" in found["notes"][0]
    [violation] = found["violations"]
    assert (violation["condition"], violation["symbol"]) == ("C4", 70)
    assert violation["cells"] == [[3, 1], [3, 3]]


@pytest.mark.parametrize("form", ["table", "json", "csv", "markdown", "latex"])
@pytest.mark.parametrize(
    "words",
    [
        "thm1 Lambda=5 r=3 t=1 L=2",
        "thm5 Lambda=10 r=2 t=1 L=1",
        "ywcc K=4 t=2 L=2",
        "ywcc K=6 t=2 L=3",
        "npr K=4 t=1 L=2",
        "wcc K=5 t=2 L=2",
        "mn K=2 t=1",
    ],
)
def test_what_construct_writes_is_read_back(mamiso, words, form):
    scheme, *given = words.split()
    expected = construct(scheme, **dict(word.split("=") for word in given)).cells
    assert (
        read(mamiso(f"construct {words} --format {form}").out).cells.tolist() == expected.tolist()
    )


def test_any_bytes_give_an_array_or_a_clean_error():
    rng, arrays = random.Random(5), 0
    pieces = [*'*,;\t\n&[]{}"\\|#%-01. ★', "\\\\", "\\begin{array}{", '"array":', "1e999", "9" * 30]
    for _ in range(2000):
        data = bytearray(
            rng.choice(list(FORMS.values())).encode(rng.choice(["utf-8"] * 5 + ["utf-16"]))
        )
        for _ in range(rng.randint(1, 4)):
            start = rng.randint(0, len(data))
            new = rng.choice([rng.choice(pieces).encode(), b"", rng.randbytes(1)])
            data[start : start + rng.choice([0, 1, 1, 40])] = new
        options = rng.choice(
            [{}, {}, {"star": "0"}, {"star": ""}, {"header": True}, {"row_labels": "left"}]
        )
        try:
            assert check(read(bytes(data), **options).cells).F >= 1
            arrays += 1
        except InputError:
            continue
    assert arrays > 100


def test_sources_of_every_kind(tmp_path):
    path = tmp_path / "Q.csv"
    path.write_text(CSV, "utf-8-sig")
    with open(path, encoding="utf-8") as text, open(path, "rb") as binary:
        for source in (path, str(path), text, binary):
            assert read_array(source).cells.tolist() == CELLS
    path.write_text(CSV, "utf-16")
    with open(path, encoding="utf-8") as wrong:
        for source in (wrong, text, CSV, CELLS, None, b"Q.csv", tmp_path, "a\0b"):
            with pytest.raises(InputError):
                read_array(source)


@pytest.mark.parametrize("title", ["K=4, F=4, Z=2, S=2", "My array,,,", "g = 4, regular"])
def test_a_suggested_flag_speaks_of_the_line_that_was_named(title):
    text = f"{title}\n1,2,3,4\n{CSV}"
    with pytest.raises(InputError, match="line 2 may be column labels"):
        read(text)
    assert read(text, header=True).cells.tolist() == CELLS
    assert read(text, header=False).cells.tolist() == [[1, 2, 3, 4], *CELLS]


def test_a_labelled_row_of_empty_stars_is_no_title_or_caption():
    text = "first,,\nsecond,1,1\nthird,,\n"
    assert read(text, star="").cells.tolist() == [[0, 0], [1, 1], [0, 0]]
    assert read(text.replace("\n", "\n\n"), star="").cells.shape == (3, 2)


def test_a_first_row_under_markdowns_rule_may_be_data():
    with pytest.raises(InputError, match="line 1 may be column labels"):
        read("|1|1|2|2|\n|--|--|--|--|\n" + labelled("", "|{row}|", "|"))


def test_a_stream_past_the_limit(monkeypatch):
    monkeypatch.setattr("mamiso.constructions.reader.reading.MAX_BYTES", len(CSV) - 1)
    with pytest.raises(InputError, match="past the limit"):
        read(CSV)


def test_a_labelled_first_row_that_counts_from_0_is_data():
    assert read("f1,0,1,2\nf2,1,0,3\nf3,2,3,0", star="0").cells.shape == (3, 3)
