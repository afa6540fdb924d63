"""Finds a text file's encoding, and decodes it in blocks of whole lines."""

import codecs
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from harness.errors import UsageError
from harness.readers.table import SUPPORTED

BLOCK_CHARACTERS = 1 << 23
_LONGEST_LINE = 1 << 23
_LONGEST_QUOTED_CELL_LINES = 1000
_DETECTOR_LINES = 200

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_NOT_TEXT = f"this format is not supported: the file is not text. {SUPPORTED}"


def detect_encoding(path: Path) -> tuple[str, bool]:
    """The encoding, and whether it is a guess. A wrong guess can alter names but not digits."""
    with path.open("rb") as file:
        start = file.read(4096)
        for mark, encoding in _MARKS.items():
            if start.startswith(mark):
                return encoding, False
        if start.count(b"\0") > len(start) / 10:
            return _guess(start, ["utf_16_le", "utf_16_be", "utf_32_le", "utf_32_be"]), True
        file.seek(0)
        while block := file.read(BLOCK_CHARACTERS):
            if not block.isascii():
                block += file.readline(_LONGEST_LINE)
                break
    telling = (line for line in block.splitlines() if not line.isascii())
    sample = b"\n".join(islice(telling, _DETECTOR_LINES))[:100_000]
    # UTF-8 with a damaged byte is still UTF-8: reading it as a code page would garble the rest.
    invalid = len(sample) - len(sample.decode("utf-8", "ignore").encode())
    if invalid <= sum(byte > 127 for byte in sample) / 5:
        return "utf-8", False
    # A few accents fit many code pages equally well, so the commonest is tried first.
    return _guess(sample, ["cp1252"], None), True


def _guess(sample: bytes, *shortlists: list[str] | None) -> str:
    from charset_normalizer import from_bytes

    for shortlist in shortlists:
        if match := from_bytes(sample, cp_isolation=shortlist, threshold=0.5).best():
            return match.encoding
    raise UsageError(f"{_NOT_TEXT}. If it is text, give its --encoding")


def text_blocks(path: Path, encoding: str) -> Iterator[str]:
    """The text, with every kind of line end as a newline. No block ends inside a quoted cell."""
    try:
        with path.open(encoding=encoding) as file:
            while block := file.read(BLOCK_CHARACTERS):
                parts = [block, file.readline(_LONGEST_LINE)]
                if len(parts[1]) == _LONGEST_LINE:
                    raise UsageError("a line is millions of characters long; put one value a line")
                quotes = block.count('"') + parts[1].count('"')
                while quotes % 2 and parts[-1] and len(parts) < _LONGEST_QUOTED_CELL_LINES:
                    parts.append(file.readline())
                    quotes += parts[-1].count('"')
                yield "".join(parts).replace("\ufeff", "")
    except LookupError:
        raise UsageError(
            f"--encoding {encoding} is not known; examples are utf-8, utf-16 and cp1252"
        ) from None
    except UnicodeError as error:
        reason = getattr(error, "reason", error)
        raise UsageError(
            f"the file is not {encoding} text throughout ({reason}); give its --encoding"
        ) from None


def require_text(sample: str) -> None:
    controls = sum(character < " " and character not in "\t\n\f\x1b" for character in sample[:2000])
    if controls > min(len(sample), 2000) / 20:
        raise UsageError(_NOT_TEXT)
