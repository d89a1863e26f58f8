"""Choosing the client for a course's LMS."""

from teamloom.config.course import Course
from teamloom.errors import InputError
from teamloom.lms.model import LiveCourse


def connect(course: Course) -> LiveCourse:
    """The course in its LMS. Nothing is sent yet."""
    from teamloom.lms.canvas import Canvas
    from teamloom.lms.moodle import Moodle

    if course.lms is None:
        raise InputError(f"{course.name} has no [course.lms] table to say where its LMS course is.")
    return Canvas(course.lms) if course.lms.kind == "canvas" else Moodle(course.lms)
