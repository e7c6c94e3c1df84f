import struct
import zipfile
from pathlib import Path

import pytest

from silofit.errors import InputError
from silofit.files import archive
from silofit.motion.library import find_suite
from silofit.motion.reading.channel import ReadOptions
from silofit.motion.suites.record_suite import read_suite
from tests.motion.agency_files import ASA, EAST, GAL, TIMES_S, UP, peer, peer_download, rows, wrap, zipped


@pytest.fixture
def suite(tmp_path):
    def suite(name, files=(), group=False, **options):
        for file, content in dict(files).items():
            (tmp_path / file).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / file).write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_suite(find_suite(name, base_dir=tmp_path), ReadOptions(**options), group=group)

    return suite


def names(suite):
    return [" + ".join(each.name for each in motion.records.values()) for motion in suite.motions()]


@pytest.mark.parametrize("name", ["peer.zip", "set [1]", "set [1]/*", "set [1]\\*", "**/set*/**"])
def test_zip_folder_and_pattern_give_the_same_records(suite, name):
    files = peer_download()
    found = suite(
        name, {"peer.zip": zipped(files), **{f"set [1]/{key}": each for key, each in files.items()}}
    )
    assert names(found) == [f"RSN{n}_NOWHERE_BRN-{way}" for n in (1, 2) for way in ("000", "090")]
    (notice,) = found.notices
    assert "4 records. Left out: 2 vertical components (RSN1_NOWHERE_BRN-UP, RSN2_NOWHERE_BRN-XX3)" in notice
    assert "6 velocity files (RSN1_" in notice and "6 displacement files (RSN1_" in notice


def test_grouping_makes_the_stronger_horizontal_x(suite):
    found = suite("peer.zip", {"peer.zip": zipped(peer_download())}, group=True)
    assert [name.replace("_NOWHERE_BRN", "") for name in names(found)] == [
        "RSN1-090 + RSN1-000 + RSN1-UP",
        "RSN2-090 + RSN2-000 + RSN2-XX3",
    ]
    assert not any(each.notice for motion in found.motions() for each in motion.records.values())
    assert found.motions((1, 0.85, 0.65))[0].scaled_to_pga(1).z.pga_g == pytest.approx(0.65)


def test_grouping_by_header_by_name_and_within_a_file(suite):
    files = {
        "a/one.AT2": peer(GAL, "N", "Mill"),
        "a/two.AT2": peer(EAST, "E", "Mill"),
        "a/lone.AT2": peer(UP, "UP", "Farm"),
        "a/kobe_NS.txt": rows(TIMES_S, 2 * GAL),
        "a/kobe_UD.txt": rows(TIMES_S, 2 * UP),
        "a/unam.101": ASA,
    }
    found = suite("a", files, group=True)
    assert names(found) == ["kobe_NS + kobe_UD", "one + two", "unam N00E + unam N90E + unam V"]
    assert found.left_out == {"vertical": ["lone"]}
    assert names(suite("a/unam.*")) == ["unam N00E", "unam N90E"]
    with pytest.raises(InputError, match="at most two horizontal"):
        suite("b", {f"b/RSN1_{way}.AT2": peer(GAL, way) for way in ("000", "045", "090")}, group=True)


def test_what_is_no_record_is_named_and_a_damaged_record_stops_the_suite(suite):
    files = {
        "a/good.at2": peer(GAL),
        "a/README.txt": "2020\nby us",
        "a/notes.txt": "words",
        "a/target.csv": "Period,Sa\n0,0.3\n0.1,0.7\n0.2,0.7\n0.3,0.5\n",
        "a/raw.V1": "UNCORRECTED ACCELEROGRAM DATA\n1 2\n",
        "a/old/copy.AT2": peer(EAST),
    }
    assert suite("a", files).left_out == {
        "spectrum": ["target.csv"],
        "unread": ["raw.V1"],
        "other": ["README.txt", "notes.txt", "old"],
    }
    assert names(suite("a/**/*.AT2")) == ["good", "copy"]
    for damaged in (peer(GAL)[:-100], peer(GAL).partition("SEC")[0], "", b"\0\1\2" * 50):
        with pytest.raises(InputError, match=r"bad\.AT2: "):
            suite("a", {"a/bad.AT2": damaged})


def test_a_channel_that_is_left_out_is_named(suite):
    files = {
        "a/b.csv": "t,NS (g),EW (g),UD (g),vel (cm/s)\n" + rows(TIMES_S, GAL / 1e3, EAST / 1e3, UP / 1e3, UP)
    }
    assert suite("a", files).left_out == {"vertical": ["b UD (g)"], "channel": ["b vel (cm/s) (velocity)"]}
    assert suite("a", channel="EW").left_out["channel"] == ["b vel (cm/s) (velocity)", "b NS (g)", "b UD (g)"]


def test_a_line_of_components_tells_the_vertical_and_without_it_there_is_a_doubt(suite):
    text = "dt=0.02, gal\n----\n   components: E N Z\n----\n\n" + rows(EAST, GAL, UP)
    found = suite("a", {"a/b.txt": text})
    assert (names(found), found.left_out, found.doubts) == (["b E", "b N"], {"vertical": ["b Z"]}, [])
    assert names(suite("a", group=True)) == ["b N + b E + b Z"]
    assert "none is marked vertical" in suite("a", {"a/b.txt": rows(TIMES_S, EAST, GAL, UP)}).doubts[0]


def test_options_reach_every_file(suite):
    files = {"a/1.txt": wrap(GAL + 50, "g", 1), "a/2.txt": wrap(EAST + 50, "g", 1)}
    with pytest.raises(InputError, match=r"1\.txt.*time step"):
        suite("a", files)
    for motion in suite("a", dt_s=0.01, units="gal", remove_offset=True).motions():
        assert motion.x.dt_s == 0.01 and motion.x.acceleration_g.mean() == pytest.approx(0)


def test_names_are_distinct_and_repeats_and_absences_are_noted(suite):
    files = {"x/a.NS": peer(GAL), "x/a.EW": peer(EAST), "y\\a.NS": peer(GAL), "../../b.AT2": peer(2 * GAL)}
    found = suite("all.zip", {"all.zip": zipped({"inner.zip": zipped(files), "__MACOSX/._a.NS": b"\0"})})
    assert names(found) == ["b", "a.EW", "x/a.NS", "y/a.NS"]
    assert "y/a.NS repeats x/a.NS" in found.notices[-1]
    files = peer_download()
    del files["RSN2_NOWHERE_BRN-000.AT2"]
    assert "lacks files" in suite("part.zip", {"part.zip": zipped(files)}).notices[-1]


def test_a_name_in_the_chinese_code_page(suite):
    content = zipped({"ABCDEF.AT2": peer(GAL)}).replace(b"ABCDEF", "地震波".encode("gbk"))
    assert names(suite("a.zip", {"a.zip": content})) == ["地震波"]


def test_one_file_or_a_name_is_no_suite(tmp_path):
    (tmp_path / "a[1].AT2").write_text(peer(GAL))
    for name in ("a[1].AT2", "el-centro", "absent.AT2"):
        assert find_suite(name, base_dir=tmp_path) is None


@pytest.mark.parametrize(
    ("name", "files", "message"),
    [
        ("*.AT2", {}, "matches this pattern"),
        ("a", {"a/up.AT2": peer(UP, "UP")}, "no horizontal acceleration, but only 1 vertical"),
        ("a.zip", {"a.zip": zipped({})}, "no file"),
        ("a.zip", {"a.zip": zipped({"a": peer(GAL)})[:-30]}, "damaged or cut short"),
        ("a.zip", {"a.zip": "<html>Sign in</html>"}, "damaged or cut short"),
        ("a.zip", {"a.zip": zipped({"a": peer(GAL)}, zipfile.ZIP_BZIP2)}, "usual way"),
    ],
)
def test_bad_suites(suite, name, files, message):
    with pytest.raises(InputError, match=message):
        suite(name, files)


def test_a_zip_may_expand_only_so_far(suite, monkeypatch):
    monkeypatch.setattr(archive, "MAX_EXPANDED_BYTES", 100_000)
    large = zipped({"a.AT2": peer(GAL) + " " * 60_000})
    assert names(suite("one.zip", {"one.zip": large})) == ["a"]
    with pytest.raises(InputError, match="expands to more than"):
        suite("two.zip", {"two.zip": zipped({"1.zip": large, "2.zip": large})})

    understated = bytearray(zipped({"a.AT2": " " * 500_000}))
    struct.pack_into("<I", understated, understated.rfind(b"PK\1\2") + 24, 1000)
    with pytest.raises(InputError, match="damaged"):
        suite("false.zip", {"false.zip": bytes(understated)})

    monkeypatch.setattr(archive, "MAX_MEMBERS", 18)
    with pytest.raises(InputError, match="18 files"):
        suite("peer.zip", {"peer.zip": zipped(peer_download())})


@pytest.mark.parametrize(
    ("folder", "stations", "axes"), [("far-field", 22, "xy"), ("three-component", 5, "xyz")]
)
def test_real_suites(shared_records, folder, stations, axes):
    source = find_suite(shared_records / folder, base_dir=Path())
    assert len(read_suite(source).readings) == 2 * stations
    grouped = read_suite(source, group=True).readings
    assert ["".join(each) for each in grouped] == [axes] * stations
    assert not any(reading.notes for each in grouped for reading in each.values())
