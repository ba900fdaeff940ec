"""Arrays pasted from programs, sessions and PDFs, and the files in samples/."""

import io
import re
import shlex
from pathlib import Path

import numpy as np
import pytest

from mamiso.compare import construct
from mamiso.constructions import check, read_array
from mamiso.formulas import InputError

SAMPLES = Path(__file__).parent / "samples"
CELLS = [[0, 0, 1, 1], [0, 2, 0, 2], [2, 0, 2, 0], [1, 1, 0, 0]]
Q = np.array(CELLS)
LIST = str(CELLS)
SPACED = "* * 1 1\n* 2 * 2\n2 * 2 *\n1 1 * *\n"
ZEROS = SPACED.replace("*", "0")
MATLAB = "[0 0 1 1; 0 2 0 2; 2 0 2 0; 1 1 0 0]"


def read(text, **options):
    return read_array(io.StringIO(text), **options)


def each_row(form, text=SPACED):
    return "".join(form.format(row=row, n=n) for n, row in enumerate(text.splitlines(), 1))


def symbols(one, two, text=SPACED):
    return text.translate(str.maketrans({"1": one, "2": two}))


def listed(one, two):
    return str([[["*", one, two][cell] for cell in row] for row in CELLS])


WITH_ZEROS = {
    "repr": repr(Q.astype(np.int8)),
    "str of floats": str(Q.astype(float)),
    "session": f">>> import numpy as np\n>>> Q.shape\n(4, 4)\n>>> Q\n{Q!r}\n>>> ",
    "typed": ">>> Q = " + LIST.replace("], ", "],\n...      ") + "\n>>> check(Q)\nTrue\n",
    "typed and printed": f">>> Q = np.array({LIST})\n>>> print(Q)\n{Q}\n",
    "ipython": f"In [7]: Q\nOut[7]: \n{Q!r}\n\nIn [8]: ",
    "ipython, continued": "In [1]: Q = " + LIST.replace("], ", "],\n   ...: "),
    "jupyter": f"Out[12]:\n{LIST}",
    "script": "import numpy as np\n# From [3], K = 4\nQ = np.array([\n"
    + "".join(f"    {row},  # row [{n}]\n" for n, row in enumerate(CELLS))
    + "], dtype=int)\nprint(Q)\n",
    "trailing commas": LIST.replace("1],", "1,],"),
    "tuples": str(tuple(map(tuple, CELLS))),
    "list of tuples": str(list(map(tuple, CELLS))),
    "list of arrays": str(list(Q.astype(np.int16))),
    "a row a line": "\n".join(map(str, CELLS)),
    "a tuple a line": "\n".join(str(tuple(row)) for row in CELLS),
    "with a title": "Example 1 of [4], a (4,4,2,2) PDA\n" + LIST,
    "rows with a title": "A (4,4,2,2) PDA from [4]\n" + "\n".join(map(str, Q)),
    "sympy": f"Matrix(\n{LIST})",
    "torch": f"tensor({LIST}, dtype=torch.int32)",
    "other JSON": f'{{"K": 4, "name": "mine",\n "Q": {LIST}}}',
    "C": "int Q[4][4] = " + LIST.translate(str.maketrans("[]", "{}")) + "; // the array",
    "pandas": "   0  1  2  3\n"
    + "".join(f"{n}  {row}\n" for n, row in enumerate(ZEROS.split("\n")[:4]))
    + "\n[4 rows x 4 columns]",
    "R": "     [,1] [,2] [,3] [,4]\n" + each_row("[{n},]  {row}\n", ZEROS),
    "julia": "julia> Q\n4×4 Matrix{Int64}:\n" + ZEROS,
    "savetxt": "# 1 2 3 4\n" + ZEROS,
    "matlab, typed": f">> Q = {MATLAB};\n>> size(Q)\n\nans =\n\n     4     4\n",
    "matlab, echoed": f">> Q = {MATLAB}\n\nQ =\n\n{ZEROS}\n>> ",
    "matlab, script": "% PDA [1]\nQ = [0 0 ...\n 1 1; ... first\n 0 2 0 2 % second\n"
    " 2, 0, 2 0;\n 1 1 0 0];",
    "matlab, rows in brackets": "Q = [[0 0 1 1]; ...\n [0 2 0 2]; [2 0 2 0]; [1 1 0 0]]",
    "matlab, typed class": "Q =\n\n  4×4 int32 matrix\n\n" + ZEROS,
    "matlab, live script": "Q = 4×4\n" + ZEROS,
    "matlab, one column left": ">> Q\nQ =\n  Columns 1 through 3\n0 0 1\n0 2 0\n2 0 2\n1 1 0\n"
    "  Column 4\n1\n2\n0\n0\n>>",
    "octave": "octave:2> Q\nQ =\n Columns 1 and 2:\n0 0\n0 2\n2 0\n1 1\n"
    " Columns 3 and 4:\n1 1\n0 2\n2 0\n0 0\n",
    "octave's file": "# Created by Octave\n# name: Q\n# rows: 4\n" + ZEROS,
    "mathematica": "In[1]:= q = {{0, 0, 1, 1}, (* row one *) {0, 2, 0, 2}, \\\n"
    "  {2, 0, 2, 0}, {1, 1, 0, 0}} // MatrixForm\n\nOut[1]//MatrixForm=\n" + ZEROS,
    "MatrixForm": "MatrixForm[" + LIST.translate(str.maketrans("[]", "{}")) + "]",
    "mathematica's terminal": "Out[2]= {{0, 0, 1, 1}, {0, 2, 0, 2}, {2, 0, 2, 0},\n \n"
    ">    {1, 1, 0, 0}}",
    "shell": "$ cat q.txt\n" + ZEROS,
}
WITH_STARS = {
    "fenced": "Here it is:\n\n```text\n" + SPACED + "```\nIs it valid?",
    "comments": "% K = 4\n" + each_row("{row}  # row {n}\n"),
    "a row in a comment": "# * * 2 2\n" + SPACED,
    "caption": SPACED + "\nTable 1: a (4, 4, 2, 2) PDA, whose stars are\ncached.",
    "caption of four words": SPACED + "\nThe array from above",
    "named first row": "Q = " + SPACED,
    "PDF, named in the middle": "⎡ ∗ ∗ 1 1 ⎤\nP = ⎢ ∗ 2 ∗ 2 ⎥ , (3)\n⎢2 ∗ 2 ∗⎥\n⎣1 1 ∗ ∗⎦",
    "PDF, loose brackets": "P =\n\uf8eb\n\uf8ec\uf8ec\uf8ed\n" + SPACED + "\uf8f6\n\uf8f7\uf8f8 .",
    "PDF, numbered below": "⎛\n⎜⎝\n" + SPACED + "⎞\n⎟⎠\n, (3)",
    "matlab table": "T =\n  4×4 table\n Var1 Var2 Var3 Var4\n ____ ____ ____ ____\n\n" + SPACED,
    "pandas, named index": "user 1 2 3 4\npacket      \n" + each_row("{n} {row}\n"),
    "PDF, round": "P = (\n" + SPACED + ")",
    "square a line": each_row("[ {row} ]\n"),
    "bars": each_row("| {row} |\n"),
    "boxes": "┌───┬───┐\n" + each_row("│ {row} │\n├───┼───┤\n", SPACED.replace(" ", " │ ")),
    "no-break spaces": SPACED.replace(" ", "\xa0"),
    "markdown with markup": "|a|b|c|d|\n|---|---|---|---|\n"
    + each_row("|{row}|\n", symbols("<b>1</b>", "$\\boxed{2}$").replace(" ", "|")),
    "cell literal": "Q = {'*', '*', 1, 1; '*', 2, '*', 2; 2, '*', 2, '*'; 1, 1, '*', '*'};",
    "old cell display": "Q = \n" + symbols("[1]", "[2]").replace("*", "'*'").replace(" ", "    "),
    "cells of pairs": symbols("{[1,2]}", "{[1,3]}")
    .replace("*", "{'*'__}")
    .replace(" ", "    ")
    .translate(str.maketrans(",_", "  ")),
    "string array": "  4×4 string array\n" + re.sub(r"(\S)", r'  "\1"', SPACED),
    "numpy of strings": repr(np.array([row.split() for row in SPACED.splitlines()])),
    "python pairs": listed((1, 2), (2, 1)),
    "python sets": listed({1, 2}, frozenset({1, 3})),
    "python lists": listed([1, 2], [1, 3]),
    "numpy's scalars in pairs": listed((np.int64(1), 2), (1, np.int64(3))),
    "quoted pairs": listed("(1, 2)", "(1, 3)"),
    "rows of pairs": listed((1, 2), (1, 3))[1:-1].replace("], ", "]\n"),
    "mathematica pairs": listed([1, 2], [2, 1]).translate(str.maketrans("[]'", '{}"')),
    "mathematica star": listed(1, 2)
    .replace("'*'", "*")
    .translate(str.maketrans("[]", "{}"))
    .replace("*", "\\[Star]"),
    "pairs between spaces": symbols("(1, 2)", "(1, 3)"),
    "sets between spaces": symbols("{1,2}", "{1,3}"),
    "lists between spaces": symbols("[1,2]", "[1,3]"),
    "bare pairs between spaces": symbols("1,2", "1,3"),
    "pairs between commas": symbols("(1,2)", "(1,3)", SPACED.replace(" ", ",")),
    "quoted bare pairs": symbols('"1,2"', '"1,3"', SPACED.replace(" ", ",")),
    "bare pairs between tabs": symbols("1, 2", "1, 3", SPACED.replace(" ", "\t")),
    "a pair among integers": symbols("1", "(1,2)"),
    "pairs as labels": "{1,2} {1,3} {1,4} {2,3}\n" + each_row("{{{n}}} {row}\n"),
    "our JSON, with pairs": '{"array": ' + listed([1, 2], [1, 3]).replace("'", '"') + "}",
}


@pytest.mark.parametrize("name", WITH_ZEROS)
def test_numeric_pastes(name):
    assert read(WITH_ZEROS[name], star=0).cells.tolist() == CELLS
    with pytest.raises(InputError):
        read(WITH_ZEROS[name])


@pytest.mark.parametrize("name", WITH_STARS)
def test_pastes(name):
    assert read(WITH_STARS[name]).cells.tolist() == CELLS


def test_numpy_wraps_a_wide_array():
    wide = construct("mn", K=30, t=1).cells
    for text in (str(wide), repr(wide), "\n".join(map(str, wide))):
        assert read(text, star=0).cells.tolist() == wide.tolist()


@pytest.mark.parametrize(
    ("name", "star"),
    [
        ("bordermatrix.tex", None),
        ("nested-array.tex", None),
        ("multicolumn-cell.tex", None),
        ("symbols-pairs.tex", None),
        ("symbols-bare-pairs.tex", None),
        ("mathematica-out.txt", None),
        ("matlab-cell.txt", None),
        ("pdf-brackets.txt", None),
        ("matlab-prompt.txt", 0),
        ("numpy2-scalars.txt", 0),
    ],
)
def test_samples_of_example_1(name, star):
    assert read_array(SAMPLES / name, star=star).cells.tolist() == CELLS


@pytest.mark.parametrize(
    ("name", "options", "L", "expected"),
    [
        ("first-row-fbox-hides-breach.tex", {}, 2, (False, 4, 5, 2, 2)),
        ("first-row-rm-star.tex", {}, None, (True, 4, 4, 3, 1)),
        ("first-row-rm-star.tex", {"header": False}, None, (True, 4, 4, 3, 1)),
        ("blank-stars.csv", {"star": ""}, None, (True, 2, 3, 2, 1)),
        ("matlab-columns.txt", {"star": 0}, None, (True, 6, 6, 1, 15)),
    ],
)
def test_other_samples(name, options, L, expected):
    report = check(read_array(SAMPLES / name, **options), L)
    assert (report.valid, report.K, report.F, report.Z, report.S) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ((SAMPLES / "numpy-truncated.txt").read_text(), "line 4: the array was shortened"),
        (repr(np.arange(2000).reshape(-1, 2)), "line 4: the array was shortened"),
        (repr(np.arange(2000).reshape(2, -1)), "line 1: the array was shortened"),
        ("0 1 2\n1 0 3\n.. .. ..\n2 3 0", "line 3: the array was shortened"),
        ("{'*'}    {1×2 double}\n{1×2 double}    {'*'}", "line 1: the array was shortened"),
        ("{{0, 1}, <<7>>, {1, 0}}", "shortened"),
        (f"np.array({LIST}).T", "'.T' changes the array"),
        (f"Q = {MATLAB}';", "changes the array"),
        (f"np.transpose({LIST})", "'transpose' changes"),
        (f"np.array({LIST}) - 1", "'-' changes"),
        (f"Q = {LIST}\nQ.append([3, 3, 0, 0])", "line 2 may be a row"),
        (f"0 0 3 3\n{LIST}", "line 1 may be a row"),
        (f"P = {LIST}\nQ = {LIST}", "line 2: a second array"),
        (f"[{LIST}, {LIST}]", "no star"),
        (f">>> P\n{Q}\n>>> Q\n{Q[::-1]}", "line 7: a second array"),
        (f">> Q = {MATLAB};\n>> flip(Q)\n0 1\n1 0", "line 3: a second array"),
        (f"P =\n{ZEROS}\nQ =\n{ZEROS}", "line 7 has 2 cells"),
        (f"P = {ZEROS}Q = {ZEROS}", "line 5: a second array"),
        (f"{ZEROS}and the second one\n{ZEROS}", "line 5"),
        (f"{ZEROS}\nthe second part of it\n0 0 3 3", "line 6"),
        (f"{ZEROS}3 3 0 0 (continued)", "line 5"),
        ("Columns 1 through 2\n0 1\n1 0\nColumn 4\n2\n0", "column 3 should come next"),
        ("Columns 1 through 2\n0 1\n1 0\nColumn 3\n2", "this block has 1 rows"),
        ("Columns 1 through 3\n0 1\n1 0", "line 1 announces 3"),
        ("Columns 3 through 4\n0 1\n1 0", "column 1 should come next"),
        ("Q =\n   1.0e+03 *\n0 0.001\n0.001 0", "line 2"),
        ("0,0,3,3\n" + ZEROS, "line 1"),
        ("first 3 3 4 4\n" + ZEROS, "line 1"),
        ("None None None None\n" + ZEROS, "line 1"),
        ("1² 1² 2² 2²\n" + ZEROS, "line 1"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read(text, star=0)


@pytest.mark.parametrize(
    "star", ["#", "%", "-", "?", "x", "\\s", "$", "None", "nan", "-1", "·", "", "!"]
)
@pytest.mark.parametrize("separator", [" ", ",", "\t", " & "])
def test_the_suggested_flag_works_in_a_shell(mamiso, star, separator):
    if (star, separator) == ("", " "):
        separator = ";"
    text = SPACED.replace(" ", separator).replace("*", star)
    flag = re.search(r"Give (--star .*?) if", mamiso("verify -", text).err)[1]
    assert flag == f"--star {shlex.quote(star)}"
    found = mamiso(f"verify - {flag} --format json", text).json
    assert (found["valid"], found["F"], found["Z"], found["notes"]) == (True, 4, 2, [])


def test_a_comment_beside_stars_of_the_same_sign():
    assert read("# my array\n" + SPACED.replace("*", "#"), star="#").cells.tolist() == CELLS


def test_an_empty_corner_is_not_taken_for_a_star():
    text = ",1,2,3,4\n" + each_row("{n},{row}\n", SPACED.replace(" ", ",").replace("*", ""))
    with pytest.raises(InputError, match="--header"):
        read(text, star="")
    assert read(text, star="", header=True).cells.tolist() == CELLS
    assert read(",1,2\n1,,3\n2,3,", star="").cells.shape == (3, 3)


def test_a_set_has_no_order_and_a_tuple_has():
    as_set = read("* {1,2}\n{2,1} *")
    assert as_set.symbols.tolist() == ["{1,2}"] and "read as one set" in as_set.notes[0]
    assert read("* (1,2)\n(2,1) *").symbols.tolist() == ["(1,2)", "(2,1)"]
    assert "read as two symbols" in read("* 1,2\n2,1 *").notes[0]


def test_a_breach_quotes_the_users_symbol(mamiso):
    [breach] = mamiso("verify - L=1 --format json", symbols("(1,2)", "{3, 4}")).json["violations"]
    assert breach["symbol"] == "{3, 4}" and "symbol {3, 4}, row 3" in breach["message"]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (f">>> Q = {LIST}\n>>> K = 3", "The commands from line 2 on were set aside."),
        (f"Q = {LIST}\nprint(Q)", "The text outside the brackets, in line 2, was set aside."),
        (
            f">>> len(Q)\n4\n>>> Q\n{LIST}",
            "The text from line 2 holds no array, and was set aside.",
        ),
        (ZEROS.replace(" ", ",").replace("\n", ",\n"), "Empty columns at the edge were set aside."),
    ],
)
def test_what_is_set_aside_is_said(text, note):
    assert read(text, star=0).notes == [note]


def test_a_flag_that_was_given_is_not_asked_for():
    with pytest.raises(InputError, match="line 2") as refusal:
        read("1 2 3 4\n? ? 1 1\n" + SPACED, header=True)
    assert "--header" not in str(refusal.value)


def rows_ended_by(end, text=SPACED, environment=True):
    body = text.replace(" ", " & ").replace("\n", end)
    return f"\\begin{{array}}{{cccc}}\n{body}\\end{{array}}" if environment else body


@pytest.mark.parametrize(
    ("text", "star", "cause"),
    [
        (rows_ended_by(" \\newline\n"), None, "\\newline does not end a row"),
        (rows_ended_by(" \\\n"), None, "A lone backslash does not end a row"),
        (rows_ended_by(" \\ "), None, "A lone backslash does not end a row"),
        (rows_ended_by(" \\\n", environment=False), None, "A lone backslash"),
        (rows_ended_by(" \\newline\n", ZEROS, environment=False), 0, "\\newline does not"),
        (rows_ended_by("\\\\\n").replace("2\\\\", "2\\"), None, "is '2\\ 2'. A lone backslash"),
        (rows_ended_by("\n"), None, "add the missing separator"),
        (symbols("{ 9 }", "{ 1 0 }", rows_ended_by("\\\\\n")), None, "Remove the space"),
        (
            rows_ended_by("\\\\", "* 1\n1 \\begin{x}$$\\end{x}\n"),
            None,
            "'\\begin/\\end' is neither",
        ),
        (symbols("a", "b"), None, "Letters are not read"),
        (symbols("a", "b", ZEROS), None, "Letters are not read"),
        (symbols("s_1", "s_2"), None, "Letters are not read"),
        ("$* & 2^{(1)} \\\\ 2^{(1)} & *$", None, "Write it as (2,1), or as 2 if"),
        ("* a\na *", None, "Letters are not read"),
        ("a 1 2\n* * *\n1 x *", None, "line 1, column 1: 'a'"),
        (SPACED.replace("2", "z", 1), None, "line 2, column 2: 'z'"),
        (ZEROS.replace("2", "z", 1), None, "line 2, column 2: 'z'"),
        (ZEROS.replace("0", "?", 1), 0, "line 1, column 1: '?'"),
        ("*,1,2\n1,*,\n2,3,*", None, "line 2, column 3: the cell is empty"),
    ],
)
def test_a_refusal_names_the_cause_and_no_flag_that_would_not_help(text, star, cause):
    with pytest.raises(InputError, match=re.escape(cause)) as refusal:
        read(text, star=star)
    assert "--" not in str(refusal.value)


@pytest.mark.parametrize(
    "text", [SPACED.replace("*", "?", 1), "? 1 2\n1 ? 3\n2 3 1", "? 1 2\n1 ? 3\n2 3 x"]
)
def test_a_star_is_suggested_beside_other_stars_a_breach_or_a_typo(text):
    with pytest.raises(InputError, match=r"--star '\?'"):
        read(text)


def test_lists_have_an_order():
    assert len(read("* [1,2]\n[2,1] *").symbols) == 2


def test_a_column_of_tuples_without_a_star_is_data():
    assert read("* (1,2)\n(1,2) (3,4)").cells.tolist() == [[0, 1], [1, 2]]
