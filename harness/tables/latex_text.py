"""Any text as pdfLaTeX source, and the room that it takes in Computer Modern."""

import re
import unicodedata
from functools import lru_cache
from itertools import count

from harness.text.formatting import one_line

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma "
    "sigma tau upsilon phi chi psi omega"
)
_CAPITALS = "A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P . Sigma T Upsilon Phi X Psi Omega"
_SYMBOLS = (
    "±pm ∓mp \N{MULTIPLICATION SIGN}times ÷div ·cdot ⋅cdot •bullet ≤leq ≥geq ≪ll ≫gg ≠neq ≈approx "
    "\N{TILDE OPERATOR}sim ≡equiv ∝propto ∞infty √surd ∑Sigma ∏Pi ∫smallint ∂partial ∇nabla ∈in "
    "∉notin ⊂subset ∩cap \N{UNION}cup ∀forall ∃exists ¬neg →to ←gets ↔leftrightarrow ⇒Rightarrow "
    "↑uparrow ↓downarrow †dagger ‡ddagger ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil ‖Vert ⟨langle ⟩rangle "
    "\N{SCRIPT SMALL L}ell \N{ASTERISK OPERATOR}ast ∆Delta ½frac12 ¼frac14 ¾frac34"
)
_COMMANDS = (
    dict(zip(map(chr, count(0x3B1)), _GREEK.split(), strict=False))
    | dict(zip(map(chr, count(0x391)), _CAPITALS.split(), strict=False))
    | {entry[0]: entry[1:] for entry in _SYMBOLS.split()}
)
# A combining mark's command in text, and in mathematics.
_ACCENTS = {
    "\N{COMBINING ACUTE ACCENT}": ("'", "acute"),
    "\N{COMBINING CIRCUMFLEX ACCENT}": ("^", "hat"),
    "\N{COMBINING TILDE}": ("~", "tilde"),
    "\N{COMBINING MACRON}": ("=", "bar"),
    "\N{COMBINING OVERLINE}": ("=", "bar"),
    "\N{COMBINING DOT ABOVE}": (".", "dot"),
    "\N{COMBINING CARON}": ("v", "check"),
}
# How to set a character that Unicode defines as a variant of others, as ² is of 2.
_VARIANTS = {"<sub>": r"\textsubscript{%s}", "<super>": r"\textsuperscript{%s}"}
_VARIANTS |= {"<compat>": "%s", "<font>": "%s"}
_CHARACTER = re.compile(".[\u0300-\u036f]*")  # with its accents
_LATEX = (
    {character: "\\" + character for character in "&%$#_{}"}
    # Braced, since a line break would take * or [ as its argument, and the rest form ligatures.
    | {character: f"{{{character}}}" for character in "*[]`'"}
    | {c: f"$\\{name}$" if len(name) > 1 else name for c, name in _COMMANDS.items()}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\texttt{\char34}",
        "\N{MINUS SIGN}": "$-$",
        "\N{PRIME}": "$'$",
        "°": r"$^\circ$",
    }
)
_WITHIN_PDFLATEX = re.compile(r"[ -~À-ÏÑ-Ýß-ïñ-ýÿ\u2013\u2014\u2018\u2019\u201c\u201d]")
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
_SYMBOL_WIDTH, _CODE_WIDTH = 1.03, 4.4


# XeLaTeX and LuaLaTeX print a character that the font has. Otherwise its code is printed.
CHARACTER_OR_CODE = r"\charorcode"
DEFINITION = (
    rf"\providecommand{{{CHARACTER_OR_CODE}}}[1]"
    r'{\ifdefined\Uchar\iffontchar\font"#1 \char"#1 \else U+#1\fi\else U+#1\fi}'
)


@lru_cache(4096)
def _typeset(character: str) -> tuple[str, float]:
    """The source and width of one character, with any accents."""
    if character in _LATEX or _WITHIN_PDFLATEX.fullmatch(character):
        usual = _OTHER_WIDTH if character <= "ÿ" else _SYMBOL_WIDTH
        return _LATEX.get(character, character), _WIDTHS.get(character, usual)
    base, *marks = list(unicodedata.normalize("NFD", character))
    if len(marks) == 1 and marks[0] in _ACCENTS:
        (source, width), (in_text, in_math) = _typeset(base), _ACCENTS[marks[0]]
        if formula := re.fullmatch(r"\$([^$]+)\$", source):
            return rf"$\{in_math}{{{formula[1]}}}$", width
        if re.fullmatch("[A-Za-z]", source):
            return rf"\{in_text}{{{source}}}", width
    kind = unicodedata.decomposition(base).partition(" ")[0]
    plain = unicodedata.normalize("NFKC", base)
    if kind in _VARIANTS and not marks:
        return _VARIANTS[kind] % escaped(plain), ems(plain)
    codes = [f"{CHARACTER_OR_CODE}{{{ord(c):04X}}}" for c in character]
    return "".join(codes), _CODE_WIDTH * len(codes)


def _characters(text: str) -> list[tuple[str, float]]:
    return [*map(_typeset, _CHARACTER.findall(unicodedata.normalize("NFC", one_line(text))))]


@lru_cache(4096)
def escaped(text: str) -> str:
    return re.sub("-(?=-)", "-{}", "".join(source for source, _ in _characters(text)))


@lru_cache(4096)
def ems(text: str) -> float:
    width = sum(width for _, width in _characters(text))
    return width + _MINUS_EXTRA * len(re.findall(r"-\d", text))
