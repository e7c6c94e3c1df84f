import json
import re

from silofit.formula.export import write_exports
from silofit.formula.export.code_exports import calculator_fragment
from tests.formula.export.browser import printed_by
from tests.formula.export.scenarios import SCENARIOS, UNDER_TRANSITION, assert_agrees
from tests.formula.generated import AWKWARD_TEXT

TYPIST = """
const results = scenarios.map(([name, inputs]) => {
  const root = document.querySelector(`#${name}`);
  for (const [key, value] of Object.entries(inputs)) {
    const field = root.querySelector(`[name="${key}"]`);
    field[field.type === "checkbox" ? "checked" : "value"] = value;
    field.dispatchEvent(new Event("input", { bubbles: true }));
  }
  return {
    status: root.querySelector(".status").textContent,
    kpa: [...root.querySelectorAll("tbody tr")].map((row) => Number(row.dataset.kpa)),
    shown: [...root.querySelectorAll("tbody td:last-child")].map((cell) => cell.textContent),
    dots: root.querySelectorAll("svg circle").length,
  };
});
const notice = document.querySelector("#fitted .caution").textContent;
const becameMarkup = document.querySelector("#made") !== null;
document.querySelector("pre").textContent = JSON.stringify([results, notice, becameMarkup]);
"""
HEIGHTS = [0, 0.1, 0.25, 0.5, 0.65, 0.7, 0.75, 0.9, 1]


def test_a_browser_gives_the_apis_numbers(sets, tmp_path, program):
    browser = program("chromium", "chromium-browser", "google-chrome")
    stations = {name: ["hopper"] * sets[name].has_hopper + HEIGHTS for name in sets}
    typed = [(name, inputs | {"stations": ", ".join(map(str, stations[name]))}) for name, inputs in SCENARIOS]
    page = tmp_path / "page.html"
    page.write_text(
        '<!DOCTYPE html><meta charset="utf-8"><pre></pre>'
        + "".join(f'<div id="{name}">{calculator_fragment(sets[name])}</div>' for name in sets)
        + f"<script>const scenarios = {json.dumps(typed)};{TYPIST}</script>",
        encoding="utf-8",
    )
    results, notice, became_markup = printed_by(browser, page)

    assert (notice, became_markup) == (AWKWARD_TEXT, False)
    for (name, inputs), result in zip(SCENARIOS, results, strict=True):
        rows = [*stations[name][:1], *[UNDER_TRANSITION] * bool(sets[name].transition), *stations[name][1:]]
        assert_agrees(sets[name], inputs, rows, result["kpa"] or None, result["status"])
        assert result["shown"] == [f"{kpa:.1f}" for kpa in result["kpa"]]
        assert result["dots"] == len(result["kpa"])
        assert result["kpa"] or result["status"]


def test_the_page_needs_no_network_and_starts_from_the_exported_choices(sets, tmp_path):
    (path,) = write_exports(sets["fitted"], tmp_path, formats=["html"], form="refined", margin=True)
    page = path.read_text(encoding="utf-8")
    assert not re.search(r"https?:|\bsrc=|\bhref=|url\(|@import", page)
    assert "<option selected>refined" in page and 'type="checkbox" checked' in page
    assert "Fitted ranges" in page
