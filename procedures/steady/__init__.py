"""Our own procedures, which cover or say why they cannot: see docs/procedures/steady.md."""

from procedures.steady.checks import Check
from procedures.steady.examination import Examination, examine
from procedures.steady.recorded import NSteady
from procedures.steady.sequential import NoSteadyState, Steady

__all__ = ["Check", "Examination", "NSteady", "NoSteadyState", "Steady", "examine"]
