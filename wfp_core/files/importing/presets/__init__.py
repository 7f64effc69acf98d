"""The kinds of table. Each is a setting of the pipeline's steps, with its own evidence; `choosing` compares them."""
