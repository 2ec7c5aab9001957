"""Tables for booktabs, in which users' names stay text."""

import unicodedata
from collections.abc import Sequence

_SPECIAL = {
    **{char: "\\" + char for char in "#$%&_{}"},
    **{char: f"{{{char}}}" for char in "[]*"},  # or a row's first cell could be an argument of \\
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': "''",
    "`": r"\textasciigrave{}",
}
_GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho"
_GREEK += " sigma tau phi chi psi omega"
_ROWS_PER_TABLE = 40


def escaped(text: str) -> str:
    return "".join(map(_character, unicodedata.normalize("NFC", " ".join(text.split())))).replace(
        "--", "-{}-"
    )


def _character(char: str) -> str:
    if char in _SPECIAL:
        return _SPECIAL[char]
    if char.isprintable() and (
        char.isascii() or (char.isalpha() and "À" <= char <= "ÿ" and char not in "ÐÞðþ")
    ):
        return char
    name = (
        unicodedata.name(char, "")
        .removeprefix("GREEK SMALL LETTER ")
        .lower()
        .replace("lamda", "lambda")
    )
    return f"$\\{name}$" if name in _GREEK.split() else f"{{[}}U+{ord(char):04X}{{]}}"


def tables(
    caption: str, header: Sequence[str], rows: Sequence[Sequence[str]], alignment: str
) -> str:
    """As many floats as it takes for each to fit on a page."""

    def line(cells: Sequence[str]) -> str:
        return "    " + " & ".join(map(escaped, cells)) + r" \\"

    floats = []
    for start in range(0, len(rows), _ROWS_PER_TABLE):
        floats += [
            r"\begin{table}",
            r"  \centering\footnotesize\setlength{\tabcolsep}{3pt}",
            rf"  \caption{{{escaped(caption)}{' (continued)' * bool(start)}}}",
            rf"  \begin{{tabular}}{{{alignment}}}",
            r"    \toprule",
            line(header),
            r"    \midrule",
            *map(line, rows[start : start + _ROWS_PER_TABLE]),
            r"    \bottomrule",
            r"  \end{tabular}",
            r"\end{table}",
            "",
        ]
    return "\n".join(floats)
