"""The texts that have two plausible readings. Each is refused, with the way to settle it."""

from __future__ import annotations

from ntt._text.grammar import Listing
from ntt._text.tokens import Token

_NARROW_SPACES = "\xa0", "\u2009", "\u202f"
_EMPTY = "a cell is empty: write 0, or remove the separator"


def marks(gap: str) -> str:
    """The commas and semicolons in a gap, or else its tabs."""
    return "".join(mark for mark in gap if mark in ",;") or "\t" * gap.count("\t")


def require_no_empty_cell(listing: Listing) -> None:
    """A separator at the edge of a row is only a habit if the rows are even, or all have one."""
    text, rows = listing.text, listing.rows
    gaps = set(filter(marks, {token.gap for token in text.tokens}))
    for cells, _ in rows if gaps else ():
        if marks(cells[0].gap).strip("\t") or (
            len(rows) == 1 < len(cells) and "\t" in cells[0].gap
        ):
            raise text.fault(cells[0], _EMPTY, back=len(cells[0].gap))
        for cell in cells[1:]:
            if cell.gap in gaps and len(marks(cell.gap)) > 1:
                raise text.fault(cell, _EMPTY, back=1)
    if gaps and not (text.hints.flat or is_one_list(listing)) and len(set(listing.widths())) > 1:
        edges = [cells[0] if "\t" in cells[0].gap else end for cells, end in rows]
        marked = [edge for edge in edges if edge.gap in gaps]
        if 0 < len(marked) < len(rows):
            raise text.fault(marked[0], _EMPTY, back=len(marked[0].gap))


def is_one_list(listing: Listing) -> bool:
    """Whether brackets, positions or a comma at the end of all rows but the last say so."""
    ends = ["," in row.end.gap for row in listing.rows]
    return listing.shape == "list" or (
        not listing.shape and ends == [True] * len(ends[1:]) + [False]
    )


def may_be_table(listing: Listing) -> bool:
    """Rows of several cells may be one, unless they are wrapped above a shorter last row."""
    if listing.shape == "nested":
        return True
    widths = listing.widths()
    if max(widths, default=0) < 2 or len(widths) < 2 or is_one_list(listing):
        return False
    firsts = "".join(row.cells[0].text for row in listing.rows[:3])
    return min(widths[:-1]) <= max(widths[-1], 2) or firsts in ("012", "123")


def table_fault(listing: Listing) -> ValueError:
    cause = "this may be a table: pick a column with --column, or take all numbers with --flat"
    return listing.text.fault(listing.rows[0].cells[0], cause)


def require_no_groups(listing: Listing) -> None:
    """A space or a comma between digits may lie inside one number, as in 1 000 or 3,05."""
    cells = listing.cells()
    pairs = [(a, b) for row in listing.rows for a, b in zip(row.cells, row.cells[1:])]
    tight = [(a, b) for a, b in pairs if len(b.gap) == 1 and a.text.lstrip("+-").isdigit()]
    tight = [(a, b) for a, b in tight if b.text[:1].isdigit() and b.kind == "cell"]
    # In a list, nobody pads a later number with zeros and not the first.
    padded = bool(cells) and cells[0].text.lstrip("+-").startswith("0")
    doubtful = [b for _, b in tight if b.gap in _NARROW_SPACES and _is_group(b)]
    doubtful += [
        b
        for _, b in tight
        if b.gap in " ,"
        and b.text[0] == "0"
        and not padded
        and (_is_group(b) or (len(cells) == 2 and b.gap == "," and b.text[1:].isdigit()))
    ]
    # Where something else separates too, a mark that is only ever before three digits may group
    # them, and a comma that never follows another may be a decimal point.
    for mark in ", " if listing.shape != "nested" else "":
        inside = [b for _, b in tight if b.gap == mark]
        others = [b.gap for _, b in pairs if b.gap.strip(" ") != mark.strip() or b.gap == ", "]
        others += [
            gap for row in listing.rows[:-1] if mark == "," and mark not in (gap := row.end.gap)
        ]
        if inside and others and len(inside) == sum(b.gap == mark for _, b in pairs):
            is_decimal = (
                mark == "," and 2 * len(inside) <= len(cells) and "," not in "".join(others)
            )
            doubtful += inside if is_decimal or all(map(_is_group, inside)) else []
    if doubtful and listing.text.radix in (None, 10):
        cause = "with {} this may be one number or several: remove the mark, or give --flat"
        raise listing.text.fault(doubtful[0], cause, back=1)


def _is_group(cell: Token) -> bool:
    digits = cell.text.partition(".")[0]
    return len(digits) == 3 and digits.isdigit()


def require_known_radix(listing: Listing) -> None:
    text, cells = listing.text, listing.cells()
    is_alone = text.radix == 16 and len(listing.rows) > 1 and len(listing.rows[0].cells) == 1
    if is_alone and cells[0].text.isalpha() and len(cells[0].text) != len(cells[1].text):
        raise text.fault(cells[0], "{} may be a header or a number: write # or 0x before it")
    if text.radix not in (None, 10, text.hints.radix) and "coefdata" in text.content.lower():
        cause = "a filter's taps may be in two's complement: give --radix if none is negative"
        raise text.fault(cells[0], cause)
    if text.radix is not None:
        return
    spellings = [cell.text.lstrip("+-").lower() for cell in cells]
    has_prefix = any(each[:2] in ("0x", "0b", "0o") for each in spellings)  # a dump may mark one
    is_in_c = listing.shape != "" and "{" in text.content  # where 010 is octal
    is_binary = len(cells) > 1 == len({*map(len, spellings)}) and not "".join(spellings).strip("01")
    for cell, digits in zip(cells, spellings) if has_prefix or is_in_c or is_binary else ():
        is_bare = digits.isdigit() and len(digits.lstrip("0")) > 1
        if (has_prefix and (is_bare or cell.kind == "run")) or (is_bare and digits[0] == "0"):
            raise text.fault(cell, "{} may be decimal or not: give --radix")


def require_no_dotted_thousands(listing: Listing) -> None:
    """A format that writes 2.000 for two would not write 15 for fifteen."""
    cells = listing.cells()
    dotted = [cell for cell in cells if "." in cell.text]
    wholes = [cell.text.lstrip("+-").removesuffix(".000") for cell in dotted]
    if 0 < len(dotted) < len(cells) and all(x.isdigit() and 0 < int(x[:4]) < 1000 for x in wholes):
        cause = "the point in {} may group thousands: write it without one"
        raise listing.text.fault(dotted[0], cause)
