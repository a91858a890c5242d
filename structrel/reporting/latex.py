"""Tables as LaTeX that needs only the packages booktabs, longtable and array."""

import re
import textwrap
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from structrel.files import file_stem, write_text
from structrel.reporting.content import Table

_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho "
    "varsigma sigma tau upsilon phi chi psi omega"
)
_MATH = {
    chr(ord("α") + index): name if name == "o" else f"\\{name}"
    for index, name in enumerate(_GREEK.split())
} | {
    "Γ": r"\Gamma", "Δ": r"\Delta", "Θ": r"\Theta", "Λ": r"\Lambda", "Π": r"\Pi",
    "Σ": r"\Sigma", "Φ": r"\Phi", "Ψ": r"\Psi", "Ω": r"\Omega", "ϕ": r"\phi",
    "≤": r"\leq", "≥": r"\geq", "≈": r"\approx", "≠": r"\neq", "∞": r"\infty", "−": "-",
    "→": r"\rightarrow", "√": r"\surd", "′": "'", "<": "<", ">": ">", "|": "|", "⁻": "^-",
    "ᵇ": "^b", "∂": r"\partial", "∑": r"\sum", "∫": r"\int", "∇": r"\nabla", "⌀": r"\oslash",
    **{digit: f"^{value}" for value, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{digit: f"_{value}" for value, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
}  # fmt: skip
_ESCAPES = {
    **{sign: f"\\{sign}" for sign in "&%$#{}"},
    **{sign: f"{{{sign}}}" for sign in "[]*`"},
    **{sign: f"${code}$" for sign, code in _MATH.items()},
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
    "_": r"\_\allowbreak{}", '"': "''", "–": "--", "—": "---", "…": r"\dots{}",
    "«": "``", "»": "''", "“": "``", "”": "''", "‘": "`", "’": "'",
}  # fmt: skip
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0307\u0308\u030a\u030c\u0327", "`'^~=.\"rvc", strict=True)
)
_TYPESET_AS_IS = set("‰¡¿°±×·½¼¾µ§£€ßæÆøØłŁºª")
_LONGEST_WORD = 24
_LONGEST_LINE = 28  # a column with longer cells wraps them
_NARROWEST_WRAP = 20
_GAP = 1.2
# The width of a page of 16 cm at each size of an 11 pt document, in digits.
_SIZES = {r"\small": 88, r"\footnotesize": 96, r"\scriptsize": 104, r"\tiny": 120}

_PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper,landscape,margin=2cm]{geometry}
\usepackage{array,booktabs,longtable}
"""


def escape(text: str) -> str:
    """LaTeX that prints the text as it was typed."""
    words = unicodedata.normalize("NFC", text).split()
    pieces = [[w[i : i + _LONGEST_WORD] for i in range(0, len(w), _LONGEST_WORD)] for w in words]
    escaped = (r"\allowbreak{}".join("".join(map(_letter, p)) for p in word) for word in pieces)
    return " ".join(escaped)


def _letter(letter: str) -> str:
    if letter in _ESCAPES:
        return _ESCAPES[letter]
    if not letter.isprintable():
        return ""
    if letter.isascii() or letter in _TYPESET_AS_IS:
        return letter
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    # XeLaTeX and LuaLaTeX take any character; pdfLaTeX would stop, so it prints the code point.
    return rf"{{\ifdefined\Umathchar {letter}\else(U+{ord(letter):04X})\fi}}"


def table_source(table: Table) -> str:
    """A longtable in the largest type at which its columns fit across a portrait page."""
    cells = table.cells()
    sides = ["r" if numeric else "l" for numeric in table.numeric()]
    longest = [max((len(row[i]) for row in cells), default=0) for i in range(len(sides))]
    headers = [
        textwrap.wrap(header, min(max(letters, 6, *map(len, header.split())), _NARROWEST_WRAP))
        for header, letters in zip(table.headers(), longest, strict=True)
    ]
    wraps = [letters > _LONGEST_LINE for letters in longest]
    fixed = _GAP * len(sides) + sum(
        max(map(_width, ["", *header, *(row[i] for row in cells)]))
        for i, header in enumerate(headers)
        if not wraps[i]
    )
    needed = fixed + _NARROWEST_WRAP * sum(wraps)
    size = next((size for size, digits in _SIZES.items() if needed <= digits), r"\tiny")
    share = max(1 - fixed / _SIZES[size], 0.1 * sum(wraps)) / max(sum(wraps), 1)
    wrapped = rf">{{\raggedright\arraybackslash}}p{{{share:.3f}\linewidth}}"
    columns = "".join(wrapped if wrap else side for wrap, side in zip(wraps, sides, strict=True))
    head = [r"\toprule", " & ".join(map(_stacked, headers, sides)) + r" \\", r"\midrule"]
    gap = 5 if needed + len(sides) < _SIZES[size] and not any(wraps) else 2.5
    lines = [
        rf"\begingroup{size}\setlength{{\tabcolsep}}{{{gap}pt}}",
        r"\setlength{\LTcapwidth}{\linewidth}",
        rf"\begin{{longtable}}{{@{{}}{columns}@{{}}}}",
        rf"\caption{{{escape(table.caption)}}}\label{{tab:{file_stem(table.id)}}}\\",
        *head,
        r"\endfirsthead",
        *head,
        r"\endhead",
        r"\bottomrule",
        r"\endfoot",
        *map(_row, cells),
        r"\end{longtable}",
        r"\endgroup",
    ]
    return "\n".join(lines) + "\n"


def _width(text: str) -> float:
    """Roughly, in digits."""
    return sum(
        1.5 if letter.isupper() or letter in "mw%×+<>" else 0.6 if letter in " .,:()-filjt" else 1
        for letter in text
    )


def _stacked(lines: Sequence[str], side: str) -> str:
    stack = r"\\".join(map(escape, lines))
    return (
        stack
        if len(lines) < 2
        else rf"\begin{{tabular}}[b]{{@{{}}{side}@{{}}}}{stack}\end{{tabular}}"
    )


def _row(cells: Sequence[str]) -> str:
    with_minus = (re.sub(r"^-(?=\d)", "−", cell) for cell in cells)
    return " & ".join(map(escape, with_minus)) + r" \\"


def export(tables: Sequence[Table], folder: Path, table_word: str) -> None:
    """Write each table to its own file, and `all-tables.tex`, a document that holds them all."""
    folder.mkdir(parents=True, exist_ok=True)
    inputs = []
    for table in tables:
        name = f"{file_stem(table.id)}.tex"
        write_text(folder / name, table_source(table))
        inputs.append(f"\\input{{{name}}}\n")
    document = (
        f"{_PREAMBLE}\\renewcommand{{\\tablename}}{{{table_word}}}\n"
        f"\\begin{{document}}\n{''.join(inputs)}\\end{{document}}\n"
    )
    write_text(folder / "all-tables.tex", document)
