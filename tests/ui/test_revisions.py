from wfp_core.files.library.store import Library
from wfp_core.ui.state.revisions import likeliest_pair


def test_a_comparison_reads_from_the_original_whichever_is_open(tiny):
    library = Library()
    original = library.create(tiny, "Made")
    first, second = (library.create(tiny.with_settings(name=name), "Kept", original.id) for name in ("Cut", "Rains"))
    library.create(tiny.with_settings(name="Rains elsewhere"), "Made")
    original = library.save(original, tiny.with_settings(name="Renamed"), "Edited")
    assert likeliest_pair(library, first) == (original, first)
    assert likeliest_pair(library, second) == likeliest_pair(library, original) == (original, second)


def test_without_an_original_the_older_namesake_comes_first(tiny):
    library = Library()
    older, newer, _ = (library.create(tiny.with_settings(name=name), "Made") for name in ("May", "May, cut", "Other"))
    older = library.save(older, library.read(older).with_settings(days=5), "Edited")
    assert likeliest_pair(library, newer) == (older, newer)


def test_a_mended_scenario_is_compared_with_itself_before_the_mend(tiny):
    library = Library()
    before, *_ = (library.create(tiny.with_settings(name=name), "Made") for name in ("May", "May, cut", "Other"))
    mended = library.save(before, library.read(before).with_settings(days=5), "Applied the mend")
    assert likeliest_pair(library, mended) == (before, mended)


def test_a_scenario_alone_is_compared_with_its_previous_revision(tiny):
    library = Library()
    deleted = library.create(tiny, "Made")
    library.set_deleted(deleted.id, True)
    first = library.create(tiny, "Kept", deleted.id)
    assert likeliest_pair(library, first) == (first, first)
    second = library.save(first, tiny.with_settings(days=5), "Edited")
    third = library.save(second, tiny.with_settings(days=6), "Edited")
    assert likeliest_pair(library, third) == (second, third)


def test_a_revision_names_the_edit_that_made_it(tiny):
    library = Library()
    edited = library.save(library.create(tiny, "Made"), tiny.with_settings(days=5), "Edited", "tab.1")
    undone = library.undo(edited, "tab.2")
    assert library.history(edited.id)[:2] == [undone, edited]
    named = [(each.label, each.edit_id) for each in library.history(edited.id)]
    assert named == [("Undo", "tab.2"), ("Edited", "tab.1"), ("Made", "")]
