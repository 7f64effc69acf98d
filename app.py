"""The dashboard: `streamlit run app.py`."""

from wfp_core.ui.frame import shell

shell.run()
