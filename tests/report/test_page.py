import re

import pytest

from silofit.report import page as blocks
from silofit.report.page import Masthead, render_page

MARKUP = '"><img src=x onerror=alert(1)>'


def page(*content):
    return render_page(Masthead("t", "s", None), [blocks.Section("a", "A", content)], {"p": b""})


@pytest.mark.parametrize(
    "block",
    [
        blocks.Heading(MARKUP),
        blocks.Paragraph(MARKUP),
        blocks.Notes(MARKUP, [MARKUP]),
        blocks.KeyFigures([blocks.KeyFigure(MARKUP, MARKUP, MARKUP)]),
        blocks.Table(MARKUP, [MARKUP] * 2, [[MARKUP, blocks.Marked(MARKUP)]], MARKUP),
        blocks.Facts({MARKUP: {MARKUP: MARKUP}}),
        blocks.Picture("p", None, MARKUP),
    ],
)
def test_every_block_escapes_its_text(block):
    html = page(block)
    assert "&lt;img src=x" in html
    assert "<img src=x" not in html


def test_symbols_get_subscripts_but_file_names_do_not():
    html = page(blocks.Paragraph("C_φ at h_m², from depth_m in data/S_a.txt"))
    assert "<i>C</i><sub>φ</sub> at <i>h</i><sub>m</sub>², from depth_m in data/S_a.txt" in html


def test_only_columns_of_numbers_go_to_the_right():
    table = blocks.Table("t", "abcd", [["1", "−3.5 %", "4.1 / –", "el-centro"], ["2", "n/a", "–", "7"]])
    assert re.findall(r'<th scope="col" class="(\w+)"', page(table)) == ["short", "number", "number", "short"]
