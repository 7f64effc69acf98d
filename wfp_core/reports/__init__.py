"""A result as text, JSON, a brief, slides or a workbook."""
