"""Integers to and from files, exactly and fast."""

from __future__ import annotations

from typing import Any

from ntt._api.boundary.call import Call
from ntt._api.boundary.operands import in_any_order
from ntt._api.boundary.reading import read
from ntt._api.boundary.writing import write
from ntt._base import target
from ntt._base.arguments import integer
from ntt._base.namespace import publish
from ntt._base.types import Array
from ntt._text.numbers import read_integers
from ntt._text.printing import write_integers
from ntt._text.source import RADICES, Hints, load

__all__ = ["read_ints", "write_ints"]
if not target.IS_BUNDLE:
    publish(globals())


def read_ints(
    source: Any, *, column: int | str | None = None, radix: int | None = None, flat: bool = False
) -> Array:
    """The integers in a text or .npy file.

    Spaces, tabs, commas, semicolons and line ends all separate numbers. Enclosing brackets, blank
    lines and comments are ignored, and a title is skipped with a note on standard error. Text of
    nothing but integers and white space is always taken in reading order. A bundle reads only that.

    Parameters
    ----------
    source : path or file
        A file open in either mode will do, and "-" is standard input. What has been read from it
        already, as by `input`, is left out.
    column : int or str, optional
        That column of a table, counted from 1 or named by its header.
    radix : {2, 8, 10, 16}, optional
        The base of the numbers that have no prefix.
    flat : bool
        Whether to take every number in reading order, also from a table.

    Returns
    -------
    ndarray
        Of int64 if every number fits, otherwise of Python ints. A .npy or .json file keeps its
        shape, and other text gives one axis.

    Raises
    ------
    ValueError
        With the line and column of a fraction, an empty cell, a word or anything ambiguous.

    Notes
    -----
    Numbers of up to 64 bits with only white space between them are by far the fastest to read.
    Python's limit on the digits of an int does not apply.

    Examples
    --------
    >>> import io
    >>> ntt.io.read_ints(io.StringIO("1 -2\\n300"))
    array([  1,  -2, 300])
    """
    if column is not None and not isinstance(column, str):
        column = integer(column, "column")
        if column < 1:
            raise ValueError("column is counted from 1, or is a name")
    if radix is not None:
        radix = integer(radix, "radix")
        if radix not in RADICES:
            raise ValueError("radix must be 2, 8, 10 or 16")
    hints = Hints(column=column, radix=radix, flat=flat, spelling=r"\1=")
    values: Array = write(Call(), read_integers(load(source)._replace(hints=hints)), as_array=True)
    return values


def write_ints(values: Any, target: Any) -> None:
    """Write integers of any size in decimal, separated by spaces, with one line for each row.

    Parameters
    ----------
    values : array_like
        The integers.
    target : path or file
        A file open in either mode will do, and "-" is standard output. A path is replaced only once
        the result is complete. One that ends in .npy, .json, .csv or .tsv gets that format.

    Examples
    --------
    >>> ntt.io.write_ints([1, -2, 2**70], "-")
    1 -2 1180591620717411303424
    """
    write_integers(read(in_any_order(values), "values"), target)
