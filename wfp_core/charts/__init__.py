"""One Plotly figure a file, each a pure function. Every figure carries a text alternative in `layout.meta`."""
