from datetime import UTC, timedelta

from contests import HeardContact, Station, leaderboard, score_log, station_log
from tests.contests.examples import CONTESTS, STARTS

OTVARC = CONTESTS["otvarc"]
ANN = Station("K7ANN", {"zip": "97005", "category": "A"})
BOB = Station("K7BOB", {"zip": "97124", "category": "B"})
CAT = Station("K7CAT", {"zip": "97123", "category": "C"})


def heard(minute, *stations, contest="otvarc", frequency_hz=None, **more):
    time = STARTS[contest].replace(tzinfo=UTC) + timedelta(minutes=minute)
    return HeardContact(minute, time, frequency_hz, stations, **more)


def test_one_contact_scores_for_both_stations():
    board = leaderboard(OTVARC, [heard(1, ANN, BOB), heard(2, CAT, ANN)])
    assert [(row["call"], row["category"], row["contacts"], row["score"]) for row in board.as_json()] == [
        ("K7ANN", "A", 2, 6),
        ("K7BOB", "B", 1, 1),
        ("K7CAT", "C", 1, 1),
    ]
    assert board.notice == ""


def test_an_incomplete_contact_counts_for_neither_and_says_why():
    contacts = [
        heard(1, ANN, Station("", BOB.exchange)),
        heard(2, ANN, Station("K7BOB", {"category": "B"})),
        heard(3, ANN, CAT, complete=False),
    ]
    assert {score.score for score in leaderboard(OTVARC, contacts).scores} == {0}
    assert [(row.qso.line, row.reason) for row in score_log(OTVARC, station_log(OTVARC, contacts, "k7ann")).rows] == [
        (1, "incomplete: one call was not heard"),
        (2, "incomplete: K7BOB's ZIP was not heard"),
        (3, "incomplete: it was not acknowledged"),
    ]


def test_practice_is_scored_on_any_channel_with_one_notice():
    board = leaderboard(OTVARC, [heard(-900, ANN, BOB, frequency_hz=446_000_000)])
    assert [score.score for score in board.scores] == [2, 1]
    assert "practice" in board.notice
    assert "2026-12-30 19:00" in board.notice


def test_a_station_that_came_too_early_is_not_at_practice():
    contacts = [heard(-2, ANN, BOB), heard(2, ANN, CAT)]
    assert score_log(OTVARC, station_log(OTVARC, contacts, "K7BOB")).score == 0


def test_a_rover_is_known_by_its_call_and_others_have_no_category():
    contest = CONTESTS["arrl-vhf-jun"]
    stations = Station("K1CAR/R", {"grid": "FN31"}), Station("W1AAA", {"grid": "FN42"})
    contacts = [heard(1, *stations, contest=contest.id, frequency_hz=446_000_000)]
    assert [(s.call, s.category, s.score) for s in leaderboard(contest, contacts).scores] == [
        ("K1CAR/R", "R", 4),
        ("W1AAA", "", 2),
    ]
    assert station_log(contest, contacts, "K1CAR").call == "K1CAR/R"


def test_an_earlier_board_spares_only_the_stations_whose_logs_are_unchanged():
    before, after = [heard(1, ANN, BOB)], [heard(1, ANN, BOB), heard(2, CAT, ANN)]
    earlier = leaderboard(OTVARC, before)
    board = leaderboard(OTVARC, after, earlier=earlier)
    assert board == leaderboard(OTVARC, after)
    assert [score.call for score in board.scores if any(score is old for old in earlier.scores)] == ["K7BOB"]
