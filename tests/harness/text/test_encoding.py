import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from harness.errors import UsageError
from harness.text.encoding import detect_encoding, read_text


@settings(max_examples=30)
@given(st.text(st.characters(codec="utf-8", exclude_characters="\0\ufeff"), max_size=12))
@example("t,Δt\n")
@example("# coût €\n")
def test_any_utf_comes_back_exactly(text):
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-32"):
        content = text.encode(encoding)
        assert content.decode(detect_encoding(content)).removeprefix("\ufeff") == text


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("text", ["é", "Zoé;Größe [°C]\r\n", "# “coût” ± 5 €\n"])
def test_a_file_as_windows_saves_it(tmp_path, text, encoding):
    (path := tmp_path / "x").write_bytes(text.encode(encoding))
    assert read_text(path) == text


@pytest.mark.parametrize("content", [b"\x81\x8d", "seed: 1".encode("utf-16-le")])
def test_other_bytes_are_refused(tmp_path, content):
    (path := tmp_path / "x").write_bytes(content)
    with pytest.raises(UsageError, match="UTF-8"):
        read_text(path)
