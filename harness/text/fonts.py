"""Names of any length and script in matplotlib figures."""

from contextlib import suppress
from functools import cache

from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font
from matplotlib.patheffects import Normal
from matplotlib.text import Text
from rich.cells import cell_len

from harness.text.formatting import folded, one_line

_USUAL = "DejaVu Sans"  # it comes with matplotlib


def wrapped(text: str, characters: float, most_lines: int = 1) -> str:
    """A name for a figure. A character that no font has becomes its code, as in `U+1F680`.

    A name that is too long loses its middle, since settings at the end tell names apart.
    """
    shown = text = "".join(c if _family(c) else f"U+{ord(c):04X}" for c in one_line(text))
    half = min(len(text), int(characters * most_lines)) // 2
    while len(lines := folded(shown, characters, _width)) > most_lines and half:
        shown, half = f"{text[:half]}…{text[-half:]}", half - 1
    return "\n".join(lines)


def _width(text: str) -> float:
    """In average characters. Capitals are wider, and so are those of East Asian scripts."""
    return cell_len(text) + 0.3 * sum(map(str.isupper, text))


def use_fallback_fonts(figure: Figure) -> None:
    """Give each text of a finished figure the installed fonts that its characters need."""
    for text in figure.findobj(Text):
        if others := sorted({_family(c) or _USUAL for c in text.get_text()} - {_USUAL}):
            text.set_fontfamily([_USUAL, *others])
            # As outlines, since matplotlib embeds an OpenType font in a PDF under a wrong type.
            text.set_path_effects([Normal()])


@cache
def _family(character: str) -> str | None:
    """The first font family that has the character."""
    for family in _families():
        with suppress(RuntimeError, OSError):  # a bitmap font, as of colour emoji, cannot be scaled
            font = get_font(findfont(FontProperties(family=[family])))
            if character == "\n" or font.get_char_index(ord(character)):
                return family
    return None


def _families() -> list[str]:
    """Those most like the usual one come first. Last Resort has only a box for each script."""
    regular = {f.name for f in fontManager.ttflist if (f.style, f.weight) == ("normal", 400)}
    names = [name for name in regular if not name.startswith("Last Resort")]
    return [_USUAL, *sorted(names, key=lambda name: ("Sans" not in name, "Mono" in name, name))]
