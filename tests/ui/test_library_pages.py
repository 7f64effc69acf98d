"""The library as its pages show it."""

from tests.support.reading import Pages
from wfp_core.files.library import backups
from wfp_core.files.library.store import Library

MISSING = "The scenario library was missing."


def names():
    return sorted(head.name for head in Library().heads())


def lose_the_library(scenario):
    library = Library()
    library.create(scenario.with_settings(name="Earlier work"), "Test")
    backups.back_up(library)
    library.path.unlink()


def test_a_deleted_library_is_reported_until_its_backups_are_restored(tiny):
    lose_the_library(tiny)
    pages = Pages(tiny)
    assert MISSING in pages.open("import")
    [label] = [each.label for each in pages.app.button if "automatic backups" in each.label]
    assert MISSING not in pages.click(label)
    assert "Earlier work" in names()


def test_the_report_of_a_deleted_library_can_be_dismissed(tiny):
    lose_the_library(tiny)
    pages = Pages(tiny)
    assert MISSING in pages.open("import")
    assert MISSING not in pages.click("Dismiss")


def test_an_open_tab_outlives_its_deleted_library(tiny):
    pages = Pages(tiny.with_settings(name="Open"))
    pages.open("import")
    backups.back_up(Library())
    Library().path.unlink()
    assert MISSING in pages.open("import")
    assert names() == ["Open (from an open tab)"]


def test_renaming_another_scenario_leaves_this_one_open(tiny):
    Library().create(tiny.with_settings(name="Other"), "Test")
    pages = Pages(tiny.with_settings(name="Open"))
    pages.open("scenarios")
    next(each for each in pages.app.text_input if each.value == "Other").set_value("Renamed").run()
    assert names() == ["Open", "Renamed"]
    assert pages.app.session_state["workspace"].revision.name == "Open"


def test_control_figures_wait_for_the_year(tiny):
    pages = Pages(tiny)
    pages.open("import")
    pages.app.text_area[0].set_value("Camp,Jan,Feb\nNorth camp,10,20\nSouth camp,30,40\n").run()

    def sheets():
        return " ".join(each.label for each in pages.app.expander).replace("\\", "")

    assert "2 rows, 1 question open" in sheets()
    assert "2000" not in sheets()
    next(each for each in pages.app.text_input if "year" in each.label).set_value("2027").run()
    assert "40 people in January 2027" in sheets()
