"""Whole terms. ``Term.night`` checks places, hard rules, pins and the cap on moves."""

import numpy as np
import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

from tests.support.term import Term

choice = st.integers(0, 999)


@pytest.mark.parametrize(("backend", "max_moves"), [("excel", 0), ("google", 2)])
def test_three_weeks_of_two_hundred_students_in_three_sections(request, backend, max_moves):
    term = Term(request.getfixturevalue(backend), 200, "ABC", max_moves, announce_after=7)
    random = np.random.default_rng(2027)
    for _ in range(21):
        term.busy_day(random)
        term.night()
    assert len(term.moves) == 14
    assert term.pins
    assert term.departed


def test_any_sequence_of_events(google):
    class Class(RuleBasedStateMachine):
        @initialize(max_moves=st.integers(0, 2), announce_after=st.integers(2, 3))
        def open(self, max_moves, announce_after):
            self.term = Term(google, 24, "AB", max_moves, announce_after)
            self.term.night()
            self.term.night()

        def pick(self, number, among=None):
            students = sorted(among or self.term.section_of)
            return students[number % len(students)]

        @rule(numbers=st.lists(choice, max_size=12))
        def answer(self, numbers):
            for number in numbers:
                self.term.answer(self.pick(number))

        @rule(sections=st.text("AB", max_size=7))
        def add(self, sections):
            for section in sections:
                self.term.add(section)

        @rule(numbers=st.lists(choice, max_size=4))
        def drop(self, numbers):
            for number in numbers:
                self.term.drop(self.pick(number))
            self.term.night()

        @rule()
        def come_back(self):
            self.term.come_back()
            self.term.night()

        @rule(number=choice, section=st.sampled_from("AB"))
        def swap_section(self, number, section):
            self.term.swap_section(self.pick(number, self.term.unbound), section)
            self.term.night()

        @rule(number=choice, other=choice)
        def move_by_hand(self, number, other):
            if len(self.term.pins) < 2:
                self.term.move_by_hand(self.pick(number, self.term.unbound), self.pick(other))
            self.term.night()

    run_state_machine_as_test(
        Class, settings=settings(max_examples=6, stateful_step_count=8, phases=[Phase.generate])
    )
