"""Start the dashboard, and stop it."""

import os
import threading
import time
from functools import cache

from streamlit import net_util
from streamlit.runtime import Runtime, RuntimeState
from streamlit.web import cli

from wfp_core.resources import ROOT
from wfp_core.ui.background.jobs import JOBS

GRACE_SECONDS = 3.0


def stay_offline() -> None:
    """Streamlit asks a public service for this machine's address when a foreign page connects. Answer for it."""
    for lookup in ("get_internal_ip", "get_external_ip"):
        setattr(net_util, lookup, lambda: "127.0.0.1")


@cache
def stop_with_the_server() -> None:
    """Python waits for solves and worker processes before it leaves, so cancel them when Streamlit is told to stop."""

    def watch(runtime: Runtime) -> None:
        while runtime.state not in (RuntimeState.STOPPING, RuntimeState.STOPPED):
            time.sleep(0.2)
        JOBS.cancel_all()
        time.sleep(GRACE_SECONDS)
        os._exit(0)  # every edit is on disk already

    if Runtime.exists():
        threading.Thread(target=watch, args=(Runtime.instance(),), daemon=True).start()


def launch() -> int:
    """Run app.py, which takes its theme and safe defaults from the .streamlit folder beside it."""
    stay_offline()
    cli.main(["run", str(ROOT / "app.py")], prog_name="wfp-planner", standalone_mode=False)
    return 0
