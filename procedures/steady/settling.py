"""Finds the warm-up from block means, and whether what is left has settled."""

from dataclasses import dataclass

from procedures.interface import Array
from procedures.steady.kernels import stands_out
from procedures.steady.spectrum import Spectrum

# A false alarm at the start only deletes a little, while one at the end is a warning.
_START_FACTOR, _END_FACTOR = 1.25, 2.5


@dataclass(frozen=True)
class Settling:
    """How many `blocks` to delete, and what is still wrong afterwards.

    `moves` says that the level drifts. `swings` is the spectrum, if slow swings dominate it.
    """

    blocks: int
    moves: bool
    swings: Spectrum | None


def settle(profiles: list[Array]) -> Settling:
    """The worst outcome over the profiles, which are block means of the same run."""
    each = [_settle(means) for means in profiles]
    return Settling(
        max((found.blocks for found in each), default=0),
        any(found.moves for found in each),
        next((found.swings for found in each if found.swings), None),
    )


def _settle(means: Array) -> Settling:
    deleted, moves, swings = warmup_blocks(means), False, None
    if deleted is None:
        whole, half = Spectrum(means), len(means) // 2
        # Slow swings are no reason to discard data; a level that moves one way is.
        moves = whole.drifts or Spectrum(means[half:]).is_flat
        deleted, swings = (half, None) if moves else (0, whole)
    if means[deleted:].min() == means[deleted:].max():  # a constant tail is no steady state
        deleted = 0
    backwards = means[deleted:][::-1].copy()
    return Settling(deleted, moves or stands_out(backwards, _END_FACTOR), swings)


def warmup_blocks(means: Array) -> int | None:
    """Twice the first of 0, 1, 2, 4, ... blocks whose deletion leaves a settled run.

    The doubling removes bias that is too small to detect. None if no deletion of less than a
    quarter will do.
    """
    count = len(means)
    for cut in (0, *(count >> shift for shift in range(count.bit_length() - 1, 2, -1))):
        rest = means[cut:]
        if not stands_out(rest, _START_FACTOR) and Spectrum(rest).is_flat:
            return 2 * cut
    return None
