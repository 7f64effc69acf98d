"""The dashboard: `streamlit run app.py`."""

from wfp_core.ui import shell

shell.run()
