"""Turns a user's bytes into text."""

from pathlib import Path

from harness.errors import UsageError

_ENCODINGS = ["utf_8", "utf_16", "utf_32", "cp1252"]


def detect_encoding(content: bytes) -> str | None:
    """A UTF, or else cp1252. UTF-16 and UTF-32 need their byte-order mark."""
    from charset_normalizer import from_bytes

    # An empty sample turns off the library's statistics of letters, by which valid UTF-8 such as
    # "Δt" would pass for cp1252.
    match = from_bytes(
        content, steps=1, chunk_size=0, cp_isolation=_ENCODINGS, preemptive_behaviour=False
    ).best()
    return match.encoding.replace("_", "-") if match else None


def read_text(path: Path) -> str:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise UsageError(f"cannot read {path}: {error.strerror}") from error
    if not (encoding := detect_encoding(content)) or "\0" in (text := content.decode(encoding)):
        raise UsageError(f"{path} is not UTF-8 text; save it as UTF-8")
    return text.removeprefix("\ufeff")
