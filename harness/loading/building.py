"""Turns a config node with a `_target_` into an object, or into one clear message."""

import inspect
import pkgutil
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from copy import deepcopy
from functools import partial, update_wrapper
from importlib import import_module
from typing import Any

from harness.errors import UsageError, suggestion
from harness.loading.project import refuse_clash
from harness.text.bounded_yaml import limited_interpolation

_HYDRA_KEYS = {"_target_", "_args_", "_partial_", "_convert_", "_recursive_"}
_ADAPTER = "procedures.FromFunction"
_RUN_LENGTH = 100_000  # as for our own fixed-sample procedures


def build(where: str, node: dict[str, Any]) -> Any:
    """`where` is the node's place in the config, such as procedure.sqsts, for messages."""
    settings = _checked(where, node)
    target = settings.pop("_target_")
    try:
        if not _has_nodes(settings):  # Hydra would take an object among them for a config
            return locate(where, target)(**deepcopy(settings))
        # Imported late, since the analyzer and the Python interface seldom need Hydra.
        from hydra.utils import instantiate

        with limited_interpolation():
            return instantiate(settings, _target_=target, _convert_="all")
    except (Exception, SystemExit) as error:  # the user's constructor may raise anything
        cause = (error.__cause__ or error) if _has_nodes(settings) else error
        kind = "" if isinstance(cause, ValueError | ImportError) else f"{type(cause).__name__}: "
        raise UsageError(f"{where}: {kind}{cause}") from cause


def locate(where: str, target: object) -> Callable[..., Any]:
    """The class or function that a node's `_target_` is, or names."""
    if callable(target):
        return target
    if not isinstance(target, str) or "." not in target.strip("."):
        raise UsageError(
            f"{where} needs a _target_ that names a class, such as mymodule.Mine, not {target!r}"
        )
    parent_name, _, name = target.rpartition(".")
    try:
        try:
            parent = pkgutil.resolve_name(parent_name)
        except AttributeError:  # resolve_name hides the reason why a submodule failed to import
            parent = import_module(parent_name)
    except (Exception, SystemExit) as error:  # a script may call sys.exit as it is imported
        if isinstance(error, ImportError):
            refuse_clash(str(error.name))
        if isinstance(error, ModuleNotFoundError):
            raise UsageError(
                f"{where}: cannot import {target}: there is no module '{error.name}'. "
                "Run from the folder that holds it or its src/, or install it."
            ) from error
        raise UsageError(
            f"{where}: importing {parent_name} failed with {type(error).__name__}: {error}"
        ) from error
    if not callable(found := getattr(parent, name, None)):
        refuse_clash(parent_name)
        public = [entry for entry in dir(parent) if not entry.startswith("_")]
        hint = suggestion(name, public, "Check the _target_.")
        raise UsageError(f"{where}: {parent_name} has no class '{name}'. {hint}")
    return found


def _has_nodes(value: object) -> bool:
    if isinstance(value, dict):
        return bool(value.keys() & _HYDRA_KEYS) or any(map(_has_nodes, value.values()))
    return isinstance(value, list) and any(map(_has_nodes, value))


def build_procedure(where: str, node: dict[str, Any], adapter: Mapping[str, object] = {}) -> Any:
    """As `build`, but the node may also name a function of (source, request), or of a series.

    The latter is wrapped in `FromFunction`, and `adapter` replaces the defaults of that.
    """
    function = locate(where, node.get("_target_"))
    if not _is_called_with_data(function, node):
        return build(where, node)
    if takes_request(function):
        for name in (name for name in required_parameters(function)[2:] if name not in node):
            raise UsageError(f"{where} needs the setting '{name}'")
        settings = build(where, _checked(where, node) | {"_target_": "builtins.dict"})
        return update_wrapper(partial(function, **settings), function) if settings else function
    own = parameters_of(function)
    wrapper = {"n": _RUN_LENGTH, "target": "quantile" if "p" in own else "mean", **adapter}
    wrapper |= {key: node[key] for key in node if key not in own}
    options = {**(node.get("options") or {}), **{key: node[key] for key in node if key in own}}
    wrapper |= {"_target_": _ADAPTER, "function": node["_target_"], "options": options}
    return build(where, wrapper)


def _is_called_with_data(function: Callable[..., Any], node: dict[str, Any]) -> bool:
    """Otherwise it is a class or a factory, which the node's settings are enough to call."""
    if inspect.isclass(function) or node.keys() & {"_args_", "_partial_"}:
        return False
    return any(name not in node for name in required_parameters(function)[:1])


def takes_request(function: Callable[..., Any]) -> bool:
    return [*parameters_of(function)][1:2] == ["request"]


def required_parameters(function: Callable[..., Any]) -> list[str]:
    return [
        name
        for name, each in parameters_of(function).items()
        if each.default is each.empty and each.kind <= each.POSITIONAL_OR_KEYWORD
    ]


def setting_names(where: str, node: dict[str, Any]) -> list[str]:
    """Those of a function of a series include the adapter's."""
    function = locate(where, node["_target_"])
    if _is_called_with_data(function, node) and not takes_request(function):
        return [*parameters_of(function), *parameters_of(locate(where, _ADAPTER))]
    return [*parameters_of(function)]


def parameters_of(factory: Callable[..., Any]) -> dict[str, inspect.Parameter]:
    try:
        return dict(inspect.signature(factory).parameters)
    except (TypeError, ValueError):  # some builtins have no signature: let them take anything
        return {"settings": inspect.Parameter("settings", inspect.Parameter.VAR_KEYWORD)}


def _checked(where: str, node: dict[str, Any]) -> dict[str, Any]:
    parameters = parameters_of(locate(where, node.get("_target_")))
    takes_any = any(p.kind is p.VAR_KEYWORD for p in parameters.values())
    checked = dict(node)
    for key, value in node.items():
        if key in _HYDRA_KEYS:
            continue
        if key not in parameters and not takes_any:
            raise UsageError(f"{where} has no setting '{key}'. {suggestion(key, parameters)}")
        if isinstance(value, dict) and "_target_" in value:
            checked[key] = _checked(f"{where}.{key}", value)
        elif key in parameters:
            checked[key] = _typed(f"{where}.{key}", value, parameters[key])
    return checked


def _typed(where: str, value: object, parameter: inspect.Parameter) -> object:
    """Hold a value to a plain annotation, since a user's class may check nothing itself."""
    if parameter.annotation is parameter.empty:
        # An unannotated `x=1` may well take 0.5, so it only asks for whole floats as ints.
        value = unquoted(value) if isinstance(parameter.default, int | float) else value
        return _whole(value) if type(parameter.default) is int else value
    kinds = set(re.findall(r"\w+", inspect.formatannotation(parameter.annotation)))
    if not kinds <= {"int", "float", "bool", "None"}:
        return unquoted(value) if kinds & {"int", "float"} else value
    typed = unquoted(value) if "float" in kinds else _whole(unquoted(value))
    fits = {
        "None": typed is None,
        "bool": isinstance(typed, bool),
        "int": type(typed) is int,
        "float": type(typed) is int or isinstance(typed, float),
    }
    if any(fits[kind] for kind in kinds) or (typed is None and parameter.default is None):
        return typed
    wanted = "a number" if "float" in kinds else "a whole number" if "int" in kinds else "a boolean"
    raise UsageError(f"{where} must be {wanted}, not {value!r}")


def unquoted(value: object) -> object:
    """Numbers and switches in place of their text, which quotes or ${oc.env:...} make of them."""
    if isinstance(value, list):
        return [unquoted(item) for item in value]
    if isinstance(value, dict):
        return {key: unquoted(item) for key, item in value.items()}
    if not isinstance(value, str):
        return value
    for number in (int, float):
        with suppress(ValueError):
            return number(value)
    return {"true": True, "false": False, "null": None}.get(value.strip().lower(), value)


def _whole(value: object) -> object:
    """`1e6` arrives as a float."""
    return int(value) if isinstance(value, float) and value.is_integer() else value
