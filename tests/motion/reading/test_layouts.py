"""One series, written in every layout and spelling, must come back the same."""

import random

import numpy as np
import pandas as pd
import pytest

from silofit.errors import InputError
from tests.motion.agency_files import AGENCY_FILES, GAL, TIMES_S, wrap

COUNTS = np.round(GAL * 1000).astype(int)


def table(pattern):
    return "".join(
        pattern.format(t=t, a=a, n=n, ms=20 * n) + "\n"
        for n, (t, a) in enumerate(zip(TIMES_S, GAL, strict=True))
    )


def csmip_channel(number, name, values):
    return (
        f"CORRECTED ACCELEROGRAM  CHAN  {number}: {name}\n    1    2    3\n"
        + "".join(
            f"   61 POINTS OF {kind} DATA EQUALLY SPACED AT  .020 SEC.  (UNITS: {unit})\n"
            + wrap(series, "10.3f", 8)
            for kind, unit, series in [("ACCEL", "CM/SEC/SEC", values), ("VELOC", "CM/SEC", values / 9)]
        )
        + "/&  END OF DATA\n"
    )


def smc():
    integers, reals = [-32768] * 48, [1.7e38] * 50
    integers[15:17], reals[1] = [1, 61], 50.0
    titles = "2 CORRECTED ACCELEROGRAM\n" + "*\n" * 10
    return titles + wrap(integers, "10d", 8) + wrap(reals, "15.7E", 5) + "| 1989\n" + wrap(GAL, "12.5E", 8)


KNET = (
    "Origin Time       2001/02/03 04:05:00\nLat.              38.9\nSampling Freq(Hz) 50Hz\n"
    "Duration Time(s)  1\nDir.              N-S\nScale Factor      2000(gal)/2000000\nMemo.\n"
) + wrap(COUNTS - 18000, "9d", 8)
COLUMN = wrap(GAL, "g", 1)
PEER = "ACCELERATION TIME SERIES IN UNITS OF CM/S/S\nNPTS=  61, DT= .0200 SEC,\n"
LAYOUTS = {
    "peer": PEER + wrap(GAL, "15.7E", 5),
    "older peer": "ACCELERATION TIME HISTORY (GAL)\n61  0.0200  NPTS, DT\n" + wrap(GAL, "15.6E", 5),
    "zeros fill the last line": PEER + wrap([*GAL, 0, 0, 0, 0], "15.7E", 5),
    "fortran d": PEER + wrap(GAL, "15.7E", 5).replace("E", "D"),
    "exponent without a letter": PEER + wrap(GAL, "15.7E", 5).replace("E+", "+0").replace("E-", "-0"),
    "signs run together": PEER + wrap(GAL, "12.5E", 8),
    "digits run together": PEER + wrap(GAL + 0.0, "08.3f", 8),
    "peer with decimal commas": (PEER + wrap(GAL, "15.7E", 5)).replace(".", ","),
    "one line": PEER + wrap(GAL, "10.3f", 61),
    "wrapped with no count": "dt = 20 ms, gal\n" + wrap(GAL, "10.3f", 8),
    "csv": "time,acc (cm/s²)\n" + table("{t:g},{a:g}"),
    "quoted decimal commas": '"t","gal"\n' + table('"{t:g}"|"{a:g}"').replace(".", ",").replace("|", ","),
    "semicolons": "Zeit;a [cm/s2]\n" + table("{t:g};{a:g};;\n;;").replace(".", ","),
    "tabs": "Quake of 18.05.1940\n2020-01-01\n\nt\ta\ns\tcm/s2\n" + table("{t:.3f}\t{a:g}") + "*** End ***",
    "typeset": "时间　加速度（gal）\n" + table("{t:g}\u00a0{a:g}").replace("-", "\u2212"),
    "milliseconds": "time (ms),acc (gal)\n" + table("{ms},{a:.3f}"),
    "counter and time": "no time gal\n" + table("{n} {t:g} {a:g}"),
    "counter alone": "Sampling rate: 50 Hz; unit: gal\n" + table("{n} {a:g}"),
    "time last": "acc (gal),time\n" + table("{a:g},{t:g}"),
    "remarks": "time,acc (gal),note\n" + table('{t:g},{a:g},"good, checked"'),
    "beside velocity": "Time (s) Vel (cm/s) Acc (cm/s2) Disp (cm)\n" + table("{t:g} 1 {a:g} 2"),
    "pairs along the lines": "gal\n" + wrap(np.column_stack([TIMES_S, GAL]).ravel(), "10.3f", 8),
    "time along a row": "gal\n" + wrap([*TIMES_S, *GAL], "10.3f", 61),
    "count, step and title": "61 0.02 RH1TG035 (gal)\n" + COLUMN,
    "bare count and step": "gal\n61 0.02\n" + COLUMN,
    "count and step on two lines": "gal\n61\n0.02\n" + COLUMN,
    "one column of decimal commas": "时间间隔：0,02s 单位：gal\n" + COLUMN.replace(".", ","),
    "figures in the title": "PGA = 0.18 g, PGA (m/s2): 1.8, Vs30 (m/s): 300\ndt=0.02\nUnits: gal\n" + COLUMN,
    "iso time stamps": "time,acc (gal)\n" + table("2020-01-01T10:00:{t:06.3f}Z,{a:g}"),
    "date and time apart": "Start 09:59:00\ndate;time;gal\n"
    + table("31/01/2020;10:00:{t:05.2f};{a:g}").replace(".", ","),
    "stamps between blanks": "gal\n" + table("1/31/2020 1:00:{t:05.2f} PM {a:g}"),
    "names of months": "gal\n" + table("31-Jan-2020 10:00:{t:05.2f},{a:g}"),
    "minutes and seconds": "gal\n" + table("59:{t:05.2f}\t{a:g}"),
    "numbered cards": "dt=0.02, gal\n"
    + "".join(f"{line}{n:7d}\n" for n, line in enumerate(wrap(GAL, "9.3f", 8).splitlines(), 1)),
    "a time on each row": "61 points at 0.02 s, gal\n"
    + "".join(f"{n / 10:.2f}{line}\n" for n, line in enumerate(wrap(GAL, "9.3f", 5).splitlines())),
    "an empty line below every row": "dt=0.02, gal\n\n" + COLUMN.replace("\n", "\n\n"),
    "empty lines and a count": PEER + COLUMN.replace("\n", "\n\n", 3),
    "closing figures": "dt=0.02, gal\n" + COLUMN + "Mean 0.5\nEND\n",
    "yjk": "$: 天然波 0.01\nC:NW\nD: 0.02\nPW:\n" + COLUMN,
    "esm": "MAGNITUDE_L: 4.6\nSAMPLING_INTERVAL_S: 0.020000\nNDATA: 61\nUNITS: cm/s^2\nUSER5:\n" + COLUMN,
    "smc": smc(),
    "csmip": csmip_channel(1, "90 DEG", GAL),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layout(read, name):
    reading = read(LAYOUTS[name])
    assert (reading.record.dt_s, reading.units, reading.notes) == (0.02, "cm/s2", ())
    np.testing.assert_allclose(reading.record.acceleration_g, GAL / 980.665, atol=1e-12)


def test_an_smc_file_of_unknown_kind_is_read_with_a_doubt(read):
    reading = read(smc().replace("2 CORRECTED ACCELEROGRAM", "0 UNKNOWN"))
    np.testing.assert_allclose(reading.record.acceleration_g, GAL / 980.665, atol=1e-12)
    assert reading.record.dt_s == 0.02 and "read as acceleration" in reading.notes[0]


@pytest.mark.parametrize("repairs", [{}, {"accept_length": True, "resample": True}])
def test_an_smc_file_of_uneven_pairs_asks_for_the_corrected_one(read, repairs):
    head = (
        smc().partition("| 1989")[0].replace("2 CORR", "1 UNCORR").replace("5.0000000E+01", "1.7000000E+38")
    )
    pairs = np.column_stack([np.cumsum(np.resize([0.003, 0.001, 0], 61)), GAL]).ravel()
    with pytest.raises(InputError, match=r"uneven times.*Use the record's corrected SMC file"):
        read(f"{head}|\n" + wrap([*pairs, 0, 0, 0, 0], "12.4E", 8), **repairs)


@pytest.mark.parametrize("columns", [[GAL], [GAL, GAL / 2, GAL**2], [np.arange(61) * 0.02, GAL]])
@pytest.mark.parametrize("index", [False, True])
def test_the_numbers_with_which_pandas_heads_columns_are_no_samples(read, columns, index):
    text = pd.DataFrame(np.transpose(columns)).to_csv(index=index)
    reading = read("# made by us\n" * index + text, dt_s=0.02, channel=1)
    np.testing.assert_array_equal(reading.record.acceleration_g, GAL)
    assert "read as a heading" in reading.notes[0]


def test_a_first_zero_that_is_written_like_the_other_samples_is_one(read):
    assert read(COLUMN, dt_s=0.02).record.npts == 61
    assert read(COLUMN + "0\n", dt_s=0.02).notes == ()
    assert read("0 1\n" + table("{t:g} {a:g}").partition("\n")[2]).record.npts == 61


def test_knet_counts_are_scaled_and_lose_their_offset(read):
    record = read(KNET).record
    assert record.dt_s == 0.02
    np.testing.assert_allclose(record.acceleration_g * 980.665, GAL - GAL.mean(), atol=1e-9)
    with pytest.raises(InputError, match="says 100 points"):
        read(KNET.replace("(s)  1", "(s)  2"))
    with pytest.raises(InputError, match="Scale Factor"):
        read(KNET.replace("/2000000", "/0"))


def test_yjk_artificial_wave_in_gbk_is_marked_synthetic(read):
    assert not read(LAYOUTS["yjk"], "gbk").record.synthetic
    assert "synthetic" in read(LAYOUTS["yjk"].replace("NW", "AW"), "gbk").record.notice


def test_csmip_channels(read):
    text = csmip_channel(1, "90 DEG", GAL) + csmip_channel(2, "UP", GAL / 2)
    second = read(text, channel=2)
    assert second.peak == pytest.approx(np.abs(GAL).max() / 2, abs=1e-3)
    assert "vertical" in second.notes[0]
    for channel in (None, 0, 3):
        with pytest.raises(InputError, match="1: 90 DEG, 2: UP"):
            read(text, channel=channel)


def test_damaged_files_give_a_record_or_a_message_and_never_a_traceback(read):
    generator = random.Random(5)
    scraps = ["", "\n", ",", ";", '"', "-", ".", "e", "nan", "0", "1e999", "波", "\t", " ", "|", "9" * 30]
    refused, texts = 0, [*LAYOUTS.values(), KNET, *(each.text for each in AGENCY_FILES.values())]
    for text in texts * 30:
        at = generator.randrange(len(text) if generator.random() < 0.5 else min(len(text), 400))
        try:
            read(text[:at] + generator.choice(scraps) + text[at + generator.choice([0, 1, 9, 9999]) :])
        except InputError:
            refused += 1
    assert 0.2 < refused / (30 * len(texts)) < 0.9
