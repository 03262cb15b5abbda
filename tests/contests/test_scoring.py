from dataclasses import replace

import pytest

from contests import parse_contest, score_log
from contests.grids import distance_km
from tests.contests.examples import CONTESTS, log_of, many_calls, points, scored, statuses

EVENING = (
    "144 FM 97005 B W7ONE 97124 A",
    "144 FM 97005 B W7QRP 97006 B",
    "144 FM 97005 B W7CAR 97124 D",
    "144 FM 97005 B W7CAR 97123 D",
    "144 FM 97005 B W7ONE 97124 A",
    "144 FM 97007 B W7ONE 97124 A",
)


def test_otvarc_counts_qrp_twice_and_a_station_again_after_a_move():
    score = scored("otvarc", "K7ABC", *EVENING)
    assert points(score) == [1, 2, 1, 1, 0, 1]
    assert [row.new_multipliers for row in score.rows] == [("97124",), ("97006",), (), ("97123",), (), ()]
    assert (score.category, score.contacts, score.score) == ("B", 5, 18)
    assert score.rows[4].reason == "dupe of the contact at 19:00 PST"


@pytest.mark.parametrize(
    ("setting", "expected"),
    [
        ('points.whose_exchange = "own"', [2, 2, 2, 2, 0, 2]),
        ('repeats.after_move = "worked"', [1, 2, 1, 1, 0, 0]),
        ('repeats.after_move = "own"', [1, 2, 1, 0, 0, 1]),
        ('repeats.after_move = "mobile"', [1, 2, 1, 1, 0, 0]),
        ('repeats.after_move = "never"', [1, 2, 1, 0, 0, 0]),
    ],
)
def test_the_open_readings_are_settings(setting, expected):
    contest = parse_contest(f'format = 1\nextends = "otvarc"\n{setting}', "ours")
    assert points(score_log(contest, log_of("otvarc", "K7ABC", *EVENING))) == expected


def test_only_the_hour_and_the_channel_count():
    score = scored(
        "otvarc",
        "K7ABC",
        "-1 144 FM 97005 A W7AAA 97124 A",
        "+0 147540 FM 97005 A W7AAA 97124 A",
        "+30 146520 FM 97005 A W7BBB 97124 A",
        "+31 144 FM 97005 A K7ABC/M 97124 A",
        "+59 144 FM 97005 A W7CCC 97124 A",
        "+60 144 FM 97005 A W7DDD 97124 A",
    )
    assert [row.reason for row in score.rows] == [
        "before the start of the contest period",
        "",
        "on 146.520 MHz, not 147.54 MHz",
        "a contact with your own call",
        "",
        "after the end of the contest period",
    ]


def test_a_log_from_another_day_is_practice():
    score = scored("otvarc", "K7ABC", "-5000 144 FM 97005 A W7AAA 97124 A", "-4000 144 FM 97005 A W7BBB 97123 A")
    [notice] = score.notices
    assert score.score == 4
    assert "practice" in notice


BY_BAND = [f"{band} FM FN31 W1AAA FN42" for band in ("50", "144", "222", "432", "902", "1.2G", "2.3G", "LIGHT")]


@pytest.mark.parametrize(
    ("contest", "expected"),
    [
        ("arrl-vhf-jan", [1, 1, 2, 2, 4, 4, 8, 8]),
        ("arrl-vhf-jun", [1, 1, 2, 2, 3, 3, 4, 4]),
        ("arrl-vhf-sep", [1, 1, 2, 2, 3, 3, 4, 4]),
    ],
)
def test_vhf_points_and_grids_go_by_band(contest, expected):
    score = scored(contest, "K1ABC", *BY_BAND, "144 CW FN31 W1AAA FN42", "28400 PH FN31 W1AAA FN42")
    assert points(score) == [*expected, 0, 0]
    assert score.score == sum(expected) * 8


@pytest.mark.parametrize(
    ("headers", "category", "bands"),
    [
        ({}, "SOHP", 8),
        ({"category_power": "low"}, "SOLP", 8),
        ({"category_station": "PORTABLE", "category_power": "QRP"}, "SOP", 8),
        ({"category_band": "VHF-3-BAND"}, "SO3B", 3),
        ({"category_band": "VHF-FM-ONLY"}, "SOFM", 4),
        ({"category_station": "ROVER"}, "R", 8),
        ({"category_station": "ROVER-LIMITED", "category_operator": "MULTI-OP"}, "RL", 4),
        ({"category_station": "ROVER-UNLIMITED"}, "RU", 8),
        ({"category_operator": "MULTI-OP"}, "UM", 8),
        ({"category": "MULTI-LIMITED ALL HIGH"}, "LM", 4),
    ],
)
def test_each_vhf_category_has_its_bands(headers, category, bands):
    score = scored("arrl-vhf-jun", "K1ABC", *BY_BAND, **headers)
    assert (score.category, score.contacts) == (category, bands)


def test_a_limited_multioperator_keeps_its_best_four_bands():
    more = [f"50 FM FN31 W1B{letter} FN4{n}" for n, letter in enumerate("ABCDE", 3)]
    score = scored("arrl-vhf-jun", "K1ABC", *BY_BAND, *more, category="LM")
    assert {row.qso.band for row in score.rows if row.counts} == {"50", "1.2G", "2.3G", "LIGHT"}


def test_fm_only_takes_ph_for_fm_unless_the_log_tells_them_apart():
    phone, code = "144 PH FN31 W1AAA FN42", "432 CW FN31 W1AAA FN42"
    assert points(scored("arrl-vhf-jun", "K1ABC", phone, code, category="SOFM")) == [1, 0]
    assert points(scored("arrl-vhf-jun", "K1ABC", phone, "50 FM FN31 W1AAA FN42", category="SOFM")) == [0, 1]


def test_a_rover_adds_the_grids_from_which_it_made_a_contact():
    route = ("144 FM FN31 W1AAA FN42", "144 FM FN32 W1AAA FN42", "432 FM FN32 W1AAA FN42", "144 FM FN33 W1SKY/AM FN42")
    score = scored("arrl-vhf-jun", "K1ABC/R", *route)
    assert (score.category, score.points, score.multipliers) == ("R", 4, 4)
    assert "aeronautical" in score.rows[3].reason


@pytest.mark.parametrize(("station", "contacts"), [("ROVER", 100), ("ROVER-LIMITED", 100), ("ROVER-UNLIMITED", 105)])
def test_two_rovers_have_a_hundred_contacts(station, contacts):
    circling = [f"144 FM FN{n // 10:02} W1AAA/R FN{n % 10:02}" for n in range(105)]
    assert scored("arrl-vhf-jun", "K1ABC/R", *circling, category_station=station).contacts == contacts


def test_dx_works_only_w_ve():
    worked = (
        "W1AAA FN42",
        "VE3AAA FN03",
        "G4AAA IO91",
        "KH6AAA BL11",
        "KH6BBB CM87",
        "W1BBB/KP4 FK68",
        "W4/G4BBB EL98",
    )
    assert points(scored("arrl-vhf-jun", "XE2ABC", *(f"50 PH DL95 {them}" for them in worked))) == [1, 1, 0, 0, 1, 0, 1]


def test_a_ship_gives_points_but_no_grid():
    score = scored("arrl-vhf-jun", "K1ABC", "50 PH FN31 W1AAA FN42", "50 PH FN31 W1SEA/MM FM59")
    assert (score.points, score.multipliers) == (2, 1)


def test_distance_is_between_the_centres_of_grids():
    assert distance_km("FN31AA", "FN32AA") == pytest.approx(111.195, abs=0.001)  # One degree of a meridian.
    assert distance_km("AJ00AA", "RJ90XA") == pytest.approx(111.195 / 12, abs=0.001)  # Across the date line.


def test_222_multiplies_distance_by_band_and_keeps_the_longest_path():
    score = scored(
        "arrl-222",
        "K1ABC",
        "902 PH FN31AA W1CAR/R FN32AA",
        "902 PH FN31AA W1CAR/R FN32AM",
        "902 PH FN31AA W1CAR/R FN33AA",
        "24G CW FN31AA W1AAA FN31AA",
        "144 PH FN31AA W1AAA FN31AA",
    )
    assert points(score) == [0, 167 * 4, 222 * 4, 20, 0]
    assert "longer path" in score.rows[0].reason
    assert score.score == 1576


def test_222_rounding_is_a_setting_and_moonbounce_is_out():
    log = log_of("arrl-222", "K1ABC", "432 PH FN31AA W1AAA FN32AA")
    assert (
        score_log(parse_contest('format = 1\nextends = "arrl-222"\npoints.km_rounding = "up"', "x"), log).score == 112
    )
    assert score_log(CONTESTS["arrl-222"], replace(log, qsos=(replace(log.qsos[0], moonbounce=True),))).score == 0


PARTY = (
    "7040 CW {} W9AAA MIL",
    "7230 PH {} W9AAA MIL",
    "7230 PH {} W0BBB MN",
    "7230 PH {} VE3CCC ON",
    "7230 PH {} PA3DDD PA",
)


@pytest.mark.parametrize(("power", "total"), [("HIGH", 24), ("LOW", 36), ("QRP", 48)])
def test_a_wisconsin_station_counts_counties_states_and_provinces(power, total):
    score = scored("wiqp", "K9ABC", *(line.format("DAN") for line in PARTY), category_power=power)
    assert [row.new_multipliers for row in score.rows] == [("MIL", "WI"), (), ("MN",), ("ON",), ()]
    assert score.score == total


def test_an_outsider_counts_only_wisconsin_and_keeps_the_half_point():
    score = scored("wiqp", "K0ABC", *(line.format("MN") for line in PARTY), category_power="LOW")
    assert (points(score), score.multipliers, score.score) == ([2, 1, 0, 0, 0], 1, 4.5)


def test_fm_and_ssb_are_one_mode_and_digital_is_new():
    lines = (
        "144 FM DAN W9AAA MIL",
        "144 PH DAN W9AAA MIL",
        "144 RY DAN W9AAA MIL",
        "144 DG DAN W9AAA MIL",
        "50 FT8 DAN W9AAA MIL",
    )
    assert statuses(scored("wiqp", "K9ABC", *lines)) == ["counts", "dupe", "counts", "dupe", "invalid"]
    assert statuses(scored("wiqp-2005", "K9ABC", *lines)) == ["counts", "dupe", "invalid", "invalid", "invalid"]


def test_the_mobile_bonus_needs_twelve_good_contacts_away_from_home():
    route = [
        f"144 FM {county} {call} MIL" for county, n in (("DAN", 12), ("ROC", 12), ("GRE", 11)) for call in many_calls(n)
    ]
    route.append(route[-1])
    assert scored("wiqp", "K9ABC", *route, category="SOM", address_county="Dane").bonus == 500
    assert scored("wiqp", "K9ABC", *route, category="SOM", address_county="MIL").bonus == 1000
    assert scored("wiqp", "K9ABC", *route, category="SOF").bonus == 0
    unstated = scored("wiqp", "K9ABC", *route, category_power="LOW")
    assert (unstated.category, unstated.bonus) == ("SOM", 500)
    assert "DAN, where it starts" in unstated.notices[0]


def test_the_club_station_is_a_bonus_below_50_mhz_today_only():
    lines = ("7040 CW DAN W9FK MIL", "7230 PH DAN W9FK MIL", "7230 PH DAN W9FK MIL", "50 PH DAN W9FK MIL")
    assert (scored("wiqp", "K9ABC", *lines).bonus, scored("wiqp-2005", "K9ABC", *lines).bonus) == (200, 0)


@pytest.mark.parametrize(
    ("contest", "watts", "factor"), [("wiqp", 4, 2), ("wiqp", 5, 1.5), ("wiqp", 120, 1), ("wiqp-2005", 120, 1.5)]
)
def test_logged_watts_give_the_power_level(contest, watts, factor):
    log = log_of(contest, "K9ABC", "144 FM DAN W9AAA MIL")
    assert (
        score_log(CONTESTS[contest], replace(log, qsos=(replace(log.qsos[0], power_w=watts),))).power_factor == factor
    )
