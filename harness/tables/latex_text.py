"""Any text as pdfLaTeX source, and the room that it takes in Computer Modern."""

import re
from functools import lru_cache

from harness.formatting import one_line

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi . pi rho varsigma "
    "sigma tau upsilon phi chi psi omega"
)
_LATEX = (
    {character: "\\" + character for character in "&%$#_{}"}
    # Braced, since a line break would take * or [ as its argument, and the rest form ligatures.
    | {character: f"{{{character}}}" for character in "*[]`'"}
    | {chr(0x3B1 + i): f"$\\{name}$" for i, name in enumerate(_GREEK.split()) if name != "."}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\texttt{\char34}",
        "\N{PLUS-MINUS SIGN}": r"$\pm$",
        "\N{MULTIPLICATION SIGN}": r"$\times$",
        "\N{EN DASH}": r"\textendash{}",
    }
)
_WITHIN_PDFLATEX = re.compile(r"[ -~À-ÏÑ-Ýß-ïñ-ýÿ]")
# Upper bounds, in ems. A hyphen is taken for a minus sign only before a digit.
_WIDTHS = {
    character: width
    for characters, width in {
        ",.:;!'`[]|il": 0.28,
        " -fjI": 0.36,
        "()rst_": 0.4,
        "cez": 0.45,
        "0123456789ago*/$": 0.5,
        "bdhknpquvxyJS": 0.56,
        "%#m": 0.84,
        "MWÆ": 1.03,
    }.items()
    for character in characters
}
_OTHER_WIDTH, _MINUS_EXTRA = 0.79, 0.42


# XeLaTeX and LuaLaTeX print a character that the font has. Otherwise its code is printed.
CHARACTER_OR_CODE = r"\charorcode"
DEFINITION = (
    rf"\providecommand{{{CHARACTER_OR_CODE}}}[1]"
    r'{\ifdefined\Uchar\iffontchar\font"#1 \char"#1 \else U+#1\fi\else U+#1\fi}'
)


def _is_known(character: str) -> bool:
    return character in _LATEX or bool(_WITHIN_PDFLATEX.match(character))


def _source(c: str) -> str:
    return _LATEX.get(c, c) if _is_known(c) else f"{CHARACTER_OR_CODE}{{{ord(c):04X}}}"


@lru_cache(4096)
def escaped(text: str) -> str:
    return re.sub("-(?=-)", "-{}", "".join(map(_source, one_line(text))))


@lru_cache(4096)
def ems(text: str) -> float:
    shown = "".join(c if _is_known(c) else f"U+{ord(c):04X}" for c in one_line(text))
    width = sum(_WIDTHS.get(character, _OTHER_WIDTH) for character in shown)
    return width + _MINUS_EXTRA * len(re.findall(r"-\d", text))
