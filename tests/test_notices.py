"""A notice is a string with a code, and it has that code again when it is read back from a file."""

import ast
import copy
import json
import pickle

import pytest
from pydantic import TypeAdapter, ValidationError

from silofit.cli.output import warn
from silofit.formula import load_coefficients
from silofit.formula.collapse_level import Collapse
from silofit.formula.general.estimation import COLLAPSE_WARNING
from silofit.model.fill_properties import Fill
from silofit.notices import Notice, NoticeCode
from silofit.report.page import Masthead, Notes, Section, render_page
from silofit.results import notices
from tests.promises.surface import STORED
from tests.test_architecture import TREES

MIXED = [
    NoticeCode.CONCRETE("a note"),
    NoticeCode.DOUBT("a doubt"),
    "plain text",
    NoticeCode.INCOMPLETE("a gap"),
]
IN_ORDER = ["a gap", "a doubt", "plain text", "a note"]


def worded_in_place():
    """Each code and text of a call such as NoticeCode.DRIFT(f"..."), with 1 for every field."""
    for node in (node for tree in TREES.values() for node in ast.walk(tree)):
        if isinstance(node, ast.Call) and ast.unparse(node.func).startswith("NoticeCode."):
            parts = getattr(node.args[0], "values", node.args)
            if isinstance(parts[0], ast.Constant):
                yield NoticeCode[node.func.attr], "".join(getattr(one, "s", "1") for one in parts)


def test_every_wording_is_read_back_with_its_own_code():
    worded = list(worded_in_place())
    assert len(worded) > 25
    built = [
        notices.incomplete_notice("1 of 2 cases failed"),
        NoticeCode.CONCRETE(notices.SUBSTITUTE_CONCRETE),
        *map(NoticeCode.SUBSTITUTE, notices._MATERIAL_NOTICES.values()),
        NoticeCode.COLLAPSE(str(Collapse(from_pga_g=0.4, stood_to_pga_g=0.2))),
        NoticeCode.COLLAPSE(COLLAPSE_WARNING.format(5)),
        *Fill(solid="wheat").solid_notices(),
    ]
    worded += [(one.code, one) for one in built]
    assert [text for code, text in worded if Notice.stored(text).code is not code] == []


def test_the_first_releases_notices_get_their_codes():
    stored = load_coefficients(STORED / "run" / "coefficients.json").provenance.notices
    assert NoticeCode.CONCRETE in [one.code for one in stored]
    assert Notice.stored("The roof drifts more than 2% of the height").code is NoticeCode.DRIFT


def test_a_notice_is_stored_as_a_string_and_copied_with_its_code():
    notice, adapter = NoticeCode.DRIFT("Any words."), TypeAdapter(Notice)
    assert json.dumps(notice) == adapter.dump_json(notice).decode() == '"Any words."'
    assert type(adapter.dump_python(notice)) is str and adapter.json_schema() == {"type": "string"}
    for same in (copy.deepcopy(notice), pickle.loads(pickle.dumps(notice)), adapter.validate_python(notice)):
        assert (same, same.code) == ("Any words.", NoticeCode.DRIFT)
    assert adapter.validate_json('"Any words."').code is NoticeCode.REMARK
    with pytest.raises(ValidationError):
        adapter.validate_python(3)


def test_the_terminal_gives_the_gravest_first(capsys):
    warn(*MIXED, "a doubt")
    assert capsys.readouterr().err.splitlines() == [f"warning: {text}" for text in IN_ORDER]


def test_the_report_gives_the_gravest_first_and_marks_it():
    page = render_page(Masthead("", "", None), [Section("a", "A", [Notes("Read", MIXED)])], {})
    assert sorted(IN_ORDER, key=lambda text: page.index(f">{text}<")) == IN_ORDER
    assert '<li data-severity="critical">a gap<' in page
