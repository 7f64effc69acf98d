"""Read files as people save and lay them out. The reader is a pure function of the files and the answers so far.

`reader.py` lists what happens to an import, and `sequence.py` what happens to each table in it.
"""
