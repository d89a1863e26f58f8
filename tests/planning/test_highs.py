"""Running HiGHS in a process that has used it before."""

from concurrent.futures import ThreadPoolExecutor

import highspy

from teamloom.model.sizes import SizeLimits
from teamloom.planning.fewest_moves import Occupant, fewest_moves


def test_moves_are_found_after_the_caller_has_used_highs_on_more_threads():
    def after_their_own_program():
        theirs = highspy.Highs()
        theirs.setOptionValue("output_flag", False)
        theirs.setOptionValue("threads", 2)
        theirs.minimize(theirs.addVariable())
        occupants = [Occupant(key, home) for key, home in enumerate([0, 0, 0, 1])]
        return fewest_moves(occupants, 2, [], SizeLimits(2, 2))

    with ThreadPoolExecutor(1) as thread:  # HiGHS remembers a number of threads for each of ours
        assert sorted(thread.submit(after_their_own_program).result()) == [0, 0, 1, 1]
