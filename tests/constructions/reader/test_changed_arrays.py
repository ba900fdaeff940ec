"""Formulas and code round an array: refused if they may change it, and passed over if not."""

import io

import pytest

from mamiso.constructions import read_array
from mamiso.formulas import InputError

CELLS = [[0, 1], [1, 0], [0, 2]]
FORMS = {
    "<tex>": r"\begin{array}{cc} * & 1 \\ 1 & * \\ * & 2 \end{array}",
    "<list>": str(CELLS),
    "<braces>": "{{0, 1}, {1, 0}, {0, 2}}",
    "<matlab>": "[0 1; 1 0; 0 2]",
    "<rows>": "0 1\n1 0\n0 2",
}


def read(text):
    for name, array in FORMS.items():
        text = text.replace(name, array)
    return read_array(io.StringIO(text), star=0, header=False)


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("$P = <tex>^T$", 1),
        ("$<tex>'$", 1),
        ("\\left(<tex>\n\\right)^{\\mathsf{T}}", 1),
        (r"{\left[<tex>\right]}_{3 \times 2}^\top", 1),
        (r"\left(<tex>\right)$^\top$", 1),
        (r"\newcommand{\flip}{^\top} <tex>\flip", 1),
        (r"<tex>\T", 1),
        ("<tex>^2", 1),
        ("<tex> + 3", 1),
        (r"<tex> \otimes I_2", 1),
        (r"$P = 2\left(<tex>\right)$", 1),
        ("\\[ P = 2\n<tex> \\]", 2),
        (r"$P = 3 + <tex>$", 1),
        (r"$P = -<tex>$", 1),
        (r"\transpose{<tex>}", 1),
        ("$P^T = <tex>$", 1),
        ("\\begin{align}\n\\mathbf{P}^{\\mathrm{T}} &=\n\\left(<tex>\\right)\\end{align}", 3),
        ("<braces> // Transpose", 1),
        ("<braces> // MatrixForm // Reverse", 1),
        ("<braces> // Map[Reverse, #] &", 1),
        (r"<braces>\[Transpose]", 1),
        ("RotateLeft @ <braces>", 1),
        ("P = <matlab> |> permutedims", 1),
        ("P = permutedims(<matlab>)", 1),
        ("P = np.roll(np.array(<list>), 1)", 1),
        ("P = np.transpose(\n<list>\n)", 2),
        ("P = np.array(\n<list>\n).T", 2),
        ("P = np.array(<list>).astype(int).swapaxes(0, 1)", 1),
        ("P = np.array(<list>) % 2", 1),
        ("P = <matlab>;\nP = P';", 2),
        ("P = <matlab>; P = P';", 1),
        ("P = <matlab>;\nR = P';", 2),
        ("P = <list>\nP = np.array(P).T", 2),
        ("P = <list>\nR = np.array(P).T", 2),
        ("P = <list>\nR = [row for row in zip(*P)]", 2),
        ("P = <list>\nP.reverse()", 2),
        ("P = <list>\nshuffle(P)", 2),
        ("P = <list>\nfor row in P:\n    row.reverse()", 3),
        ("P = <list>\nP = [list(row) for row in zip(*P)]", 2),
        ("P = <braces>;\nP = P // Transpose", 2),
        (">>> P = <list>\n>>> P[0][0] = 3", 2),
        (">> P\nP =\n<rows>\n>> P = P';", 6),
        ("P =\n<rows>\n\nP = transpose(P)", 6),
    ],
)
def test_a_change_is_refused_with_its_line(text, line):
    with pytest.raises(InputError, match=rf"line {line}(: .* changes? the array| has)"):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        r"\[ P' = \left(<tex>\right)_{3 \times 2}. \]",
        r"$P^{(1)} = <tex>, \quad K = 2$",
        r"$\overbrace{<tex>}^{K}$",
        r"$\arraycolsep=2pt <tex>$ - a PDA",
        "K = 2, F = 3\n<tex>\n\n- a remark",
        "Example 1 <tex>",
        r"<tex> \\ $^*$ cached",
        "P = <list>\nprint('P =', P)\nreturn P",
        "```\nP = <list>\n```\nIs `P` valid?",
        "\\begin{equation*}\n<tex>\\tag{1}\\end{equation*}",
        "\\[\n<tex>\n\\]\n- a remark",
        "<tex>\n\\bigskip\\noindent\\textbf{Remark}",
        "P = <braces> // MatrixForm",
        "int P[3][2] = <braces>; // mine",
        "P = <matlab> % mine",
        "P = <matlab>;\ndisp(P)\n[F, K] = size(P);",
        "P = np.array(<list>).astype(int)\nF, K = P.shape\nprint(is_pda(P))",
        "P = <list>\nP = np.array(P)\nK = len(P[0])\nP",
        "P = <list>\nHere P is a PDA.",
        "P = <list>\nfor row in P:\n    print(row)",
        "P = np.array(<list>)\nS = P.max()\nrun(P)",
        "P = pd.DataFrame(<list>, dtype=int)",
        "Example(a)\n<list>",
        '{"P": <list>, "K": 2}',
        ">>> P = <list>\n>>> P.shape\n(3, 2)",
    ],
)
def test_what_leaves_the_array_alone_is_passed_over(text):
    assert read(text).cells.tolist() == CELLS
