"""Arrays in LaTeX."""

import io

import pytest

from mamiso.constructions import read_array
from mamiso.formulas import InputError

CELLS = [[0, 0, 1, 1], [0, 2, 0, 2], [2, 0, 2, 0], [1, 1, 0, 0]]
ROWS = ["* & * & 1 & 1", "* & 2 & * & 2", "2 & * & 2 & *", "1 & 1 & * & *"]
BODY = " \\\\\n".join(ROWS)
NUMBERED = " \\\\\n".join(f"{n} & {row}" for n, row in enumerate(ROWS, 1))


def read(text, **options):
    return read_array(io.StringIO(text), **options)


def inside(body, name="pmatrix", arguments=""):
    return f"\\begin{{{name}}}{arguments}\n{body}\n\\end{{{name}}}"


def symbols(one, two, star="*"):
    return inside(BODY.translate(str.maketrans({"1": one, "2": two, "*": star})))


WRAPPERS = [
    r"\fbox{#}",
    r"\hl{#}",
    r"\circled{#}",
    r"{\bf~#}",
    r"{\rm{#}}",
    r"\mathbf{\underline{#}}",
    r"$#$",
    r"\(#\)",
    r"{{#}}",
    r"\textcolor[rgb]{1,0,0}{#}",
    r"{\color{red!50}#}",
    r"\cellcolor[HTML]{FFCCC9}#",
    r"\colorbox{blue}{$#$}",
    r"\multicolumn{1}{|c|}{\textbf{#}}",
    r"\makebox[1em][c]{#}",
    r"\phantom{0}#",
    r"#\hspace{2pt}",
    r"\mycell[red]{#}",
    r"\tikzmark{1}#",
    r"\tikzmarknode{a1}{#}",
    r"\rule{0pt}{2ex}#",
    r"\fcolorbox{red}{white}{#}",
    r"{\red#}",
    r"\raisebox{-1pt}{#}",
    r"\ensuremath{#}",
    r"\text{#}",
    r"\,#\;",
    r"\redbox{\hl{#}}",
]


@pytest.mark.parametrize("wrapper", WRAPPERS)
def test_a_highlighted_first_row_is_data(wrapper):
    for first, more in (("1122", [[1, 1, 2, 2]]), ("**11", [[0, 0, 1, 1]])):
        row = " & ".join(wrapper.replace("#", cell) for cell in first)
        assert read(inside(f"{row} \\\\\n{BODY}")).cells.tolist() == more + CELLS


FORMS = {
    "starred": inside(BODY, "pmatrix*", "[r]"),
    "small": "$\\left(" + inside(BODY, "smallmatrix") + "\\right)$",
    "equation": inside("Q = " + inside(BODY, "Bmatrix") + ". \\label{eq:1}", "equation*"),
    "align": inside("Q &= " + inside(BODY) + " \\\\ &= P", "align"),
    "tabular*": inside(BODY, "tabular*", r"{\linewidth}{@{\extracolsep{\fill}}cccc}"),
    "tabularx": inside(BODY, "tabularx", r"{5cm}{XXXX}"),
    "columns in maths": inside(BODY, "tabular", r"[t]{*{4}{>{$}c<{$}}}"),
    "tblr": inside(BODY, "tblr", "{colspec={cccc}, hlines}"),
    "nicematrix": inside(
        " & 1 & 2 & 3 & 4 \\\\\n" + NUMBERED, "pNiceMatrix", "[first-row,first-col]"
    ),
    "own environment": inside(BODY, "pda"),
    "own environment with columns": inside(BODY, "parray", "{cc|cc}"),
    "plain TeX": "$$\\pmatrix{" + BODY.replace("\\\\", "\\cr") + "\\cr}$$",
    "kbordermatrix": "\\kbordermatrix{ f & 1 & 2 & 3 & 4 \\\\\n" + NUMBERED + "}",
    "bordermatrix, no row labels": "\\bordermatrix{&1&2&3&4\\cr&" + "\\cr&".join(ROWS) + "}",
    "bordermatrix, a number in the corner": "\\bordermatrix[{[]}]{0&1&2&3&4\\cr " + NUMBERED + "}",
    "bordermatrix*": "\\bordermatrix*{"
    + "".join(f"{row} & {n} \\cr " for n, row in enumerate(ROWS, 1))
    + "1&2&3&4}",
    "in a macro": "\\newcommand{\\Q}{" + inside(BODY) + "}",
    "bare rows in a display": f"\\[\n{BODY}\n\\]",
    "CodeAfter": inside(BODY + "\\CodeAfter \\tikz \\draw (1-1);", "pNiceArray", "{cccc}[margin]"),
    "IEEE": inside(BODY, "IEEEeqnarraybox*", "[][c]{,c/c/c/c,}"),
    "no spaces": inside(BODY.replace(" ", "").replace("\n", "")),
    "tabularnewline": inside(BODY.replace("\\\\", "\\tabularnewline\\hline"), "tabular", "{cccc}"),
    "booktabs": inside(
        "\\centering\\caption{A $(4,4,2,2)$ PDA, where $*$ is cached}\n"
        + inside(
            "\\toprule[1pt] & \\multicolumn{4}{c}{Users} \\\\ \\cmidrule(lr){2-5}\n"
            "Packet & 1 & 2 & 3 & 4 \\\\ \\midrule\n" + NUMBERED + " \\\\ \\bottomrule",
            "tabular",
            "{lcccc}",
        ),
        "table*",
        "[!t]",
    ),
    "stacked labels": inside(
        " & ".join(inside(f"User\\\\{k}", "tabular", "[c]{@{}c@{}}") for k in "1234")
        + " \\\\\n"
        + BODY,
        "tabular",
        "{cccc}",
    ),
    "makecell": inside(" & ".join(f"\\makecell{{User\\\\{k}}}" for k in "1234") + "\\\\" + BODY),
    "users": inside(" & ".join(f"$\\mathcal{{U}}_{{{k}}}$" for k in "1234") + "\\\\" + BODY),
    "diagbox": inside("\\diagbox{$f$}{$k$} & 1 & 2 & 3 & 4 \\\\" + NUMBERED, "tabular", "{c|cccc}"),
    "a whole paper": "\\documentclass{article}"
    "\\newenvironment{pda}{\\begin{array}{cc}}{\\end{array}}\n"
    + inside(
        "Let $H = " + inside("h_1 & h_2 \\\\ h_3 & h_4") + "$, 100\\% sure.\n"
        "% " + inside("* & 1 \\\\ 1 & *").replace("\n", " ") + "\n"
        "\\iffalse" + inside("* & 1 \\\\ 1 & *") + "\\fi\n" + inside(BODY),
        "document",
    ),
    "a cut paste": "\\end{proof}\\begin{example}\\begin{align}" + inside(BODY),
    "own star": "\\newcommand{\\s}{\\textcolor{gray}{\\ast}}\n" + symbols("1", "2", "\\s"),
    "def and let": "\\def\\a#1{{\\bf #1}}\\let\\s\\star\n" + symbols("\\a1", "\\a{2}", "\\s{}"),
    "two arguments": "\\newcommand\\C[2]{\\cellcolor{#1}#2}" + symbols("\\C{red}{1}", "2"),
    "drawn": "\\newcommand*\\circled[1]{\\tikz[baseline=(c.base)]{\\node[draw] (c) {#1};}}"
    + symbols("\\circled{1}", "2"),
    "an optional argument": r"\newcommand{\p}[2][1]{(#1,#2)}"
    + symbols(r"\p{1}", r"\p[2]{1}").replace(r"\p{1}", r"\p[1]{1}", 1),
    "xparse": r"\NewDocumentCommand{\p}{O{1} m}{(#1,#2)}" + symbols(r"\p{1}", r"\p[2]{1}"),
    "gdef": r"\gdef\p#1{(1,#1)}\gdef\q#1{(2,#1)}" + symbols(r"\p{1}", r"\q{1}"),
    "TikZ": inside("\\matrix (m) [matrix of nodes,\n draw] {" + BODY + "\\\\};", "tikzpicture"),
    "raised star": symbols("1", "2", "$^{*}$"),
    "pairs": symbols("(1,2)", "(2,1)"),
    "tall pairs": symbols("\\left( 1,2 \\right)", "\\big(2,\\,1\\big)"),
    "sets": symbols("\\{1,2\\}", "\\lbrace 1,3 \\rbrace"),
    "square": symbols("[1,2]", "[1,3]").replace("\\\\\n", "\\\\"),
    "angles": symbols("\\langle 1,2\\rangle", "\\langle 1,3\\rangle"),
    "set and count": symbols("(\\{1,2\\},1)", "(\\{1,2\\},2)"),
    "letters": symbols("(\\mathcal{A},\\mathbf{x})", "(\\mathcal{B},\\mathbf{x})"),
    "bare from 0": symbols("1,0", "1{,}1"),
    "own pair": "\\newcommand{\\p}[2]{(#1,#2)}" + symbols("\\p{1}{2}", "\\p13"),
    "one part highlighted": symbols("(1,2)", "(1,3)").replace("(1,2)", "(\\hl{1}, {\\bf 2})", 1),
    "sets as labels too": inside(
        "\\{1\\} & \\{2\\} & \\{3\\} & \\{4\\} \\\\ \\begin{block}{(cccc)c}\n"
        + "".join(
            row.replace("1", "\\{1,3\\}").replace("2", "\\{2,3\\}") + f" & \\{{{n}\\}} \\\\\n"
            for n, row in enumerate(ROWS, 1)
        )
        + "\\end{block}",
        "blockarray",
        "{ccccc}",
    ),
}


@pytest.mark.parametrize("name", FORMS)
def test_forms(name):
    assert read(FORMS[name]).cells.tolist() == CELLS


def test_a_guessed_macro_is_named_and_a_known_one_is_not():
    assert read(symbols("\\bar{1}", "\\mathbf{2}")).notes == [
        "\\bar was taken for typesetting: '\\bar{1}' was read as 1."
    ]


def test_marks_that_are_passed_over_are_named():
    [note] = read(symbols("1", r"\underline{1}")).notes
    assert note.startswith("Underlining") and r"'\underline{1}' and '1'" in note
    [note] = read(symbols("01", "001")).notes
    assert note.startswith("Leading zeros") and "'001' and '01'" in note
    assert read(symbols("01", r"\underline{2}")).notes == []


def test_labels_in_a_matrix_of_their_own():
    text = inside(inside("1 & 2 & 3 & 4", "matrix") + " \\\\\n" + inside(BODY), "array", "{c}")
    with pytest.raises(InputError, match="line 3 may be column labels"):
        read(text)
    assert read(text, header=True).cells.tolist() == CELLS
    assert read(text, header=False).cells.tolist() == [[1, 2, 3, 4], *CELLS]


@pytest.mark.parametrize(
    "first",
    [
        r"\c{a}{1} & \c{b}{1} & \c{a}{2} & \c{b}{2}",
        r"\s & \s & \s & \s",
        r"\s & \t & 1 & 1",
        r"1' & 2' & 3' & 4'",
        r"1^a & 1^b & 2^a & 2^b",
        r"-1 & -2 & -3 & -4",
        r"\frac{1}{2} & \frac{1}{3} & \frac{1}{4} & \frac{1}{5}",
        r"\sqrt{4} & \sqrt{9} & 1 & 1",
        r"\multicolumn{2}{c}{*} & \multicolumn{2}{c}{1}",
        r"\multicolumn{4}{c}{*}",
        r"\cdots & \cdots & \cdots & \cdots",
        r"\fbox{1} & \fbox{1} & \fbox{2}",
        r"\s & \s & 1",
        r"\s & \s & \s",
        r"x & x & 1 & 1",
    ],
)
def test_a_first_row_that_is_not_understood_is_refused_with_its_line(first):
    with pytest.raises(InputError, match=r"line 2\b"):
        read(inside(f"{first} \\\\\n{BODY}"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            inside(BODY + " \\\\\n\\vdots & \\vdots & \\ddots & \\vdots"),
            "line 6: the array was short",
        ),
        (inside(inside("*&1\\\\1&*") + "&\n" + inside("*&2\\\\2&*")), "line 5: a second array"),
        (inside("1 & 1 \\\\ 2 & 2") + "\n" + inside(BODY), "line 4: a second array"),
        (inside(BODY) + "\n\\\\ 1 & 1 & * & * \\\\", "a second array"),
        ("\\newcommand{\\p}[1]{#1'}" + symbols("1", "\\p{1}"), "line 3, column 2"),
        ("\\def\\a{\\a\\a}" + symbols("\\a", "2"), "expand without end"),
        (symbols("(1,2)", "[1,2]"), "may be one symbol or two"),
        (symbols(r"\p[1]{1}", r"\p[2]{1}"), "line 2, column 3"),
        (symbols(r"\p[a]{1}", r"\p[b]{1}"), "line 2, column 3"),
        (r"\NewDocumentCommand\p{s m}{#2}" + symbols(r"\p{1}", r"\p*{1}"), "cannot be read"),
        (r"\newcommand{\p}[1]{#1^\prime}" + symbols("1", r"\p{1}"), "line 3, column 2"),
        (symbols("1", r"\overline{1}"), "line 3, column 2: .* one symbol or two"),
        (symbols(r"\hat1", r"\tilde{1}"), "one symbol or two"),
        (symbols(r"(\bar{1},1)", r"(1,\bar{1})"), "one symbol or two"),
        (r"\def\b#1{\bar{#1}}" + symbols("1", r"\b{1}"), "one symbol or two"),
        (symbols("1", "1,2"), "among plain integers"),
        (inside("a & b \\\\ c & d"), "column 1"),
        ("\\begin{proof} Clear. \\end{proof}", "no array"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_another_matrix_is_set_aside_with_a_note():
    text = inside("a & b \\\\ c & d", "bmatrix") + "\n" + inside(BODY)
    assert read(text).notes == ["The bmatrix in line 1 was set aside."]
