import inspect

from hydra.utils import instantiate

from harness.config.serializing import describe
from harness.loading import catalogue
from harness.loading.building import locate

# What these files set on purpose. A class takes `n` and `runs` from recorded data by default.
VARIANTS = {
    "fixed_deletion": {"count"},
    "heavy_tail": {"distribution", "shapes"},
    "mm1_heavy": {"initial_customers"},
    "mm1_light": {"arrival_rate"},
    "regenerative_bootstrap": {"method"},
    "regenerative_jackknife": {"method"},
}


def test_our_files_have_their_classes_defaults():
    """Our baselines follow the files, so they would miss a default changed in the class alone."""
    unlike = {}
    for group in catalogue.PARTS:
        for name in (name for name in catalogue.names(group) if not name.startswith("peer_")):
            node = catalogue.node(group, name)
            parameters = inspect.signature(locate(name, node.pop("_target_"))).parameters
            defaults = {key: parameters[key].default for key in node.keys() - {"n", "runs"}}
            keys = {
                key
                for key, default in defaults.items()
                if default is not inspect.Parameter.empty and describe(default) != node[key]
            }
            unlike |= {name: keys} if keys else {}
    assert unlike == VARIANTS


def test_our_objects_are_built_as_hydra_builds_them():
    for group in catalogue.PARTS:
        for name in (name for name in catalogue.names(group) if not name.startswith("peer_")):
            by_hydra = instantiate(catalogue.node(group, name), _convert_="all")
            assert describe(catalogue.load(group, name)) == describe(by_hydra)
