"""Naming revisions, and finding the two that a planner most likely wants to compare."""

from datetime import datetime

from wfp_core.files.library.store import Library, Revision


def local_time(moment: datetime) -> str:
    return moment.astimezone().strftime("%d %b %Y, %H:%M")


def when_saved(revision: Revision) -> str:
    return local_time(revision.saved_at)


def revision_title(revision: Revision) -> str:
    return f"{revision.number}: {revision.label} ({when_saved(revision)})"


def scenario_names(heads: list[Revision]) -> dict[str, str]:
    """By id, in alphabetical order, told apart where two share a name."""
    every = [head.name for head in heads]
    ordered = sorted(heads, key=lambda head: (head.name.casefold(), head.id))
    return {head.id: head.name + f" [{head.id[:4]}]" * (every.count(head.name) > 1) for head in ordered}


def likeliest_pair(library: Library, opened: Revision) -> tuple[Revision, Revision]:
    """The earlier and the later, one of which is `opened`. Both are, if the library holds nothing else.

    In order of choice: its original, the last scenario made from it, its previous revision, or another scenario.
    """
    heads = {head.id: head for head in library.heads()}
    originals = library.originals()
    if (original := originals.get(opened.id)) in heads:
        return heads[original], opened
    others = [head for head in heads.values() if head.id != opened.id]
    made = [head for head in others if originals.get(head.id) == opened.id]
    previous = library.history(opened.id)[:2][-1]
    if not others or (not made and previous != opened):
        return previous, opened
    namesakes = [head for head in others if head.name.startswith(opened.name) or opened.name.startswith(head.name)]
    other = (made or namesakes or others)[0]
    is_older = next(each for each in originals if each in (other.id, opened.id)) == other.id
    return (other, opened) if is_older else (opened, other)
