"""Edits as a browser sends them, stored without one."""

import secrets
from dataclasses import asdict

import pytest

from tests.support.tables import with_cell, with_tables
from tests.support.uploads import rows_of
from wfp_core import validate
from wfp_core.files.library import erasing
from wfp_core.files.library.database import LibraryError
from wfp_core.files.library.store import Library
from wfp_core.scenario.features import features_in_use
from wfp_core.ui.grids.views import grid_of, view_of
from wfp_core.ui.state.inbox import Inbox
from wfp_core.ui.state.workspace import Workspace


class Tab:
    """A grid that shows one revision, and what was typed in it since."""

    def __init__(self, revision, table, measure=""):
        scenario = Library().read(revision)
        self.revision, self.name, self.edits = revision, secrets.token_hex(4), []
        self.view = view_of(scenario, table, measure, features_in_use(scenario))
        self.rows = dict(enumerate(grid_of(scenario, self.view).shown.to_numpy().tolist()))
        self.inbox = Inbox(Library(), [])

    def do(self, kind, rows=(), column=0, text=""):
        seen = [{"position": row, "cells": list(self.rows[row]) if row in self.rows else None} for row in rows]
        about = {"scenario": self.revision.id, "revision": self.revision.number, "view": asdict(self.view)}
        edit = {"id": f"{self.name}.{len(self.edits) + 1}", "kind": kind, "rows": seen, "column": column, "text": text}
        self.edits.append(about | edit)
        return self

    def type(self, row, column, text):
        self.do("type", [row], column, text)
        self.rows.setdefault(row, [""] * len(self.view.columns))[column] = text
        return self

    def paste(self, row, column, text):
        last = row + text.count("\n") + 1
        return self.do("paste", range(row, min(last, len(self.rows)) if self.view.measure else last), column, text)

    def send(self):
        self.inbox.receive(self.edits)
        return self.stored

    def send_after_a_restart(self):
        self.inbox = Inbox(Library(), [])
        return self.send()

    def answer(self, answer):
        self.inbox.answer(list(self.inbox.questions.values()), answer)
        return self.stored

    @property
    def head(self):
        return Library().history(self.revision.id)[0]

    @property
    def stored(self):
        return Library().read(self.head)

    @property
    def reasons(self):
        return [reason for question in self.inbox.questions.values() for reason in question.reasons]


def made(scenario):
    return Library().create(scenario, "Test")


def camps(scenario):
    return rows_of(scenario, "camps", "name", "people")


def by_month(scenario):
    view = view_of(scenario, "caseloads", "people", features_in_use(scenario))
    return grid_of(scenario, view).shown.to_numpy()[:, 1:].tolist()


def test_edits_sent_again_are_stored_once(tiny):
    tab = Tab(made(tiny), "camps").type(2, 1, "1,450").type(2, 0, "Ari").type(0, 1, "5").do("undo")
    first = tab.send()
    assert camps(first) == [["North camp", 1000], ["South camp", 3000], ["Ari", 1450]]
    assert tab.send_after_a_restart() == first
    assert (tab.head.number, len(tab.inbox.settled)) == (5, 4)


def test_an_edit_that_changed_nothing_does_not_take_back_a_later_one(tiny):
    tab = Tab(made(tiny), "camps").do("undo").type(0, 1, "1,000").paste(0, 1, "1000\n3000").type(0, 1, "7")
    tab.send()
    assert camps(tab.send_after_a_restart())[0] == ["North camp", 7]


def test_edits_wait_while_the_library_cannot_be_written(tiny, monkeypatch):
    def refuse(*_):
        raise LibraryError("The disk is full.")

    tab = Tab(made(tiny), "camps").type(0, 1, "5").type(1, 1, "6")
    with monkeypatch.context() as full:
        full.setattr(Library, "save", refuse)
        assert (tab.send(), tab.inbox.failure, tab.inbox.settled) == (tiny, "The disk is full.", set())
    assert (camps(tab.send()), tab.inbox.failure) == ([["North camp", 5], ["South camp", 6]], "")


def test_an_unreadable_edit_stops_no_other(tiny):
    tab = Tab(made(tiny), "camps").type(0, 1, "5").type(1, 1, "6")
    del tab.edits[0]["view"]
    assert camps(tab.send())[1] == ["South camp", 6]
    assert tab.reasons == ["You entered “5”, and the planner could not read it."]
    tab.answer("undisputed")
    assert not tab.inbox.questions


def test_different_cells_merge_though_rows_were_renamed_deleted_and_added(tiny):
    revision = made(tiny)
    mine = Tab(revision, "routes").type(3, 2, "44")
    Tab(revision, "camps").type(1, 0, "Hill camp").type(2, 0, "Ari").do("delete", [0]).send()
    assert rows_of(mine.send(), "routes", "to", "cost_per_mt")[2:] == [["Hill camp", 44]]
    stale = Tab(revision, "camps").type(1, 1, "7").type(2, 0, "Bol").type(2, 1, "8")
    assert rows_of(stale.send(), "camps", "name") == [["Hill camp"], ["Ari"], ["Bol"]]
    assert stale.stored["camps"]["people"].fillna(0).tolist() == [7, 0, 8]


@pytest.mark.parametrize(("answer", "north"), [("mine", 5), ("undisputed", 1111)])
def test_only_the_same_cell_clashes(tiny, answer, north):
    revision = made(tiny)
    mine = Tab(revision, "camps").paste(0, 1, "5\n6")
    Tab(revision, "camps").type(0, 1, "1111").send()
    mine.send()
    assert mine.reasons == ["Camps, North camp, People: you entered “5”, but it is now “1111”."]
    assert camps(mine.answer(answer)) == [["North camp", north], ["South camp", 6]]


def test_a_stale_paste_leaves_alone_the_cells_that_it_only_repeats(tiny):
    revision = made(tiny)
    Tab(revision, "camps").type(0, 1, "1111").send()
    assert camps(Tab(revision, "camps").paste(0, 1, "1,000\n6").send()) == [["North camp", 1111], ["South camp", 6]]


def test_an_edit_of_a_deleted_row_never_lands_in_the_like_row_that_took_its_place(tiny):
    revision = made(with_cell(tiny, "camps", 1, "people", 1000))
    mine = Tab(revision, "camps").type(0, 1, "5")
    Tab(revision, "camps").do("delete", [0]).send()
    assert camps(mine.send()) == [["South camp", 1000]]
    assert mine.reasons == ["Camps, North camp, People: you entered “5”, but the row has been deleted."]
    assert camps(mine.answer("mine")) == [["South camp", 1000], ["North camp", 5]]


def test_rows_of_one_name_are_told_apart_by_their_figures(quarter):
    revision = made(with_tables(quarter, stocks="site,commodity,mt;Depot,Maize,1;Depot,Maize,2;Depot,Maize,3"))
    mine = Tab(revision, "stocks").type(1, 2, "20")
    Tab(revision, "stocks").do("delete", [0]).send()
    assert mine.send()["stocks"]["mt"].tolist() == [20, 3]


def test_different_months_of_one_dated_row_merge(quarter):
    revision = made(with_tables(quarter, caseloads="camp,people,period,until;North camp,5,2027-01,2027-03"))
    mine = Tab(revision, "caseloads", "people").type(0, 3, "7")
    Tab(revision, "caseloads", "people").type(0, 2, "6").send()
    assert by_month(mine.send())[0] == ["5", "6", "7"]


def test_a_figure_for_a_deleted_month_is_shown_and_not_moved(quarter):
    revision = made(quarter)
    mine = Tab(revision, "caseloads", "people").type(0, 1, "7")
    theirs = Tab(revision, "periods").do("delete", [0]).send()
    assert mine.send() == theirs
    assert "you entered “7”, but its column has been renamed or deleted" in mine.reasons[0]


def test_an_edit_recovers_a_deleted_scenario_and_names_an_erased_one(tiny):
    library = Library()
    tab = Tab(made(tiny), "camps")
    library.set_deleted(tab.revision.id, True)
    assert camps(tab.type(0, 1, "5").send())[0] == ["North camp", 5]
    assert library.heads() == [tab.head]
    library.set_deleted(tab.revision.id, True)
    erasing.erase(library, tab.revision.id)
    tab.inbox.receive(tab.type(0, 1, "6").edits)
    assert tab.reasons == ["You entered “6”, in a scenario that was erased or is in another library."]


def test_undo_never_takes_back_an_unseen_change(tiny):
    revision = made(tiny)
    theirs = Tab(revision, "camps").type(0, 1, "1111").send()
    assert Tab(revision, "camps").do("undo").send() == theirs


@pytest.mark.parametrize("between", ["", "South camp", "Depot"])
def test_a_name_cleared_or_mistyped_first_is_still_renamed_everywhere(tiny, between):
    tab = Tab(made(tiny), "camps").type(0, 0, between).type(1, 1, "7")
    tab.send()
    renamed = Tab(tab.head, "camps").type(0, 0, "Hill camp").send()
    assert validate(renamed) == ()
    assert renamed["routes"]["to"].tolist()[2:] == ["Hill camp", "South camp"]


def test_the_only_hub_keeps_its_routes_while_its_row_is_blank(tiny):
    renamed = Tab(made(with_tables(tiny, hubs="name;Depot")), "hubs").type(0, 0, "").type(0, 0, "Store").send()
    assert renamed["routes"]["from"].tolist() == ["Port", "Market", "Store", "Store"]


def test_a_row_typed_by_mistake_goes_when_it_is_cleared(tiny):
    tab = Tab(made(tiny), "camps").type(2, 0, "x").type(2, 0, "")
    assert tab.send() == tiny
    assert tab.type(2, 0, "Ari").send()["camps"]["name"].tolist()[2:] == ["Ari"]


def test_a_ration_is_renamed_one_limit_at_a_time(quarter):
    school = with_tables(
        quarter,
        ration_limits="ration,kind,name,min;School,nutrient,Energy,700;School,commodity,Maize,1",
        caseloads="camp,ration,people;North camp,School,50",
    )
    renamed = Tab(made(school), "ration_limits").type(0, 0, "Pupils").type(1, 0, "Pupils").send()
    assert renamed["caseloads"]["ration"].tolist() == ["Pupils"]


@pytest.mark.parametrize(
    ("table", "column", "typed", "stored"),
    [
        ("camps", "people", "18.000", 18_000),
        ("camps", "people", "18,125", 18_125),
        ("camps", "people", "1 200", 1200),
        ("camps", "people", "12 tonnes", "12 tonnes"),
        ("camps", "latitude", "13,125", 13.125),
        ("routes", "cost_per_mt", "18.125", 18.125),
        ("routes", "cost_per_mt", "1,450", 1450),
        ("routes", "cost_per_mt", "45 USD", 45),
        ("routes", "cost_per_mt", "45 EUR", "45 EUR"),
        ("periods", "funding", "9 million", 9_000_000),
        ("routes", "open", "fermé", False),
        ("stocks", "period", "Feb 2027", "2027-02"),
        ("stocks", "period", "février", "2027-02"),
        ("stocks", "period", "15/03/2027", "2027-03"),
        ("stocks", "period", "01/02/2027", "01/02/2027"),
        ("stocks", "period", "Feb 2028", "2028-02"),
        ("periods", "name", "Dec-26", "2026-12"),
        ("periods", "name", "Lean season", "Lean season"),
    ],
)
def test_a_typed_cell_is_read_as_the_importer_reads_it(quarter, table, column, typed, stored):
    tab = Tab(made(with_tables(quarter, stocks="site,commodity,mt;Depot,Maize,1")), table)
    assert tab.type(0, tab.view.columns.index(column), typed).send()[table][column][0] == stored


def test_a_figure_that_could_be_read_two_ways_is_reported(tiny):
    tab = Tab(made(tiny), "routes").type(0, 2, "1.200")
    tab.send()
    assert tab.inbox.effects == ["“1.200” was read as 1.2."]


@pytest.mark.parametrize(
    ("column", "block"),
    [
        (1, "Feb-27\tMar-27\n1\t2\n3\t4"),
        (1, "March 2027\t2027-02\n2\t1\n4\t3"),
        (1, "15/02/2027\t15/03/2027\n1\t2\n3\t4"),
        (0, "Site\tfévr.\tmars\nNorth camp\t1\t2\nSouth camp\t3\t4"),
        (2, "\tFeb-27\tMar-27\nNorth camp\t1\t2\nSouth camp\t3\t4"),
    ],
)
def test_a_block_headed_by_months_lands_in_those_months(quarter, column, block):
    pasted = Tab(made(quarter), "caseloads", "people").paste(0, column, block).send()
    assert by_month(pasted) == [["1000", "1", "2"], ["3000", "3", "4"]]


def test_a_month_outside_the_plan_is_named_before_it_is_left_out(quarter):
    tab = Tab(made(quarter), "caseloads", "people").paste(0, 1, "Mar-27\tApr-27\n1\t2")
    assert tab.send() == quarter
    [question] = tab.inbox.questions.values()
    assert "Leaves out what is under “Apr-27”" in question.ways["mine"]
    assert by_month(tab.answer("mine"))[0] == ["1000", "1000", "1"]


def test_a_block_with_the_importers_headings_goes_by_them(tiny):
    tab = Tab(made(tiny), "camps").paste(0, 0, "Beneficiaries\tSettlement\n18.000\tSouth camp\n2.500\tNorth camp")
    assert tab.send() == tiny
    assert camps(tab.answer("by name")) == [["North camp", 2500], ["South camp", 18_000]]


def test_messages_use_the_grids_words(quarter):
    storeless = with_tables(quarter, stocks="site,commodity,mt;South camp,Maize,1;min_g,Maize,1")
    grid = grid_of(storeless, view_of(storeless, "stocks", "", features_in_use(storeless)))
    unknown, no_store = (str(grid.placed(problem)) for problem in validate(storeless))
    assert unknown.startswith("Stocks, row 3, column Site: “min_g” is not in")
    assert no_store.endswith("Enter the site's Storage, or the rest goes unused.")


def test_a_form_merges_with_another_tab_and_forks_only_on_the_same_cell(tiny):
    library = Library()
    revision = made(tiny)
    first, second, third = (Workspace(library, revision, tiny) for _ in range(3))
    first.save(with_cell(tiny, "camps", 0, "people", 5).with_settings(days=15), "First")
    second.save(with_cell(tiny, "camps", 1, "people", 6).with_settings(budget=99, cash_fee=2), "Second")
    [head] = library.heads()
    both = library.read(head)
    assert camps(both) == [["North camp", 5], ["South camp", 6]]
    assert (both.settings.days, both.settings.budget, both.settings.cash_fee) == (15, 99, 2)
    third.save(tiny.with_settings(days=20), "Third")
    assert third.forked_from == head == library.history(head.id)[0]
    assert (third.scenario.settings.days, third.scenario.settings.budget) == (20, 99)
