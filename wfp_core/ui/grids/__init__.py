"""What a grid shows, and what an edit in it means. Nothing here knows Streamlit."""
