"""What a file holds: a spectrum, a vertical motion, a velocity or an offset."""

import numpy as np
import pytest

from silofit.codes.gb50011 import design_spectrum_g
from silofit.errors import InputError
from silofit.motion.measures import pgv_m_s
from silofit.motion.reading.channel import ReadOptions
from silofit.motion.reading.read import read_file
from silofit.motion.spectra import response_spectrum_g
from tests.motion.agency_files import EAST, GAL, LS_DYNA, TIMES_S, UP, cosmos, peer, rows, wrap

PERIODS_S = np.arange(301) * 0.02
TWO_COLUMNS = rows(TIMES_S, GAL)


def table(*columns):
    return wrap(np.column_stack(columns).ravel(), "12.6f", len(columns))


def test_a_spectrum_is_refused_with_or_without_a_heading(read, el_centro):
    design, uneven_s = design_spectrum_g(PERIODS_S, 0.2, 0.4), np.geomspace(0.01, 10, 80)
    for text in (
        table(PERIODS_S, design),
        table(design),
        table(PERIODS_S, response_spectrum_g(el_centro, PERIODS_S, 0.02)),
        table(uneven_s, response_spectrum_g(el_centro, uneven_s), 0 * uneven_s),
        "周期 Sd\n"
        + table(
            PERIODS_S, response_spectrum_g(el_centro, PERIODS_S) * 9.80665 * (PERIODS_S / 2 / np.pi) ** 2
        ),
    ):
        with pytest.raises(InputError, match="contains a spectrum"):
            read(text, dt_s=0.02)


def test_a_pulse_or_a_matched_record_is_no_spectrum(read):
    assert read(table(TIMES_S, np.sin(np.pi * TIMES_S / 1.2))).record.npts == 61
    assert read("Matched to the response spectrum, period 0.4 s\n" + TWO_COLUMNS).record.npts == 61


@pytest.mark.parametrize(
    "direction", ["UP", "DWN", "V", "Z", "VRT", "UD2", "BHZ00", "UP (USGS STATION 5057)"]
)
def test_peer_verticals(read, direction):
    assert "vertical" in read(peer(UP, direction)).notes[0]


@pytest.mark.parametrize(
    ("title", "name", "vertical"),
    [
        ("Component: vertical", "a.txt", True),
        ("竖向加速度", "a.txt", True),
        ("time acc_z", "a.txt", True),
        ("", "RSN6_IMPVALL.I_I-ELC-UP.txt", True),
        ("", "RSN85_SFERN_SJCDWN_001.txt", True),
        ("", "RSN138_TABAS_BOS-V1.txt", True),
        ("", "Rh1Tg035.z.txt", True),
        ("", "AOM001.UD", True),
        ("", "CI.CLC..HNZ.txt", True),
        ("Direction          Vert. (Up positive)", "a.txt", True),
        ("Direction          N-S (N positive)", "a.txt", False),
        ("TIMESERIES XX_MADE__HNZ_D, 61 samples, 50 sps", "a.txt", True),
        ("TIMESERIES XX_MADE__HNE_D, 61 samples, 50 sps", "a.txt", False),
        ("# trace XX.MADE.00.HNZ", "a.txt", True),
        ("", "UKB_20110918.vt", True),
        ("", "wave_v1.txt", False),
        ("", "SETUP_2.txt", False),
        ("", "RSN721_SUPER.B_B-ICC000.txt", False),
        ("Upland, Down County, scaled up", "a.txt", False),
        ("Vertical array, 30 m down", "a.txt", False),
        ("Nowhere, 1/1/2001, Barn, 90", "scaled-up.txt", False),
    ],
)
def test_a_vertical_is_known_by_its_titles_or_else_its_name(read, title, name, vertical):
    reading = read(f"{title}\n{TWO_COLUMNS}", name=name)
    assert reading.vertical == vertical == bool(reading.notes)


def test_columns_are_named_and_chosen_by_name(read):
    text = "t,NS (gal),EW (gal),UD (gal)\n" + rows(TIMES_S, GAL, EAST, UP)
    assert [read(text, channel=name).vertical for name in ("ns", "2", "U-D")] == [False, False, True]
    with pytest.raises(InputError, match=r"1: NS \(gal\), 2: EW"):
        read(text, channel="north")
    assert not read("t a v d\n" + rows(TIMES_S, GAL, EAST, UP), channel=2).vertical


@pytest.mark.parametrize(
    "titles",
    [
        "components: E N Z\n-----\nfiltered from 0.1 Hz",
        "Channel order = HNE, HNN, HNZ",
        "Columns: t (s), EW (gal), NS (gal), UD (gal)\nend of header",
        "Orientation: 90 / 360 / Up",
        "components: ENZ",
        "Channel 1: East\nChannel 2: North\nChannel 3: Vert.",
        "L T V\n(gal) (gal) (gal)",
    ],
)
@pytest.mark.parametrize("times", [(), (TIMES_S,)])
def test_a_title_may_list_the_directions_of_the_columns(read, titles, times):
    text = f"dt=0.02\n{titles}\n" + rows(*times, EAST, GAL, UP)
    assert [read(text, channel=number).vertical for number in (1, 2, 3)] == [False, False, True]


@pytest.mark.parametrize(
    ("text", "left_out"),
    [
        ("t acc vel disp\n" + rows(TIMES_S, GAL, EAST, UP), ("vel (velocity)", "disp (displacement)")),
        (
            "t,NS,EW,UD\n" + "".join(f"{t:g},{a},,--\n" for t, a in zip(TIMES_S, GAL, strict=True)),
            ("EW (no numbers)", "UD (no numbers)"),
        ),
        (cosmos(UP, 400, units=50) + cosmos(GAL, 90), ("up (in counts)",)),
        (LS_DYNA, ("curve 1 (no list of 10 points or more)",)),
    ],
)
def test_a_series_that_is_no_channel_is_named(read, text, left_out):
    reading = read(text)
    assert (reading.left_out, reading.peak) == (left_out, np.abs(GAL).max())
    assert all(name in reading.record.origin for name in left_out)


def test_a_horizontal_in_the_place_of_a_vertical_is_doubted(tmp_path):
    for direction, notes in (("UP", 0), ("90", 1)):
        (tmp_path / "a").write_text(peer(UP, direction))
        assert len(read_file(tmp_path / "a", ReadOptions(), as_vertical=True).notes) == notes


def test_a_name_gives_the_quantity_only_where_the_titles_do_not(read):
    with pytest.raises(InputError, match="contains velocity"):
        read(TWO_COLUMNS, name="kobe_vel.txt")
    with pytest.raises(InputError, match="contains displacement"):
        read(TWO_COLUMNS, name="kobe.DT2")
    assert read("acceleration\n" + TWO_COLUMNS, name="kobe_vel.txt").record.npts == 61


@pytest.mark.parametrize("share", [0.01, 0.1, -3])
def test_an_offset_is_noted_and_removed_on_request(read, el_centro, share):
    text = "time acc(g)\n" + table(el_centro.times_s, el_centro.acceleration_g + share * el_centro.pga_g)
    assert f"offset of {share * el_centro.pga_g:.2g}"[:-1] in read(text).notes[0]
    assert "--remove-offset" in read(text).notes[0]
    mended = read(text, remove_offset=True)
    assert "removed" in mended.notes[0]
    assert pgv_m_s(mended.record) == pytest.approx(pgv_m_s(el_centro), rel=0.01)
