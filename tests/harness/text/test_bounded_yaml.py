import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from harness.text.bounded_yaml import safe_load

LEAVES = st.none() | st.booleans() | st.integers() | st.text("ab*&: é", max_size=4)
TREES = st.recursive(
    LEAVES, lambda x: st.lists(x) | st.dictionaries(st.text("ab"), x), max_leaves=6
)


def nested(item):
    lines = (f"a{i + 1}: &a{i + 1} {item.replace('@', f'*a{i}')}" for i in range(40))
    return "\n".join(["a0: &a0 {x: 1}", *lines])


@given(TREES)
def test_what_is_within_the_limits_is_read_as_it_was_written(tree):
    assert safe_load(yaml.safe_dump([tree, tree])) == [tree, tree]


@pytest.mark.parametrize(
    "text",
    [
        nested("[@, @]"),
        nested("{<<: [@, @]}"),
        "&a [*a]",
        f"[&a {'x' * 100_000}{', *a' * 100}]",
        "[" * 100_000,
    ],
    ids=["lists", "merges", "itself", "long text", "brackets"],
)
def test_a_short_text_cannot_stand_for_a_huge_one(text):
    with pytest.raises(yaml.YAMLError, match="more than"):
        safe_load(text)


def test_a_file_name_that_is_not_utf8_is_read_back():
    assert safe_load(yaml.safe_dump("caf\udce9.csv")) == "caf\udce9.csv"


def test_the_limit_is_on_repetition_and_not_on_length():
    assert len(safe_load(f"[&a 1{', *a' * 10_000}, 2, 3]")) == 10_003
    with pytest.raises(yaml.YAMLError):
        safe_load(f"[&a 1{', *a' * 10_001}]")
