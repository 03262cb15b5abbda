import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy.signal import lfilter

from dsp.over import AUDIO_RATE_HZ, Over
from monitor.links.sites.merger import Merger, shifted


@pytest.fixture
def merger(session):
    return Merger(session)


def sites_of(session):
    return [[got.site for got in over.receptions] for over in session.logged_overs()]


def part(over, from_s, to_s):
    audio = over.audio[round(from_s * AUDIO_RATE_HZ) : round(to_s * AUDIO_RATE_HZ)]
    return replace(over, start_s=over.start_s + from_s, end_s=over.start_s + to_s, audio=audio)


def test_three_sites_with_clocks_seconds_apart_make_one_over(session, merger, heard):
    merger.add(heard(0, 100.0, cnr_db=30), "hill")
    merger.add(heard(0, 107.3, cnr_db=12), "farm")
    merger.add(heard(0, 95.5, cnr_db=6), "town")
    [over] = session.logged_overs()
    assert over.start_s == 100.0
    assert [(got.site, got.fingerprint.cnr_db) for got in over.receptions] == [("hill", 30), ("farm", 12), ("town", 6)]


def test_a_clock_that_is_out_by_one_turn_does_not_pair_the_wrong_overs(session, merger, heard):
    for turn in range(3):
        merger.add(heard(turn, 100.0 + 3 * turn), "hill")
    merger.add(heard(0, 103.0), "farm")
    assert sites_of(session) == [["hill", "farm"], ["hill"], ["hill"]]


def test_a_match_puts_right_the_overs_that_only_that_site_hears(session, merger, heard):
    merger.add(heard(0, 100.0), "hill")
    for speech, start_s in ((2, 105.0), (0, 108.0), (1, 111.0)):
        merger.add(heard(speech, start_s), "farm")
    assert [over.start_s for over in session.logged_overs()] == pytest.approx([100.0, 97.0, 103.0])


def test_two_sites_that_share_no_station_agree_through_a_third(session, merger, heard):
    for turn in range(6):
        site, skew_s = ("east", 2.0) if turn % 2 else ("west", -3.0)
        merger.add(heard(turn, 100 + 3 * turn + skew_s), site)
        merger.add(heard(turn, 100 + 3 * turn), "middle")
    assert np.diff([over.start_s for over in session.logged_overs()]) == pytest.approx([3.0] * 5)


def test_a_voice_keyers_call_is_paired_by_its_time_though_another_is_clearer(session, merger, heard):
    merger.add(heard(0, 100.0, cnr_db=7), "hill")
    merger.add(heard(0, 112.0, cnr_db=30), "hill")
    merger.add(heard(0, 100.1, cnr_db=30), "farm")
    assert sites_of(session) == [["hill", "farm"], ["hill"]]


def test_one_false_match_joins_nothing_and_moves_no_clock(session, merger, heard):
    for turn, site in itertools.product((5, 6, 7), ("hill", "farm")):
        merger.add(heard(turn, 75.0 + 3 * turn), site)
    merger.add(heard(0, 100.0), "hill")
    merger.add(heard(0, 112.0), "farm")  # The keyer again, and each site missed one of its calls.
    merger.add(heard(3, 116.0), "farm")
    merger.add(heard(4, 119.0), "hill")
    assert [over.start_s for over in session.logged_overs()] == pytest.approx([90, 93, 96, 100, 112, 116, 119])


def test_a_false_first_match_is_outvoted(session, merger, heard):
    merger.add(heard(0, 100.0), "hill")
    merger.add(heard(0, 112.0), "farm")
    merger.add(heard(1, 116.0), "farm")
    for turn, site in itertools.product((2, 3), ("hill", "farm")):
        merger.add(heard(turn, 114.0 + 3 * turn), site)
    assert [over.start_s for over in session.logged_overs()] == pytest.approx([100.0, 116.0, 120.0, 123.0])


def test_a_clock_that_steps_moves_only_the_overs_since_then(session, merger, heard):
    merger.add(heard(8, 60.0), "farm")
    for turn in range(14):
        start_s = 100.0 + 40 * turn
        merger.add(heard(turn % 8, start_s), "hill")
        merger.add(heard(turn % 8, start_s + 5 * (turn >= 7)), "farm")
    merger.add(heard(8, 705.0), "farm")
    first, *_, last = session.logged_overs()
    assert (first.start_s, last.start_s) == pytest.approx((60.0, 700.0))


def test_two_stations_talking_at_once_in_different_places_stay_two(session, merger, heard):
    merger.add(heard(0, 100.0), "hill")
    merger.add(heard(1, 100.1), "farm")
    assert sites_of(session) == [["hill"], ["farm"]]


def test_the_same_words_again_or_on_another_channel_are_another_over(session, merger, heard):
    merger.add(heard(0, 100.0), "hill")
    merger.add(heard(0, 104.0), "hill")
    merger.add(heard(0, 100.0, frequency_hz=147_555_000), "farm")
    assert sites_of(session) == [["hill"], ["hill"], ["farm"]]


def test_pieces_of_an_over_that_faded_at_one_site_make_no_new_over(session, merger, heard):
    merger.add(heard(0, 100.0), "hill")
    faded = heard(0, 100.0, cnr_db=10)
    merger.add(part(faded, 0.0, 1.0), "farm")
    merger.add(part(faded, 1.2, 2.3), "farm")
    assert sites_of(session) == [["hill", "farm"]]


def test_a_speaker_jack_matches_this_machines_own_dongle(session, merger, heard):
    over = heard(0, 100.2, frequency_hz=0)
    merger.add(replace(over, audio=lfilter([-0.05], [1, -0.8], over.audio).astype(np.float32)), "farm")
    merger.add(heard(0, 100.0))
    assert sites_of(session) == [["farm", ""]]


def test_a_kerchunk_is_matched_by_its_times(session, merger):
    for site, start_s in (("hill", 100.0), ("farm", 100.1), ("town", 103.0)):
        merger.add(Over(start_s, start_s + 0.3, 147_540_000, np.zeros(2400, np.float32)), site)
    assert sites_of(session) == [["hill", "farm"], ["town"]]


def test_an_over_that_comes_again_is_known_even_after_a_restart(session, merger, heard):
    over = heard(0, 100.0)
    merger.add(over, "hill", "k1")
    merger.add(shifted(over, 5.0), "hill", "k1")
    Merger(session).add(shifted(over, 500.0), "hill", "k1")
    assert sites_of(session) == [["hill"]]


@pytest.mark.parametrize("seed", range(4))
def test_whatever_the_skews_and_the_order_of_delivery_each_transmission_is_one_over(session, merger, heard, seed):
    rng = np.random.default_rng(seed)
    skews_s = dict(zip("abc", rng.uniform(-10, 10, 3), strict=True))
    pairs = [(turn, site) for turn, site in itertools.product(range(9), "abc") if site != "abc"[turn % 3]]
    for index in rng.permutation(len(pairs)):
        turn, site = pairs[index]
        merger.add(heard(turn, 100 + 3 * turn + skews_s[site], cnr_db=rng.uniform(8, 30)), site, f"turn{turn}")
    starts_s = [over.start_s for over in sorted(session.logged_overs(), key=lambda over: over.receptions[0].key)]
    assert np.diff(starts_s) == pytest.approx([3.0] * 8, abs=0.5)
    keys = sorted([got.key for got in over.receptions] for over in session.logged_overs())
    assert keys == [[f"turn{turn}"] * 2 for turn in range(9)]
