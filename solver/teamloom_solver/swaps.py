"""The neighbourhood: swaps of two students, priced by all the costs together."""

from typing import NamedTuple

import numpy as np

from teamloom_solver import seating, work
from teamloom_solver.block import COVERAGE, DOMINANCE, FOREVER, HARD, MOVES, SOFT, Block
from teamloom_solver.compiled import inlined, merged, uniform, whole_lanes
from teamloom_solver.costs import count_rules, dominance, moves, objective, preferences

NOBODY = -1
# The key that sorts last.
NO_SWAP = 2**31 - 1


class BestKeys(NamedTuple):
    """The best swaps that a scan found.

    A key packs a change and a partner into one integer, ordered like the change, because a
    search for the least integer vectorises and one for the least float and its position
    does not.
    """

    allowed: int
    """With a student who is not tabu."""
    overall: int
    """With anyone who is not fixed."""


class Price(NamedTuple):
    """What a swap would add to the weighted cost."""

    change: float
    penalty: float
    """The part of the change that a scan cannot see: rules and dominance."""


class Choice(NamedTuple):
    """A student's best swap."""

    partner: int
    """NOBODY if no swap is below the ceiling, which is then the change."""
    change: float


@inlined
def scan(block: Block, i: int, now: int, with_twins: bool) -> BestKeys:
    """Price every swap of ``i`` by the cheap costs, into ``block.changes`` and ``block.keys``.

    ``now`` is the iteration, which says who is tabu. Swapping twins does nothing for
    balance but may mend a rule, so they count as partners only ``with_twins``.
    """
    changes, keys = block.changes, block.keys
    objective.scan(block.objective, block.seating, i, changes)
    block.work[0] += work.of_scan(block.objective)
    if block.moves.matters:
        moves.scan(block.moves, block.seating, i, block.weights[MOVES], changes)
        block.work[0] += work.MOVES_PER_PARTNER * len(keys)
    if block.preferences is not None:
        in_full = preferences.scan(block.preferences, block.seating, i, changes)
        block.work[0] += work.PREFERENCES_PER_PARTNER * len(keys) + work.PER_PREFERENCE * in_full

    team_of, twin_group, barred_until = block.seating.team_of, block.twin_group, block.barred_until
    my_team, my_twins = team_of[i], np.int32(-1 if with_twins else twin_group[i])
    mask, none, iteration = np.int32(block.index_mask), np.int32(NO_SWAP), np.int32(now)
    best_allowed = best_overall = none
    for j in range(whole_lanes(len(keys))):
        bits = np.float32(changes[j]).view(np.int32)
        key = np.int32((_sortable(bits) & ~mask) | j)
        until = barred_until[j]
        if (team_of[j] == my_team) | (twin_group[j] == my_twins) | (until == FOREVER):
            key = none
        allowed_key = none if until > iteration else key
        keys[j] = allowed_key
        best_allowed, best_overall = min(best_allowed, allowed_key), min(best_overall, key)
    return BestKeys(allowed=int(best_allowed), overall=int(best_overall))


@inlined
def partner_of(block: Block, key: int) -> int:
    """The partner packed in a key."""
    return key & block.index_mask


@inlined
def change_of(block: Block, key: int) -> float:
    """The change packed in a key, rounded down."""
    if key == NO_SWAP:
        return np.inf
    return float(np.int32(_sortable(np.int32(key & ~block.index_mask))).view(np.float32))


@inlined
def key_of(block: Block, change: float, partner: int) -> int:
    """Pack a change and a partner."""
    return int((_sortable(np.float32(change).view(np.int32)) & ~block.index_mask) | partner)


@merged
def choose(block: Block, i: int, key: int, ceiling: float, repairing: bool, noise: float) -> Choice:
    """Just after a scan, find the partner whose full change is least and below a ceiling.

    The scan's favourite, in ``key``, goes first and usually settles it. The costly checks
    run for another swap only if it beats the best so far on the cheap costs.

    When ``repairing``, they also run if it could win by mending the two teams' faults, and
    up to ``noise`` is added to each change, to vary the choice among equally good repairs.
    """
    team_of, changes, keys = block.seating.team_of, block.changes, block.keys
    partner, best = NOBODY, ceiling
    is_hopeless = key == NO_SWAP if repairing else change_of(block, key) >= ceiling
    if is_hopeless:
        return Choice(partner, best)
    favourite = partner_of(block, key)
    for turn in range(-1, len(keys)):
        j = favourite if turn < 0 else turn
        least = np.float64(changes[j])
        if repairing:
            least -= faults(block, team_of[i]) + faults(block, team_of[j])
        if least >= best or keys[j] == NO_SWAP or turn == favourite:
            continue
        change, penalty = full_change(block, i, j, best)
        if repairing:
            change += noise * uniform(block.random)
        if change < best:
            partner, best = j, change
        if not repairing and j == favourite and penalty <= 0:
            return Choice(partner, best)
    per_partner = work.REPAIR_PER_PARTNER if repairing else work.CHOICE_PER_PARTNER
    block.work[0] += per_partner * len(keys)
    return Choice(partner, best)


@inlined
def full_change(block: Block, i: int, j: int, ceiling: float) -> Price:
    """Price a swap by every cost. The price is infinite once it is sure to reach the ceiling."""
    cheap = objective.change(block.objective, block.seating, i, j)
    cheap += moves.change(block.moves, block.seating, i, j, block.weights[MOVES])
    if block.preferences is not None:
        cheap += preferences.change(block.preferences, block.seating, i, j)
        block.work[0] += work.PER_PREFERENCE
    team_of = block.seating.team_of
    penalty = count_rules.change(block.count_rules, team_of, i, j, block.weights, None)
    block.work[0] += work.of_price(block.count_rules.catalogue.categories)
    weight, pairs = block.weights[DOMINANCE], block.dominance.pairs
    if weight:
        if cheap + penalty - weight * (pairs[team_of[i]] + pairs[team_of[j]]) >= ceiling:
            return Price(np.inf, np.inf)
        block.work[0] += work.of_dominance(block.dominance.boxes, block.seating, i, j)
        penalty += weight * dominance.change(block.dominance, block.seating, i, j)
    return Price(cheap + penalty, penalty)


@inlined
def faults(block: Block, team: int) -> float:
    """The weighted cost of the rules that a team breaks and the pairs that it is in."""
    breaches, weights = block.count_rules.breaches[team], block.weights
    broken = weights[HARD] * breaches[HARD] + weights[SOFT] * breaches[SOFT]
    broken += weights[COVERAGE] * breaches[COVERAGE]
    return float(broken + weights[DOMINANCE] * block.dominance.pairs[team])


@merged
def apply(block: Block, i: int, j: int) -> None:
    """Swap two students and bring every table up to date."""
    seating.swap(block.seating, i, j)
    objective.apply(block.objective, block.seating, i, j)
    block.work[0] += work.of_update(block.objective, block.seating, i, j)
    moves.apply(block.moves, block.seating, i, j)
    if block.preferences is not None:
        preferences.apply(block.preferences, block.seating, i, j)
        block.work[0] += work.PER_PREFERENCE_UPDATE
    count_rules.apply(block.count_rules, block.seating, i, j)
    block.work[0] += work.PER_SWAP
    if block.weights[DOMINANCE]:
        dominance.apply(block.dominance, block.seating, i, j)
        block.work[0] += work.of_dominance(block.dominance.boxes, block.seating, i, j)


@inlined
def _sortable(bits: np.int32) -> np.int32:
    """Map a float's bits to an integer in the same order, or back again."""
    return np.int32(bits ^ ((bits >> 31) & 0x7FFFFFFF))
