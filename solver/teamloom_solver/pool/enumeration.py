"""Going through every team that a draft could add, a member at a time.

A branch is cut as soon as no choice of the missing members could bring the sum near enough to
zero. That cuts most when the longest points come first.
"""

import math
from typing import NamedTuple

import numpy as np

from teamloom_solver.arrays import Floats, Ints, Singles
from teamloom_solver.compiled import LANES, aligned, inlined, merged, padded
from teamloom_solver.pool.drafts import NO_LEADER, UNSEATED, Drafts, Market, Vacancy, offer
from teamloom_solver.pool.shortlist import Shortlist
from teamloom_solver.work import BRANCH_STUDENTS_PER_UNIT, PER_BRANCH

# The share of teams with one seat left that usually survive the cut.
_UNCUT_SHARE = 0.03
# The cut works in single precision. Squares are understated by this share, to be safe.
_ROUNDING = 2e-5


class Scratch(NamedTuple):
    """Room for enumerating. Columns are the draft's unseated students."""

    students: Ints
    products: Singles
    """Row 0 is for the team as it starts, and row ``i + 1`` for student ``i``."""
    growth: Singles
    """By depth: what a student would add to the square of the sum."""
    reach: Singles
    """By seats still free after a student: how far the later students can move the sum."""
    earnings: Floats
    """By seats to fill, less one: the most in prices from a student onwards."""
    squares: Singles
    """By depth, as are the rest: the square of the sum so far."""
    costs: Floats
    radii: Singles
    """The longest that the finished sum may be."""
    path: Ints
    members: Ints


def new_scratch(unseated: int, seats: int) -> Scratch:
    """Allocate the room."""
    width = padded(unseated)
    return Scratch(
        students=np.zeros(width, np.int64),
        products=aligned((width + 1, width), np.float32),
        growth=aligned((seats + 1, width), np.float32),
        reach=aligned((seats, width), np.float32),
        earnings=np.zeros((seats, width + 1)),
        squares=np.zeros(seats, np.float32),
        costs=np.zeros(seats),
        radii=np.zeros(seats, np.float32),
        path=np.zeros(seats, np.int64),
        members=np.zeros(seats, np.int64),
    )


def usual_work(others: int, seats: int) -> int:
    """About the work of enumerating the ways to fill some seats."""
    if seats < 2:
        return PER_BRANCH + others
    branches = math.comb(others, seats - 2) + _UNCUT_SHARE * math.comb(others, seats - 1)
    per_branch = PER_BRANCH + others // (2 * BRANCH_STUDENTS_PER_UNIT)
    return int(others**2 // 2 + branches * per_branch)


@merged
def offer_all(
    market: Market,
    vacancy: Vacancy,
    drafts: Drafts,
    draft: int,
    leader: int,
    best: Shortlist,
    scratch: Scratch,
    work_limit: int,
) -> int:
    """Offer every team that could be cheap enough, depth first. Return the work done."""
    count = _prepare(market, vacancy, drafts, draft, leader, scratch)
    work = count * count // 2
    stretch = 1 / (vacancy.share + vacancy.rest_share)
    depth, chosen, is_new = 0, -1, True
    while depth >= 0 and work < work_limit:
        seats_left = vacancy.seats - 1 - depth
        end = 1 if depth == 0 and leader != NO_LEADER else count - seats_left
        if is_new:
            work += PER_BRANCH + (count - chosen) // BRANCH_STUDENTS_PER_UNIT
            slack = best.costs[0] - scratch.costs[depth] + scratch.earnings[seats_left, chosen + 1]
            scratch.radii[depth] = np.sqrt(abs(slack) * stretch)
            chosen = _branch(scratch, depth, chosen, seats_left) if slack > 0 else end
        else:
            chosen = scratch.path[depth] + 1
            while chosen < end and not _is_in_reach(scratch, depth, chosen, seats_left):
                chosen += 1
        is_new = chosen < end and seats_left > 0
        if chosen >= end:
            depth -= 1
            continue
        student = scratch.students[chosen]
        scratch.path[depth], scratch.members[depth] = chosen, student
        if is_new:
            scratch.squares[depth + 1] = scratch.squares[depth] + scratch.growth[depth + 1, chosen]
            scratch.costs[depth + 1] = scratch.costs[depth] - market.prices[student]
            depth += 1
        else:
            work += offer(market, vacancy, drafts, draft, scratch.members, best)
    return work


@inlined
def _branch(scratch: Scratch, depth: int, chosen: int, seats_left: int) -> int:
    """Work out the growth after a student, and return the first later one who is in reach."""
    before, growth = scratch.growth[depth], scratch.growth[depth + 1]
    products, reach = scratch.products[chosen + 1], scratch.reach[seats_left]
    square, radius = scratch.squares[depth], scratch.radii[depth]
    last_chosen, nobody = np.int32(chosen), np.int32(len(growth))
    first = nobody
    for student in range(np.uint64((chosen + 1) & -LANES), np.uint64(len(growth))):
        added, longest = before[student] + products[student], radius + reach[student]
        growth[student] = added
        is_in_reach = (square + added < longest * longest) & (np.int32(student) > last_chosen)
        first = min(first, np.int32(student) if is_in_reach else nobody)
    return int(first)


@inlined
def _is_in_reach(scratch: Scratch, depth: int, student: int, seats_left: int) -> bool:
    longest = scratch.radii[depth] + scratch.reach[seats_left, student]
    return bool(scratch.squares[depth] + scratch.growth[depth + 1, student] < longest * longest)


@inlined
def _prepare(
    market: Market, vacancy: Vacancy, drafts: Drafts, draft: int, leader: int, scratch: Scratch
) -> int:
    """Lay out a draft's unseated students, leader first, and return how many there are.

    The team's cost and that of the rest add up to one square, about a centre of their own.
    """
    students, products = scratch.students, scratch.products
    students[0] = leader
    count = int(leader != NO_LEADER)
    for student in range(len(market.prices)):
        if drafts.team_of[draft, student] == UNSEATED and student != leader:
            students[count] = student
            count += 1
    for i in range(count):
        products[0, i] = 0.0
        for j in range(i, count):
            products[i + 1, j] = market.products[students[i], np.uint64(students[j])]
        scratch.growth[0, i] = products[i + 1, i] / 2
    for seats_left in range(vacancy.seats):
        farthest, dearest = 0.0, -np.inf
        for i in range(count - 1, -1, -1):
            scratch.reach[seats_left, i] = farthest
            earned = market.prices[students[i]]
            if seats_left:
                length = np.sqrt(scratch.growth[0, i])
                farthest = max(farthest, length + scratch.reach[seats_left - 1, i])
                earned += scratch.earnings[seats_left - 1, i + 1]
            dearest = max(dearest, earned)
            scratch.earnings[seats_left, i] = dearest

    pull = vacancy.rest_share / (vacancy.share + vacancy.rest_share)
    square, scratch.costs[0] = 0.0, drafts.costs[draft]
    for profile in range(len(vacancy.held)):
        rest = drafts.rest[draft, profile]
        start = vacancy.held[profile] - pull * rest
        square += start * start
        scratch.costs[0] += pull * vacancy.share * rest * rest
        for i in range(count):
            products[0, i] += 2 * start * market.points[students[i], profile]
    largest_square = square + scratch.growth[0, 0] + scratch.reach[vacancy.seats - 1, 0] ** 2
    scratch.squares[0] = square - _ROUNDING * largest_square
    return count
