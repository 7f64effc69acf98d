"""Read files as people save and lay them out. The reader is a pure function of the files and the answers so far.

opening/      bytes become sheets of cells, with what is hidden, merged or formatted
steps/        one pipeline for every table: find it, choose rows, reshape, assign columns, convert units, combine
presets/      the kinds of table: each sets those steps, and says how sure it is that a table is one of its kind
completing/   the tables are joined, their names matched, and what they only imply is added
spelling/     how people write numbers, units, months and headers
"""
