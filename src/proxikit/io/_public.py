"""The two readers that users call."""

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Literal

import pandas as pd

from proxikit._base.dist import Dist
from proxikit.io._reading import read

_Levels = Sequence[str | float]


def read_table(
    path: str | PathLike[str],
    *,
    sep: str | None = None,
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
    skip: int | Sequence[int] | None = None,
    header: bool | None = None,
    sheet: str | int | None = None,
    na: str | float | Sequence[str | float] | None = None,
    row_names: str | int | bool | None = None,
    columns: Sequence[str | int] | None = None,
    exclude: Sequence[str | int] | None = None,
    types: Mapping[str | int, str | type | _Levels | Mapping[str, _Levels]] | str | None = None,
    transpose: bool = False,
    object: str | None = None,
) -> pd.DataFrame:
    """Read a table with a row per object.

    It may be delimited text, an Excel workbook, Parquet, .npy, one of R's files, ARFF, GEO's series
    matrix or SOFT, GCT, or QIIME 2's metadata. SPSS, Stata and SAS need the extra `surveys`, and
    .h5ad the extra `anndata`.

    Whatever is left as None is worked out from the file. Where a file has two readings, the error
    names the cell and the argument that settles it.

    Parameters
    ----------
    path : str or path
        The file, which may be compressed. Its content decides the format, not its name.
    sep : str, optional
        The character between cells, `"tab"` or `"whitespace"`.
    decimal : {".", ","}, optional
        The decimal mark. The other one may then mark thousands.
    encoding : str, optional
        Needed for anything but UTF-8, UTF-16 and Windows-1252.
    skip : int or list of int, optional
        How many rows lie above the header, or which rows to leave out, counted from 1 as an
        editor or a spreadsheet does.
    header : bool, optional
        Whether the first row names the columns.
    sheet : str or int, optional
        A workbook's sheet, by name or 1-based position.
    na : str, number or list, optional
        What means missing. Empty cells always do, and among numbers so do `NA`, `NaN`, `N/A`,
        `#N/A` and `.`.
    row_names : str, int or bool, optional
        The column of row labels, by name or 1-based position, or False for none.
    columns, exclude : list of str or int, optional
        The columns to keep, in this order, and to drop. Positions are 1-based and, as in R, do
        not count the row labels.
    types : mapping or str, optional
        For some columns or for all: `"numeric"`, `"integer"`, `"logical"`, `"categorical"`,
        `"ordered"`, `"text"`, a list of levels from lowest to highest, or
        `{"categorical": levels}` for levels without an order.
    transpose : bool
        The file has a column per object. `types` then refers to the transposed table.
    object : str, optional
        Which table of a file that holds several: a name in one of R's, `"samples"` in a series
        matrix or GCT 1.3, an accession in SOFT, or a part of an .h5ad such as `"obsm/X_pca"`.

    Returns
    -------
    DataFrame
        With the row labels as its index. If it has none and rows were left out, the others keep
        their numbers in the file, from 1.

    See Also
    --------
    read_distances, write_table

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from proxikit import io
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "mice.csv")
    ...     _ = path.write_text("Plasma, May\\n\\n;Ca;P\\nm1;8,1;n.d.\\nm2;8,25;5,75\\n")
    ...     io.read_table(path, na="n.d.")
          Ca     P
    m1  8.10   NaN
    m2  8.25  5.75
    """  # noqa: D301
    return read(kind="table", **locals())[0]


def read_distances(
    path: str | PathLike[str],
    *,
    sep: str | None = None,
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
    skip: int | Sequence[int] | None = None,
    header: bool | None = None,
    sheet: str | int | None = None,
    na: str | float | Sequence[str | float] | None = None,
    row_names: bool | None = None,
    object: str | None = None,
) -> Dist | list[Dist] | dict[str, Dist]:
    """Read distances from any of the formats of `read_table`.

    They may be a full matrix or either triangle, with or without labels and diagonal; rows of
    from, to and distance, with further columns as Mash writes; R's `dist`; or the matrices of
    PHYLIP, MEGA and PLINK. Where the triangles differ by rounding, the lower counts.

    Parameters
    ----------
    path : str or path
        The file.
    sep, decimal, encoding, skip, sheet, na : optional
        As for `read_table`.
    header, row_names : bool, optional
        Whether the first row, and the first column, hold labels.
    object : str, optional
        As for `read_table`. Among pairs with several columns of numbers, the one with the
        distances, by its name or, without a header, its position.

    Returns
    -------
    Dist, or list or dict of Dist
        With the objects' labels, if the file has any. An R list or array of square matrices gives
        a list, or a dict if they have names.

    See Also
    --------
    read_table, write_table

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from proxikit import io
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "towns.txt")
    ...     _ = path.write_text("Ayr\\nBath 3\\nCork 4 5\\n")
    ...     io.read_distances(path).to_frame()
          Ayr  Bath  Cork
    Ayr   0.0   3.0   4.0
    Bath  3.0   0.0   5.0
    Cork  4.0   5.0   0.0
    """  # noqa: D301
    return read(kind="distances", **locals())[0]
