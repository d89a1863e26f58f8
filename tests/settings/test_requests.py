"""A request in Settings is done exactly once, then cleared and recorded."""

import pytest

from teamloom.lms import pushing
from teamloom.report.amendment import Amendment
from teamloom.report.update import Report
from teamloom.support.errors import InputError
from tests.support import lms as stand_ins
from tests.support.classes import groups, responses, team_of


@pytest.fixture
def canvas(monkeypatch):
    monkeypatch.setenv("TEAMLOOM_LMS_TOKEN", stand_ins.TOKEN)
    with stand_ins.Canvas() as server:
        server.enrolled = list(range(1, 13))
        yield server


def linked(canvas):
    return {"lms": {"kind": "canvas", "url": canvas.url, "course_id": 7}}


def crash(*_):
    raise KeyboardInterrupt


@pytest.mark.full_save
def test_regroup_and_restore_happen_once(book):
    book.start(responses(12))
    first = team_of(book.run(announce="2027-01-01"))
    book.set_settings({"regroup": "Yes"})
    second = team_of(book.run(announce="2027-01-01"))
    assert second != first
    assert book.run(announce="2027-01-01").status == "unchanged"
    book.set_settings({"restore": "Run 1, 2027-02-01 04:00"})
    assert team_of(book.run(announce="2027-01-01")) == first
    assert [book.setting(key)["Value"] for key in ("regroup", "restore")] == [None, None]
    assert book.run(announce="2027-01-01").status == "unchanged"
    assert book.text("Changes").count("was asked for, and is done") == 2


def test_a_request_waits_through_a_dry_run_a_stop_and_a_crash(excel, monkeypatch):
    excel.start(responses(12))
    first = team_of(excel.run())
    excel.set_settings({"regroup": "yes"})
    preview = team_of(excel.run(options={"dry_run": True}))
    with pytest.raises(InputError):
        excel.run(roster="Nowhere", options={"shows_failure": True})
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):  # noqa: PT012
        patch.setattr(Report, "update", crash)
        excel.run()
    assert team_of(excel.run()) == preview != first
    assert team_of(excel.run()) == preview


def test_a_fresh_download_does_not_repeat_a_request(google):
    google.start(responses(12))
    google.run()
    google.set_settings({"regroup": "yes"})
    teams = team_of(google.run())
    google.import_over(responses(12))
    assert team_of(google.run()) == teams


def test_removals_are_confirmed_for_one_run_only(book):
    book.start(responses(30))
    book.run()
    book.put("Responses", responses(16))
    with pytest.raises(InputError, match="--confirm-removals"):
        book.run(options={"shows_failure": True})
    place = book.setting_place("confirm_removals")
    assert f'set "Confirm removals" {place} to yes' in book.text("Attention")
    book.set_settings({"confirm_removals": "yes"})
    assert len(book.run().plan.members) == 16
    book.put("Responses", responses(8))
    with pytest.raises(InputError):
        book.run()


def test_requests_that_contradict_each_other_are_refused(excel):
    excel.start(responses(12))
    excel.run()
    excel.set_settings({"regroup": "yes", "restore": 1})
    with pytest.raises(InputError, match="Only one can be done"):
        excel.run()


def test_a_push_sends_the_teams_that_the_admin_saw_and_holds_them(book, canvas):
    book.start(responses(11))
    seen = team_of(book.run(**linked(canvas)))
    book.put("Responses", responses(12))
    book.set_settings({"push": "yes"})
    sent = team_of(book.run(**linked(canvas)))
    assert seen.items() <= sent.items()
    assert {name: set(members) for name, members in canvas.memberships().items()} == groups(sent)
    assert book.setting("push")["Value"] is None
    assert book.text("Changes").count('"Send to the LMS" was asked for, and is done') == 1
    calls = len(canvas.calls)
    assert book.run(**linked(canvas)).status == "unchanged"
    assert len(canvas.calls) == calls


def test_a_push_that_was_cut_off_before_it_was_recorded_changes_nothing_more(
    excel, canvas, monkeypatch
):
    excel.start(responses(12))
    excel.run(**linked(canvas))
    excel.set_settings({"push": "yes"})
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):  # noqa: PT012
        patch.setattr(Amendment, "update", crash)
        excel.run(**linked(canvas))
    calls = len(canvas.calls)
    excel.run(**linked(canvas))
    assert {call.method for call in canvas.calls[calls:]} == {"GET"}
    assert excel.setting("push")["Value"] is None


def test_a_push_waits_while_the_lms_is_out_of_reach(excel, canvas):
    excel.start(responses(12))
    with stand_ins.Canvas() as gone:
        excel.run(**linked(gone))
    excel.set_settings({"push": "yes"})
    assert excel.run(**linked(gone)).undelivered
    assert (excel.setting("push")["Value"], excel.rows("Attention")[1][0]) == ("yes", "Not sent")
    assert not excel.run(**linked(canvas)).undelivered
    assert excel.setting("push")["Value"] is None
    assert "Not sent" not in excel.text("Attention")


@pytest.mark.parametrize(
    ("typed", "why"),
    [({"announce": "2027-03-01"}, "draft until 2027-03-01"), ({"regroup": "yes"}, "just been")],
)
def test_teams_that_are_not_ready_are_not_sent(excel, canvas, typed, why):
    excel.start(responses(12))
    excel.run(**linked(canvas))
    excel.set_settings({"push": "yes", **typed})
    excel.run(**linked(canvas))
    assert (canvas.calls, excel.setting("push")["Value"]) == ([], None)
    assert why in excel.text("Changes")


def test_moves_that_touch_submitted_work_wait_for_a_cell_that_attention_names(excel, canvas):
    excel.start(responses(12))
    teams = team_of(excel.run(**linked(canvas)))
    excel.set_settings({"push": "yes"})
    excel.run(**linked(canvas))
    canvas.group(teams[1])["has_submission"] = True
    other = next(number for number in teams if teams[number] != teams[1])
    excel.edit_teams({1: {"Team": teams[other]}, other: {"Team": teams[1]}})
    excel.set_settings({"push": "yes"})
    assert excel.run(**linked(canvas)).undelivered
    place = excel.setting_place("confirm_moves")
    assert f'set "Send, despite submitted work" {place}' in excel.text("Attention")
    assert (excel.setting("push")["Value"], 1 in canvas.memberships()[teams[1]]) == (None, True)

    assert excel.run(**linked(canvas)).findings[0].topic == "Not sent"
    excel.set_settings({"confirm_moves": "yes"})
    assert not excel.run(**linked(canvas)).undelivered
    assert 1 in canvas.memberships()[teams[other]]
    assert excel.setting("confirm_moves")["Value"] is None
    assert "Not sent" not in excel.text("Attention")


def test_a_request_typed_during_a_push_is_not_cleared_with_it(excel, canvas, monkeypatch):
    excel.start(responses(12))
    excel.run(**linked(canvas))
    excel.set_settings({"push": "yes"})
    apply = pushing.apply

    def apply_while_the_admin_types(*arguments):
        apply(*arguments)
        excel.set_settings({"confirm_moves": "yes", "max_moves": 2})

    monkeypatch.setattr(pushing, "apply", apply_while_the_admin_types)
    excel.run(**linked(canvas))
    assert [excel.setting(key)["Value"] for key in ("push", "confirm_moves")] == [None, "yes"]
    assert '"Moves in a night" is now "2"' in excel.text("Changes")


def test_a_push_that_cannot_be_cleared_says_so(google, canvas):
    google.start(responses(12))
    google.run(**linked(canvas))
    google.set_settings({"push": "yes"})
    google.server.book["Settings"].is_protected = True
    google.run(**linked(canvas))
    assert "could not be cleared" in google.records("Attention")[0]["What happened"]
    before = google.snapshot()
    google.run(on="2027-02-02", **linked(canvas))
    assert google.snapshot() == before
    google.server.book["Settings"].is_protected = False
    google.run(**linked(canvas))
    assert google.setting("push")["Value"] is None
    assert "could not be cleared" not in google.text("Attention")


def test_going_back_to_no_run_is_no_request_and_to_an_unknown_one_names_the_cell(excel):
    excel.start(responses(12))
    teams = team_of(excel.run())
    excel.set_settings({"restore": "no"})
    assert team_of(excel.run()) == teams
    excel.set_settings({"restore": 9})
    with pytest.raises(InputError):
        excel.run(options={"shows_failure": True})
    assert f'"Go back to a run" {excel.setting_place("restore")}' in excel.text("Attention")
