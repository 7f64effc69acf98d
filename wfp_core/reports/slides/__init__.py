"""Slides. Each of our Plotly figures is rebuilt as native, editable shapes, so both show the same numbers."""
