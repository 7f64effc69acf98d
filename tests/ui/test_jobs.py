import threading

from wfp_core.ui.background.jobs import Jobs


def test_the_same_work_is_done_once_for_all_tabs():
    jobs, calls = Jobs(), []
    for tab in ("a", "b", "a"):
        jobs.get("key", calls.append, tab).outcome.result()
    assert len(calls) == 1


def test_a_job_is_cancelled_only_when_no_tab_wants_it():
    jobs, release = Jobs(), threading.Event()
    slow = [jobs.get("slow", lambda _: release.wait(), tab) for tab in "ab"][-1]
    jobs.get("edited", lambda _: None, "a")
    assert not slow.watch.cancelled
    jobs.get("edited", lambda _: None, "b")
    assert slow.watch.cancelled
    release.set()
