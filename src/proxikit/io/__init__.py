"""Read tables and distances from the files that people have, and write them back."""

from proxikit.io._pickles import load_pickle
from proxikit.io._public import read_distances, read_table
from proxikit.io._writing import write_table

__all__ = ["load_pickle", "read_distances", "read_table", "write_table"]
