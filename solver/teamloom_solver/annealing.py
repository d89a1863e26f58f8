"""Annealing, which mends broken rules and gives the tabu search a good start."""

import numpy as np

from teamloom_solver import swaps, work
from teamloom_solver.arrays import Floats
from teamloom_solver.block import FOREVER, Block
from teamloom_solver.compiled import entry, uniform
from teamloom_solver.references import by_reference

_NO_PROBE = np.zeros(0)


def anneal(
    block: Block,
    temperature: float,
    repair_share: float,
    work_limit: int,
    probe: Floats = _NO_PROBE,
) -> None:
    """Offer each student in turn their best swap, and take it if the heat allows.

    Up to ``repair_share`` of the work goes to looking harder for swaps that mend a broken
    rule or a dominance pair. Once the work is done, ``probe`` is filled with the price of
    the best swap for as many students as it has room for.
    """
    # The default is here because Numba would compile the kernel again for an omitted argument.
    _anneal(block, temperature, repair_share, work_limit, probe)


@entry
def _anneal(
    block: Block, temperature: float, repair_share: float, work_limit: int, probe: Floats
) -> None:
    block = by_reference(block)
    count = len(block.seating.members)
    repair_work = probed = 0
    i = int(uniform(block.random) * count)
    while block.work[0] < work_limit or probed < len(probe):
        i = i + 1 if i + 1 < count else 0
        block.work[0] += work.PER_TURN
        if block.barred_until[i] == FOREVER:
            continue
        began = block.work[0]
        probing = began > work_limit and probed < len(probe)
        may_repair = not probing and repair_work <= repair_share * began
        repairing = may_repair and swaps.faults(block, block.seating.team_of[i]) > 0
        ceiling = np.inf if probing else -temperature * np.log(uniform(block.random))
        key = swaps.scan(block, i, now=0, with_twins=repairing).allowed
        choice = swaps.choose(block, i, key, ceiling, repairing, noise=temperature)
        if probing:
            probe[probed] = choice.change
            probed += 1
        elif choice.partner != swaps.NOBODY:
            swaps.apply(block, i, choice.partner)
        if repairing:
            repair_work += block.work[0] - began
