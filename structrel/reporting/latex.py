"""Tables as LaTeX that needs only the packages booktabs, longtable and array."""

import re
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
    **{digit: f"^{value}" for value, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{digit: f"_{value}" for value, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
}  # fmt: skip
_ESCAPES = {
    **{sign: f"\\{sign}" for sign in "&%$#{}"},
    **{sign: f"{{{sign}}}" for sign in "[]*`"},
    **{sign: f"${code}$" for sign, code in _MATH.items()},
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
    "_": r"\_\allowbreak{}", '"': "''", "–": "--", "—": "---", "…": r"\dots{}",
    "“": "``", "”": "''", "‘": "`", "’": "'",
}  # fmt: skip
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0307\u0308\u030a\u030c\u0327", "`'^~=.\"rvc", strict=True)
)
_TYPESET_AS_IS = set("¡¿°±×·½¼¾µ§£€ßæÆøØłŁºª")
_LONGEST_WORD = 24
_LONGEST_LINE = 45
# Letters that fit across a portrait page at each size.
_SIZES = ((85, r"\small"), (100, r"\footnotesize"), (120, r"\scriptsize"))

_PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper,landscape,margin=2cm]{geometry}
\usepackage{array,booktabs,longtable}
\setlength{\LTcapwidth}{\linewidth}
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
    """A longtable that fills the line, in the largest type at which its columns fit."""
    headers, cells = table.headers(), table.cells()
    widths = [_letters(header, [row[i] for row in cells]) for i, header in enumerate(headers)]
    needed = sum(widths) + len(widths)
    size = next((size for letters, size in _SIZES if needed <= letters), r"\tiny")
    shares = [(width + 1) / max(needed, 60) for width in widths]
    columns = [
        rf"  >{{\{'raggedleft' if numeric else 'raggedright'}\arraybackslash}}"
        rf"p{{\dimexpr{share - 0.0005:.4f}\linewidth-2\tabcolsep}}"
        for share, numeric in zip(shares, table.numeric(), strict=True)
    ]
    head = [r"\toprule", _row(headers), r"\midrule"]
    lines = [
        rf"\begingroup{size}\setlength{{\tabcolsep}}{{2pt}}",
        r"\begin{longtable}{",
        *columns,
        "}",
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


def _letters(header: str, cells: Sequence[str]) -> int:
    """The width a column needs: cells stay on one line unless long, and headers wrap."""
    longest_word = max(map(len, header.split()), default=1)
    return max(min(longest_word, _LONGEST_WORD), *(min(len(c), _LONGEST_LINE) for c in cells), 3)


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
