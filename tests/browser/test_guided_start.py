"""From nothing to a map, and changing the plan from the map."""

import pytest
from playwright.sync_api import expect

from tests.support.dashboard import charts, choose, click, latest, pick, settle, shows, stored, visit


def fill(page, label, text):
    field = page.get_by_role("textbox", name=label)
    field.fill(text)
    field.blur()
    settle(page)


def click_on_chart(page, target):
    """Plotly wants the pointer to rest on a point before it takes a click."""
    target.scroll_into_view_if_needed()
    box = target.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=3)
    page.wait_for_timeout(300)
    page.mouse.down()
    page.mouse.up()
    settle(page)


def test_from_blank_to_slides_with_no_coordinates(page, server):
    visit(page, "/scenarios")
    click(page, "Start from blank")
    shows(page, "Data › Guided start")
    choose(page, "Country", "Chad")
    click(page, "Next: Camps")
    fill(page, "One camp a line", "Adre, 120,000\nHilltop, 5000")
    expect(page.get_by_role("combobox", name="Adre, with 120,000 people, is at")).to_be_visible()
    click(page, "Add 2 camps")
    click(page, "Next: Sources")
    fill(page, "Suppliers, one town", "Douala port, Cameroon")
    click(page, "Add 1 supplier")
    fill(page, "Hubs, if", "Abéché hub")
    click(page, "Add 1 hub")
    click(page, "Next: Map")
    shows(page, "Not on the map yet: Hilltop")
    click_on_chart(page, charts(page).first.locator(".nsewdrag"))
    shows(page, "Hilltop is at")
    assert latest(server)["camps"]["latitude"].tolist() == pytest.approx([13.47, 14.7], abs=1.5)
    click(page, "Next: Foods")
    click(page, "Add the usual general ration")
    for food in latest(server)["commodities"]["name"]:
        fill(page, food, "1,450" if "oil" in food else "600")
    click(page, "Next: Routes")
    fill(page, "Rate", "0.15")
    click(page, "Add 3 routes")
    shows(page, "gives 125,000 people in 2 camps a full ration")
    click(page, "See the plan")
    expect(charts(page).first.get_by_text("CHAD")).to_be_attached()
    visit(page, "/downloads")
    with page.expect_download():
        page.get_by_role("button", name="Download the slides").click()


def test_a_site_clicked_on_the_map_can_be_closed(page, server, tiny):
    visit(page, f"/overview{stored(server, tiny)}")
    pick(page, "Cost per person")
    expect(charts(page).first.get_by_text("Up to 0.311 USD")).to_be_visible()
    click_on_chart(page, charts(page).first.locator('.scatterlayer path.point[style*="rgb(17, 119, 51)"]').last)
    shows(page, "It sends 12 tonnes: Maize 12 tonnes")
    click(page, "Close it")
    shows(page, "13,940 USD gives")
