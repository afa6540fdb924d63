"""A cell's key: a digest of everything that its rows depend on but the replication index."""

import os
import pkgutil
import uuid

from harness.config.plan import Plan
from harness.engine.fingerprint.modules import SHIPPED
from harness.engine.fingerprint.objects import Definitions, ObjectReader
from harness.engine.fingerprint.sources import CodeReader, digest
from harness.engine.joblib_config import JoblibConfig
from harness.studies.study import Component

# Beside the study's own file, these decide what a row holds.
_ROW_MAKERS = (
    "harness.sampling.sample_paths",
    "harness.engine.generators",
    "harness.engine.row_maker",
    "harness.sampling.procedure_call",
    "harness.studies.extras",
    "harness.studies.joint",
    "procedures.targets",
    "procedures.sources",
)


def cell_keys(plan: Plan, reader: CodeReader) -> list[str]:
    makers = [reader.read(module) for module in (type(plan.study).__module__, *_ROW_MAKERS)]
    common = [
        plan.study.name,
        plan.options.seed,
        plan.options.max_observations,
        reader.version("numpy"),
        [read and read[0] for read in makers],
        is_jit_disabled(),
    ]
    if initializer := JoblibConfig().initializer:
        common.append(_identity(Component("initializer", initializer), reader, {}))
    components = {id(part): part for cell in plan.cells for part in (cell.process, cell.procedure)}
    definitions: Definitions = {}
    for number, part in components.items():
        if number not in reader.identities:
            reader.identities[number] = part, _identity(part, reader, definitions)
    parts = {number: reader.identities[number][1] for number in components}
    requests = ObjectReader(definitions)
    return [
        digest([common, parts[id(c.process)], parts[id(c.procedure)], requests.read(c.request)])
        for c in plan.cells
    ]


def is_jit_disabled() -> bool:
    """numba's kernels then run as plain Python, whose integers do not overflow as theirs do."""
    return os.environ.get("NUMBA_DISABLE_JIT", "").strip() not in ("", "0")


def _identity(part: Component, reader: CodeReader, definitions: Definitions) -> str:
    subjects = [part.instance]
    target = (part.node or {}).get("_target_", "")
    if target and target.partition(".")[0] not in SHIPPED:
        # The target may be a factory function, whose code and arguments the object need not show.
        subjects += [part.node, pkgutil.resolve_name(target)]
    objects = ObjectReader(definitions)
    try:
        state = objects.read(subjects)
    except RecursionError:  # nested too deeply to digest, so its rows are never reused
        state = uuid.uuid4().hex
    # A script's own file also holds the call and its options; its classes were read from memory.
    own = type(part.instance).__module__.partition(".")[0]
    code = reader.digest_of(frozenset(objects.modules - {"__main__"}), own)
    return digest([part.label, state, code])
