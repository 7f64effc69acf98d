"""Typing goes on through every kind of break, in a browser slowed to a quarter of its speed."""

import pytest
from playwright.sync_api import expect

from tests.support.dashboard import cell, click, enter, latest, paste, press, saved, shows, stored, type_cells, visit
from tests.support.relay import Relay
from tests.support.tables import with_tables
from tests.support.uploads import rows_of
from wfp_core.files.library import erasing


@pytest.fixture
def ten_camps(tiny):
    names = [f"Camp {letter}" for letter in "ABCDEFGHIJ"]
    return with_tables(
        tiny,
        camps=";".join(["name,people", *(f"{name},100" for name in names)]),
        routes=";".join(["from,to,cost_per_mt;Port,Depot,50", *(f"Depot,{name},30" for name in names)]),
    )


def slowed(page, path):
    visit(page, path)
    cell(page, 0, 0).wait_for()
    page.context.new_cdp_session(page).send("Emulation.setCPUThrottlingRate", {"rate": 4})
    return page


def down(*figures):
    return "".join(f"{figure}\n" for figure in figures)


def people(server):
    return latest(server)["camps"]["people"].tolist()


def revisions(server):
    [head] = server.library.heads()
    return head.number


def test_typing_through_a_restart(page, server, ten_camps):
    slowed(page, f"/tables{stored(server, ten_camps)}")
    cell(page, 0, 1).click()
    press(page, down(1, 2, 3))
    try:
        # When Streamlit logs this, it opens a dialog that would take the keyboard from the half-typed cell.
        with page.expect_console_message(lambda message: "still running" in message.text):
            server.__exit__()
            press(page, down(4, 5, 6) + "7")
        shows(page, "Not connected, so")
        expect(page.get_by_text("Saved, revision")).to_be_hidden()
    finally:
        server.__enter__()
    press(page, "7\n" + down(8))
    saved(page)
    press(page, down(9, 10))
    saved(page)
    assert people(server) == [1, 2, 3, 4, 5, 6, 77, 8, 9, 10]
    assert revisions(server) == 11


def test_the_first_paste_after_a_restart_is_stored(page, server, tiny):
    slowed(page, f"/tables{stored(server, tiny)}")
    server.restart()
    paste(page, 0, 1, "7\n8\n")
    assert people(server) == [7, 8]


def test_a_cut_connection_loses_nothing_and_repeats_nothing(server, offline, tiny):
    with Relay(server) as relay:
        page = slowed(offline(relay.url).new_page(), f"/tables{stored(server, tiny)}")
        relay.drops_answers = True
        cell(page, 2, 0).click()
        press(page, "Ari\t1,450\n")
        while revisions(server) < 3:
            shows(page, "Saving…")
        expect(page.get_by_text("Saved, revision")).to_be_hidden()
        relay.cut()
        press(page, "Bol\t20\n")
        shows(page, "Not connected, so 4 changes are not saved yet")
        relay.mend()
        press(page, "Cay\t30\n")
        saved(page)
        assert rows_of(latest(server), "camps", "name", "people")[2:] == [["Ari", 1450], ["Bol", 20], ["Cay", 30]]
        assert revisions(server) == 7


def test_edits_outlive_their_tab_and_go_to_their_own_scenario(server, offline, tiny):
    typed_in = server.library.create(tiny, "Test")
    with Relay(server) as relay:
        context = offline(relay.url)
        page = slowed(context.new_page(), f"/tables?scenario={typed_in.id}")
        relay.cut()
        cell(page, 0, 1).click()
        press(page, down(11, 22))
        shows(page, "2 changes are not saved yet")
        page.close()
        relay.mend()
        other = server.library.create(tiny.with_settings(name="Other"), "Test")
        page = context.new_page()
        visit(page, f"/overview?scenario={other.id}")
        saved(page)
    assert server.library.read(server.library.history(typed_in.id)[0])["camps"]["people"].tolist() == [11, 22]
    assert server.library.history(other.id) == [other]


def test_two_tabs_merge_and_only_the_same_cell_is_a_question(page, server, ten_camps):
    query = stored(server, ten_camps)
    other = page.context.new_page()
    visit(other, f"/tables{query}")
    slowed(page, f"/tables{query}")
    type_cells(other, 0, 1, down(1111))
    type_cells(other, 7, 1, down(8888))
    type_cells(other, 2, 0, "Hill camp\n")
    type_cells(page, 0, 1, down(1, 2, 3, 4, 5))
    shows(page, "Camps, Camp A, People: you entered “1”, but it is now “1111”.")
    assert people(server) == [1111, 2, 3, 4, 5, 100, 100, 8888, 100, 100]
    page.reload()
    click(page, "Use mine")
    saved(page)
    paste(other, 8, 1, "9\n10\n")
    assert people(server) == [1, 2, 3, 4, 5, 100, 100, 8888, 9, 10]
    assert latest(server)["camps"]["name"][2] == "Hill camp"
    assert len(server.library.heads()) == 1


def test_the_focus_stays_on_its_row_when_another_tab_deletes_one_above(page, server, ten_camps):
    head = server.library.create(ten_camps, "Test")
    slowed(page, f"/tables?scenario={head.id}")
    server.library.save(head, ten_camps.replace(camps=ten_camps["camps"][1:]), "Deleted Camp A")
    type_cells(page, 1, 1, down(2))
    expect(cell(page, 0, 0)).to_have_text("Camp B")
    press(page, down(3))
    saved(page)
    assert rows_of(latest(server), "camps", "name", "people")[:3] == [["Camp B", 2], ["Camp C", 3], ["Camp D", 100]]


def test_undo_straight_after_typing_undoes_that_cell(page, server, tiny):
    slowed(page, f"/tables{stored(server, tiny)}")
    type_cells(page, 0, 1, down(11))
    press(page, "22")
    click(page, "Undo")
    saved(page)
    assert people(server) == [11, 3000]
    assert [each.label for each in server.library.history(server.library.heads()[0].id)[:2]] == ["Undo", "Edited camps"]


def test_my_version_is_kept_when_the_other_has_been_erased(page, server, tiny):
    head = server.library.create(tiny, "Test")
    visit(page, f"/tables?scenario={head.id}&table=Settings")
    server.library.save(head, tiny.with_settings(days=15), "Elsewhere")
    enter(page, "Period", "20")
    shows(page, "Another tab changed or deleted this scenario first")
    server.library.set_deleted(head.id, True)
    erasing.erase(server.library, head.id)
    click(page, "Use my version")
    assert [each.name for each in server.library.heads()] == ["Two camps on paper"]
    assert latest(server).settings.days == 20


def test_rename_then_copy_makes_one_copy_of_the_new_name(page, server, tiny):
    visit(page, f"/scenarios{stored(server, tiny)}")
    page.get_by_role("textbox", name="Name").fill("March")
    click(page, "Copy")
    shows(page, "holds 2 scenarios")
    assert sorted(each.name for each in server.library.heads()) == ["March", "March (copy)"]


def test_a_usual_figure_that_months_override_says_so(page, server, quarter):
    dated = with_tables(quarter, caseloads="camp,people,period,until;North camp,1500,2027-02,2027-03")
    visit(page, f"/tables{stored(server, dated)}")
    type_cells(page, 0, 1, down(2000))
    shows(page, "North camp, People: 2,000 is not used in February to March 2027")
    expect(page.get_by_role("button", name="Use it in those months too")).to_be_in_viewport()
    click(page, "Change them in proportion")
    assert rows_of(latest(server), "caseloads", "people", "period", "until") == [[3000, "2027-02", "2027-03"]]
    expect(page.get_by_text("is not used in")).to_have_count(0)
