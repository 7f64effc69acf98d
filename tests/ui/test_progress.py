from wfp_core.solver.control import Progress, Watch
from wfp_core.ui.background.progress import progress_line, watch_for


def test_a_gap_is_shown_only_while_it_is_open():
    assert progress_line(Progress(200, 150), "USD").endswith("200 USD; no plan can cost under 150 USD; gap 25%")
    assert progress_line(Progress(bound=150), "USD") == "Solving: no plan can cost under 150 USD"
    assert progress_line(Progress(200, 200), "USD") == "Solving"


def test_one_step_of_sharing_a_shortage_is_not_shown_as_the_whole():
    shown = Watch()
    step = watch_for("fair-shares", shown)
    step.report(Progress(200, 150))
    assert (progress_line(shown.progress, "USD"), shown.share_done) == ("Solving", 0)
    shown.cancel()
    assert step.cancelled
