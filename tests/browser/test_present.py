import pptx
import pytest
from playwright.sync_api import expect

from tests.support.awkward import CAMPS, FOOD, TITLE, awkward
from tests.support.dashboard import charts, pick, settle, shows, stored, visit
from wfp_core import solve
from wfp_core.reports.brief import brief_bytes
from wfp_core.reports.story import Story

# The charts' texts that leave their chart or the window, or that overlap by more than the space around their letters.
FAULTY_LABELS = """() => [...document.querySelectorAll('.js-plotly-plot')].flatMap(chart => {
    const frame = chart.getBoundingClientRect();
    const texts = [...chart.querySelectorAll('svg text')].filter(text => text.textContent.trim())
        .map(text => [text.textContent, text.getBoundingClientRect()]).filter(([, box]) => box.width);
    const outside = box => box.left < frame.left - 1 || box.right > Math.min(frame.right, innerWidth) + 1
        || box.top < frame.top - 3 || box.bottom > frame.bottom + 3;
    const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
        && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 0.3 * a.height;
    return texts.filter(([, box], at) => outside(box) || texts.slice(0, at).some(([, other]) => overlap(box, other)))
        .map(([text]) => text);
})"""


@pytest.mark.parametrize("size", [(1366, 768), (768, 1024)])
def test_presentation_fits_the_screen(page, server, chad, size):
    page.set_viewport_size({"width": size[0], "height": size[1]})
    visit(page, f"/presentation{stored(server, awkward(chad))}")
    expect(page.get_by_test_id("stSidebar")).to_be_hidden()
    for screen in range(1, 8):
        shows(page, f"{screen} of 7")
        settle(page)
        expect(charts(page)).to_have_count(int(1 < screen < 7))
        assert page.evaluate(FAULTY_LABELS) == []
        assert page.get_by_test_id("stMain").evaluate("main => main.scrollHeight - main.clientHeight") <= 1
        page.keyboard.press("ArrowRight")


@pytest.mark.parametrize("size", [(1366, 768), (768, 1024)])
def test_no_label_overlaps_on_the_plan_pages(page, size):
    page.set_viewport_size({"width": size[0], "height": size[1]})
    for name in ("overview", "costs", "ration", "bottlenecks", "funding"):
        visit(page, f"/{name}")
        expect(charts(page).first.locator("svg text").first).to_be_attached()
        assert page.evaluate(FAULTY_LABELS) == [], name


def test_names_stay_text_on_pages_and_in_charts(page, server, chad):
    visit(page, f"/overview{stored(server, awkward(chad))}")
    for name in CAMPS[:4]:
        expect(charts(page).last.get_by_text(name)).to_be_visible()
    main = page.get_by_test_id("stMain")
    assert TITLE in main.inner_text().replace("\u2060", "")
    expect(main.locator("a[href], img, b, em, .katex")).to_have_count(0)
    expect(page.get_by_label("Map of the flows")).to_be_visible()
    visit(page, "/ration")
    shows(page, f"led by {FOOD}")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download as CSV").last.click()
    assert f"\n'{FOOD}," in download.value.path().read_text("utf-8")


def test_downloads_with_extras(page, tmp_path):
    visit(page, "/downloads")
    page.get_by_role("textbox", name="Organisation").fill("Relief & Co")
    pick(page, "The funding curve")
    for name, suffix in (("brief", ".html"), ("slides", ".pptx"), ("workbook", ".xlsx")):
        with page.expect_download() as download:
            page.get_by_role("button", name=f"Download the {name}").click()
        download.value.save_as(tmp_path / f"plan{suffix}")
        assert download.value.suggested_filename == f"Eastern-Chad-illustrative-{name}{suffix}"
    assert "Relief &amp; Co" in (tmp_path / "plan.html").read_text("utf-8")
    assert "A full ration costs" in (tmp_path / "plan.html").read_text("utf-8")
    assert len(pptx.Presentation(tmp_path / "plan.pptx").slides) == 11


def test_brief_opens_offline_and_prints_to_a4(offline, chad, tmp_path):
    (tmp_path / "brief.html").write_bytes(brief_bytes(Story(solve(awkward(chad)))))
    page = offline().new_page()
    page.goto((tmp_path / "brief.html").as_uri())
    expect(charts(page)).to_have_count(5)
    expect(page.locator("h1")).to_have_text(TITLE)
    expect(charts(page).nth(3).get_by_text(FOOD)).to_be_visible()
    assert page.evaluate(FAULTY_LABELS) == []
    assert b"/MediaBox [0 0 594.9" in page.pdf(prefer_css_page_size=True)
