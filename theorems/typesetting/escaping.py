"""Any text as ASCII that LaTeX prints and does not act on."""

import unicodedata
from itertools import groupby

from theorems.typesetting.symbols import GREEK

_MATH = {
    **{letter: f"\\{name} " for name, letter in GREEK.items()},
    **{"⨁": r"\bigoplus ", "⨂": r"\bigotimes ", "⋅": r"\cdot ", "⋯": r"\cdots ", "∙": r"\bullet "},
    **{"∈": r"\in ", "ℝ": r"\mathbb{R}", "ℕ": r"\mathbb{N}", "𝔖": r"\mathfrak{S}", "𝟏": r"\mathbf{1}"},
    **{"⊕": r"\oplus ", "⊗": r"\otimes ", "×": r"\times ", "·": r"\cdot ", "…": r"\dots ", "∞": r"\infty "},
    **{"≤": r"\le ", "≥": r"\ge ", "≈": r"\approx ", "≠": r"\ne ", "→": r"\to ", "‖": r"\|"},
    **{"−": "-", "∗": "*", "𝟘": r"\mathbf{0}", "𝟙": r"\mathbf{1}", "<": "<", ">": ">", "|": "|"},
}
_TEXT = {
    **{sign: f"${command.strip()}$" for sign, command in _MATH.items() if sign not in "ℝℕ𝔖"},
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    **{"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"},
    # After \\ or a rule, a bracket or a star would be read as an argument.
    **{"[": "{[}", "]": "{]}", "*": "{*}", '"': r"\texttt{\char34}", "`": r"\`{}"},
    **{"§": r"\S{}", "–": "--", "—": "---", "“": "``", "”": "''", "’": "'", "‘": "`", "…": r"\dots{}"},
    **{"ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "æ": r"\ae{}", "Æ": r"\AE{}", "ł": r"\l{}", "Ł": r"\L{}"},
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_SCRIPTS = {"<super>": "^", "<sub>": "_"}


def escaped(text: str) -> str:
    r"""A letter that pdfLaTeX cannot set is spelt as its code, so that the table compiles.

    >>> print(escaped("50% of café_1 ≤ 10⁻⁹ 橋"))
    50\% of caf\'{e}\_1 $\le$ 10$^{-9}$ {[}U+6A4B{]}\allowbreak{}
    """
    parts = []
    for script, characters in groupby(unicodedata.normalize("NFC", text), _script):
        if script:
            parts.append(f"${script}{{{in_math(unicodedata.normalize('NFKC', ''.join(characters)))}}}$")
        else:
            parts += map(_character, characters)
    return "".join(parts)


def _script(character: str) -> str | None:
    return _SCRIPTS.get(unicodedata.decomposition(character).partition(" ")[0])


def _character(character: str) -> str:
    if character in _TEXT or " " <= character <= "~":
        return _TEXT.get(character, character)
    parts = unicodedata.normalize("NFD", character)
    letter, accent = parts[0], parts[1:]
    if letter.isascii() and letter.isalpha() and accent in _ACCENTS:
        return f"\\{_ACCENTS[accent]}{{{letter}}}"
    return f"{{[}}U+{ord(character):04X}{{]}}\\allowbreak{{}}"


def in_math(text: str) -> str:
    def sign(character: str) -> str:
        if character.isascii() and (character.isalnum() or character in " +-=/(),.;:"):
            return character
        if character == "_":
            return r"\_"
        return _MATH.get(character) or f"\\mbox{{{_character(character)}}}"

    return "".join(map(sign, text))
