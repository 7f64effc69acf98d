"""The dashboard's shell, state and widgets: the only Streamlit in wfp_core."""
