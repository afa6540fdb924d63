"""Our own procedures, which cover or say why they cannot: see docs/procedures/steady.md."""

from procedures.steady.checks import Check as Check
from procedures.steady.examination import Examination as Examination
from procedures.steady.examination import examine as examine
from procedures.steady.recorded import NSteady as NSteady
from procedures.steady.sequential import NoSteadyState as NoSteadyState
from procedures.steady.sequential import Steady as Steady
