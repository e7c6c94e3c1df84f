"""A folder's list of checksums tells its own files from changed ones and from other people's."""

import random

import pytest

from silofit import shipped
from silofit.errors import InputError
from silofit.files.atomic import write_text
from silofit.files.checksums import CHECKSUMS, Checksums, was_changed
from silofit.files.table import read_table
from silofit.formula.general.fitted_formula import read_formula

TABLE = "record,peak_kpa\na,51.5\nb,62.5\n"


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "variants" / "粮 1" / "pressures.csv"
    with Checksums(tmp_path).recording():
        write_text(path, TABLE)
    return path


def test_every_changed_byte_and_every_cut_is_noticed(table):
    for place in range(len(TABLE)):
        for text in (TABLE[:place], f"{TABLE[:place]}7{TABLE[place + 1 :]}"):
            table.write_bytes(text.encode())
            assert was_changed(table)
    with pytest.raises(InputError, match="changed after the run"):
        read_table(table, required=["record"])


def test_other_line_ends_and_a_copy_elsewhere_are_no_change(table, tmp_path):
    for path in (table, tmp_path / CHECKSUMS):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert Checksums(tmp_path).is_intact(table)
    table.with_name("mine.csv").write_text(TABLE[:-7])
    assert len(read_table(table.with_name("mine.csv"), required=["record"])) == 1


def test_no_text_of_a_user_is_ever_lost_and_none_of_silofits_piles_up(tmp_path):
    checksums, chance, users = Checksums(tmp_path), random.Random(1), {}
    for step in range(200):
        path, action = tmp_path / chance.choice(["a.csv", "b.csv"]), chance.choice("uwwrt")
        if action == "u" and not (path.exists() and path.read_text() in users):
            path.write_text(f"user {step}")
            users[f"user {step}"] = path
        elif action == "w":
            with checksums.recording():
                write_text(path, f"own {step}")
        elif action == "r":
            checksums.remove(path)
        elif action == "t":
            checksums.tidy(adopted=())
    for name in ("a.csv", "b.csv"):
        checksums.remove(tmp_path / name)
    assert sorted(path.read_text() for path in tmp_path.rglob("*.csv")) == sorted(users)
    assert (tmp_path / "a.edited-2.csv").exists() and (tmp_path / "kept").is_dir()


def test_a_cut_list_costs_only_its_last_line(table, tmp_path):
    with Checksums(tmp_path).recording():
        write_text(tmp_path / "last.csv", TABLE)
    (tmp_path / CHECKSUMS).write_bytes((tmp_path / CHECKSUMS).read_bytes()[:-20])
    assert Checksums(tmp_path).is_intact(table) and not was_changed(tmp_path / "last.csv")


def test_a_populations_formula_with_a_changed_digit_is_refused(tmp_path):
    text = (shipped.ROOT / "results" / "population-reference" / "formula.json").read_text(encoding="utf-8")
    with Checksums(tmp_path).recording():
        write_text(tmp_path / "formula.json", text)
    assert read_formula(tmp_path).fits
    write_text(tmp_path / "formula.json", text.replace(" 0.1", " 0.2", 1))
    with pytest.raises(InputError, match="changed after the run"):
        read_formula(tmp_path)
