"""Every setting in the catalogue is declared, and a value outside its range is refused."""

import math
import pkgutil
from dataclasses import dataclass, fields, replace

import pytest

from harness.loading import catalogue
from procedures import SettingError
from procedures.settings import (
    FRACTION,
    Checked,
    Choice,
    Either,
    ListOf,
    Number,
    Whole,
    declarations,
    setting,
)
from procedures.variance import NBM
from processes import MM1

ENTRIES = [(group, name) for group in catalogue.PARTS for name in catalogue.names(group)]


def just_outside(allowed, owner):
    """Values beyond each bound, worked out without asking the range what it holds."""
    match allowed:
        case Either():
            yield from just_outside(allowed.first, owner)
        case ListOf():
            yield from ([value] for value in just_outside(allowed.each, owner))
        case Choice():
            yield "no such choice"
        case Number():
            step = 1 if isinstance(allowed, Whole) else 1e-6
            edges = allowed.least(owner) - step, allowed.at_most + step
            yield from (*edges, allowed.above, allowed.below, True, "0,5")
            if isinstance(allowed, Whole):
                yield allowed.least(owner) + 0.5


@pytest.mark.parametrize(("group", "name"), ENTRIES)
def test_every_setting_is_declared_and_refuses_bad_values(group, name):
    node = catalogue.node(group, name)
    kind = pkgutil.resolve_name(node.pop("_target_"))
    if "function" in node:  # a peer's would import its package, which need not be installed
        node |= {"function": lambda series, p=0.5: series, "options": {}}
    usual = kind(**node)
    declared = declarations(kind)
    assert set(declared) == {field.name for field in fields(kind)}
    for key, declaration in declared.items():
        assert declaration.meaning
        for bad in (math.nan, object(), *just_outside(declaration.allowed, usual)):
            with pytest.raises(SettingError, match=f"^{key} "):
                replace(usual, **{key: bad})


@dataclass(frozen=True, kw_only=True)
class Example(Checked):
    most: int | None = setting(None, Whole("least", 1000), "Bounded by a later setting")
    least: int = setting(2, Whole(2), "A count")
    share: float | str = setting(0.5, Number(0, 1) | Choice(["auto"]), "Closed bounds")
    levels: tuple[float, ...] = setting((), ListOf(FRACTION), "Open bounds")


def test_values_on_a_closed_bound_are_taken_and_stored_in_their_own_types():
    example = Example(most=1e3, least=2.0, share=1, levels=iter([0.1, 0.9]))
    assert repr(example) == "Example(most=1000, least=2, share=1, levels=(0.1, 0.9))"
    assert Example(most=2, share="auto", levels=0.5).levels == (0.5,)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"most": 4, "least": 5}, r"^most .*whole.* 5 \(least\).* 1,000.*null"),
        ({"most": 4, "least": None}, "^least .*whole.* 2.*None"),
        ({"share": 2}, "^share .* 0 .* 1.*auto.* 2"),
        ({"levels": {0.5: 1}}, "^levels .*list.*strictly.* 0 .* 1"),
    ],
)
def test_a_refusal_states_the_range(settings, message):
    with pytest.raises(SettingError, match=message):
        Example(**settings)


def test_a_declaration_says_which_numbers_and_choices_it_allows():
    numbers = {name: it.number for name, it in declarations(Example).items()}
    assert isinstance(numbers["most"], Whole)
    assert numbers["most"].least(Example(least=7)) == 7
    assert (numbers["share"], numbers["levels"]) == (Number(0, 1), None)
    assert declarations(Example)["share"].choices == ["auto"]


@pytest.mark.parametrize(("parent", "name"), [(NBM, "batches"), (MM1, "initial_customers")])
def test_a_users_subclass_keeps_the_checks_and_adds_its_own(parent, name):
    @dataclass(frozen=True, kw_only=True)
    class Mine(parent):
        batches: int = 7
        initial_customers: int = 7

        def __post_init__(self):
            super().__post_init__()
            self._check()

        def _check(self):
            if getattr(self, name) == 13:
                raise RuntimeError

    assert getattr(Mine(), name) == 7
    with pytest.raises(ValueError, match=name):
        Mine(**{name: -1})
    with pytest.raises(RuntimeError):
        Mine(**{name: 13})
