"""Start the dashboard."""

from streamlit import net_util
from streamlit.web import cli

from wfp_core.resources import ROOT


def stay_offline() -> None:
    """Streamlit asks a public service for this machine's address when a foreign page connects. Answer for it."""
    for lookup in ("get_internal_ip", "get_external_ip"):
        setattr(net_util, lookup, lambda: "127.0.0.1")


def launch() -> int:
    """Run app.py, which takes its theme and safe defaults from the .streamlit folder beside it."""
    stay_offline()
    cli.main(["run", str(ROOT / "app.py")], prog_name="wfp-planner", standalone_mode=False)
    return 0
