"""Integers to and from files, exactly and fast."""

from __future__ import annotations

from typing import Any

from ntt._base.operands import in_any_order
from ntt._base.types import Array
from ntt._boundary.reading import read
from ntt._boundary.writing import write
from ntt._text.numbers import read_integers
from ntt._text.printing import write_integers

__all__ = ["read_ints", "write_ints"]


def read_ints(source: Any) -> Array:
    """The integers in a text or .npy file.

    Spaces, tabs, commas, semicolons and line ends all separate numbers. Enclosing brackets, blank
    lines and ``#`` comments are ignored, and a title is skipped with a note on standard error.

    Parameters
    ----------
    source : a path, a file open for reading in either mode, or "-" for standard input

    Returns
    -------
    An array of int64 if every number fits, otherwise of Python ints. Text gives one axis, in
    reading order, and a .npy file keeps its shape.

    Raises
    ------
    ValueError
        With the line and column of a fraction, an empty cell, a word or anything ambiguous.

    Examples
    --------
    >>> import io
    >>> ntt.io.read_ints(io.StringIO("[1, -2, 3.0e+02]"))
    array([  1,  -2, 300])
    """
    values: Array = write(read_integers(source), None, as_array=True)
    return values


def write_ints(values: Any, target: Any) -> None:
    """Write integers of any size in decimal, separated by spaces, with one line for each row.

    Parameters
    ----------
    values : a sequence or array of integers
    target : a path, a file open for writing in either mode, or "-" for standard output. A path is
        replaced only once the result is complete. One that ends in .npy gets NumPy's format.

    Examples
    --------
    >>> ntt.io.write_ints([1, -2, 2**70], "-")
    1 -2 1180591620717411303424
    """
    write_integers(read(in_any_order(values), "values"), target)
