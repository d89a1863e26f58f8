"""What each step of the search adds to the count of work.

Work is counted rather than timed, so that a seed gives the same teams on a fast machine and
a slow one. A unit is about a nanosecond. The count decides when each phase ends, so changing
a number here changes the teams that a seed gives.
"""

from teamloom_solver.arrays import Floats, Int32s
from teamloom_solver.block import Block
from teamloom_solver.compiled import either, inlined
from teamloom_solver.costs import distance, variance
from teamloom_solver.seating import Seating

# Building and loading a block.
PER_BLOCK = 250_000
PER_STUDENT_LOADED = 600
SIDES_LOADED_PER_UNIT = 16

# A scan. It is vectorised, so the objective's costs are given for a batch of partners.
PER_SCAN = 40
BATCH = 10
VARIANCE_PER_BATCH, VARIANCE_PER_BATCH_AND_PROFILE = 2, 1
DISTANCE_PER_BATCH, DISTANCE_PER_BATCH_AND_PROFILE = 12, 3
MOVES_PER_PARTNER = 1

# Preferences: in a scan, for a swap that is priced in full, and after one.
PREFERENCES_PER_PARTNER, PER_PREFERENCE, PER_PREFERENCE_UPDATE = 3, 100, 600

# Choosing among the scanned partners, and pricing one swap in full.
CHOICE_PER_PARTNER = 2
REPAIR_PER_PARTNER = 4
PER_PRICE = 60
PRICE_PER_CATEGORY = 10

# Making a swap.
PER_SWAP = 100
VARIANCE_PER_MEMBER, VARIANCE_PER_MEMBER_AND_PROFILE = 10, 2

# Tracing two teams' boxes and comparing them with every other. A member costs as much to
# trace as several teams do to compare.
PER_DOMINANCE_CHECK = 150
TEAMS_PER_MEMBER = 6
SIDES_CHECKED_PER_UNIT = 12

# Finding whose turn it is, in annealing and in the tabu search.
PER_TURN = 1
PER_BEST_OFFER = 20
OFFERS_PER_UNIT = 16

# The breakout walk: a step, looking at a partner, and pricing a swap.
PER_BREAKOUT_STEP, BREAKOUT_PER_PARTNER = 500, 3
PER_BREAKOUT_PRICE, BREAKOUT_PER_CATEGORY, BREAKOUT_PER_PROFILE = 10, 11, 1

# A try of the integer program, for each term: to begin with, and by simplex iteration.
PROGRAM_PER_TERM, PROGRAM_PER_TERM_AND_ITERATION = 2500, 4
# A simplex iteration of the pool's relaxation.
RELAXATION_PER_ITERATION_AND_ROW = 300

# Finding the pool's candidates: a search, reading a draft's list, and enumerating.
PER_SEARCH = 50_000
PER_LIST_READ, PER_TEAM_READ = 50, 3
PER_BRANCH, BRANCH_STUDENTS_PER_UNIT = 35, 4
# Pricing a team that was found, checking its quotas, and admitting it to the shortlist.
PER_TEAM_PRICED, QUOTAS_PER_CATEGORY, PER_ADMISSION = 40, 3, 180

# The beam: filling a team, making a draft of a candidate, and counting that draft's pairs.
PER_TEAM_FILLED, PER_CANDIDATE = 600_000, 1_200
PER_CANDIDATE_AND_STUDENT, PER_CANDIDATE_AND_BOX = 8, 25


def of_loading(block: Block) -> int:
    """The work of building and loading a block."""
    students, teams = len(block.keys), len(block.seating.first)
    boxes = teams * block.dominance.boxes.size // SIDES_LOADED_PER_UNIT
    table = block.objective
    distances = _of_distances(table, students) if isinstance(table, distance.Table) else 0
    return PER_BLOCK + PER_STUDENT_LOADED * students + boxes + distances


def _of_variance_scan(table: variance.Table) -> int:
    profiles, partners = table.doubled.shape
    per_batch = VARIANCE_PER_BATCH + VARIANCE_PER_BATCH_AND_PROFILE * profiles
    return int(PER_SCAN + partners * per_batch // BATCH)


def _of_distance_scan(table: distance.Table) -> int:
    return PER_SCAN + _of_distances(table, 1)


of_scan = either(_of_variance_scan, _of_distance_scan)
"""The work of scanning one student's swaps by the objective."""


def _of_variance_update(table: variance.Table, seating: Seating, i: int, j: int) -> int:
    per_member = VARIANCE_PER_MEMBER + VARIANCE_PER_MEMBER_AND_PROFILE * len(table.doubled)
    return _members(seating, i, j) * per_member


def _of_distance_update(table: distance.Table, seating: Seating, i: int, j: int) -> int:
    return _of_distances(table, 2)


of_update = either(_of_variance_update, _of_distance_update)
"""The work of bringing the objective's table up to date after a swap."""


@inlined
def of_price(categories: Int32s) -> int:
    """The work of pricing one swap by every cost but dominance."""
    return int(PER_PRICE + PRICE_PER_CATEGORY * categories.shape[1])


@inlined
def of_breakout_price(points: Floats, categories: Int32s) -> int:
    """The work of pricing one swap in the breakout walk."""
    by_profile = BREAKOUT_PER_PROFILE * points.shape[1]
    return int(PER_BREAKOUT_PRICE + by_profile + BREAKOUT_PER_CATEGORY * categories.shape[1])


@inlined
def of_dominance(boxes: Int32s, seating: Seating, i: int, j: int) -> int:
    """The work of counting the dominance pairs of two students' teams."""
    sides, teams = boxes.shape
    checked = sides * (teams + TEAMS_PER_MEMBER * _members(seating, i, j))
    return int(PER_DOMINANCE_CHECK + checked // SIDES_CHECKED_PER_UNIT)


@inlined
def _of_distances(table: distance.Table, students: int) -> int:
    """The work of measuring from this many students to everyone in the block."""
    profiles, partners = table.points.shape
    per_batch = DISTANCE_PER_BATCH + DISTANCE_PER_BATCH_AND_PROFILE * profiles
    return int(students * partners * per_batch // BATCH)


@inlined
def _members(seating: Seating, i: int, j: int) -> int:
    first, a, b = seating.first, seating.team_of[i], seating.team_of[j]
    return int(first[a + 1] - first[a] + first[b + 1] - first[b])
