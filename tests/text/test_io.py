"""`ntt.io`, and the readers that the command uses: files as people save them."""

import io
import os
import pickle
import sys

import gmpy2
import numpy as np
import pytest
from oracles import randoms

import ntt
from ntt._text.numbers import read_decimal, read_table
from ntt._text.output import writing
from ntt._text.source import Source

VALUES = [12, -3456, 0, 7]


def opened(content):
    return io.StringIO(content) if isinstance(content, str) else io.BytesIO(content)


def read(content):
    return ntt.io.read_ints(opened(content)).tolist()


def saved(save, values, **options):
    stream = io.BytesIO()
    save(stream, values, **options)
    return stream.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        "12 -3456 0 7",
        "0xc -0xD80 0X0 +0x0007",
        '["0x0c", "-0xd80", "0x00", "0x07"]',
        "{0xC,-0xd80,0,7};",
        "  12   -3456\n\n0 +7  \n\n",
        "12\t-3456\t0\t7\n",
        "\t12\n\t-3456\n\t\t0\n7\t\t\n",
        "12,-3456,0,7",
        "12, -3456,\n0, 7\n",
        "12;-3456;0;7\r\n;;;\r\n",
        "12\r-3456\r0\r7\r\x1a",
        "[12, -3456, 0, 7]\n",
        "{12, -3456, 0, 7};",
        "[[12 -3456\n 0 7]]",
        "array([12, -3456, 0, 7])",
        "array([   12, -3456,     0,\n           7], dtype=int16)",
        "array([12., -3456., 0., 7.], shape=(4,), dtype=float32)",
        "array('h', [12, -3456, 0, 7])",
        "tensor([12, -3456, 0, 7], device='cuda:0', dtype=torch.int32)",
        "[np.int64(12), np.int16(-3456), np.False_, np.float64(7.0)]",
        "np.int64(12)\nmpz(-3456)\nDecimal('0')\n7",
        "deque([12, -3456, False, 7], maxlen=9)",
        "[12; -3456; 0; 7]",
        "12, -3456; 0;7",
        "{\n\t12,\t-3456,\n\t0,\t7\n}",
        "[" * 100_000 + "12, -3456, 0, 7" + "]" * 100_000,
        '"12","-3456","0","7"',
        "# run 5\n12 -3456 0 # most of them\n\n#\n007",
        "```text\n12 -3456 0 7\n```\n",
        "\uff11\uff12\u3000\u22123456\xa00 7",
        "12.0 -3.456e3 0.0e-5 700e-2",
        *(
            "12\r\n-3456\r\n0\r\n7\r\n".encode(encoding)
            for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        saved(np.savetxt, VALUES, header="values"),
        saved(np.savetxt, [VALUES], delimiter=",", fmt="%.3f"),
        saved(np.save, np.array(VALUES, ">i2")),
        saved(np.save, np.array(VALUES, np.float32)),
    ],
    ids=lambda content: ascii(content)[:30],
)
def test_files_as_people_save_them(engine, content, capsys):
    assert read(content) == VALUES
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    "heading",
    [
        b"value",
        b'"a_i"',
        b"Run 3",
        b"Run 3 of May\n\nvalue",
        b'Title\n""\nvalue',
        b"sep=;",
        b"Gr\xf6\xdfe",
    ],
)
def test_a_heading_is_skipped_with_a_note(heading, capsys):
    assert read(heading + b"\n12\n-3456\n0\n7\n") == VALUES
    assert "line 1, column 1: skipped the heading" in capsys.readouterr().err


def test_a_last_separator_is_ignored():
    assert read("1,2,\n") == [1, 2]


@pytest.mark.parametrize(
    ("content", "line", "column", "cause"),
    [
        ("1 2.5 3", 1, 3, "not a whole number"),
        ("1\r\n2\r\n1e-1", 3, 1, "not a whole number"),
        ("1.000000000000000001e+00", 1, 1, "not a whole number"),
        ("1 1/2", 1, 3, "not an integer"),
        ("1,,3", 1, 3, "empty"),
        (",1,3", 1, 1, "empty"),
        ("1;2\n;4", 2, 1, "empty"),
        ("x\n1\t\t3", 2, 3, "empty"),
        ('value\n""\n3', 2, 1, "not an integer"),
        ("1 2\n3 4 four", 2, 5, "'four' is not an integer"),
        ("x 1 2 3\n4", 1, 1, "'x' is not"),
        ("value\nabout 3\n4", 2, 1, "'about' is not"),
        ("1O\n2", 1, 1, "'1O' is not"),
        ("nan\n2", 1, 1, "'nan' is not"),
        ("1\n#N/A\n2", 2, 1, "'#N/A' is not"),
        ("value", 1, 1, "'value' is not"),
        ("1 2-3", 1, 3, "'2-3' is not"),
        ("1 - 3", 1, 3, "'-' is not"),
        ("1_000", 1, 1, "is not"),
        ("[1 2 ... 9]", 1, 6, "'...' is not"),
        ("[1, 2, 3", 1, 1, "never closed"),
        ("[[1, 2], [3, 4]]", 1, 3, "a table"),
        ("1\n(2)\n3", 2, 1, "not an integer"),
        ("7\n1,234\n5", 2, 2, "one number or several"),
        ("1,5;2,5", 1, 1, "a table"),
        ('"1,234",5', 1, 1, "not an integer"),
        ("1\u202f234", 1, 2, "one number or several"),
        ("15\n2.000", 2, 1, "group thousands"),
        ("index;value\n0;5\n1;7", 2, 1, "a table"),
        ("1.23457E+11", 1, 1, "lost its last digits"),
        (saved(np.savetxt, [2.0**70]), 1, 1, "lost its last digits"),
        ("1e999999999999", 1, 1, "exponent"),
        ("1,000,000", 1, 2, "one number or several"),
        ("[-12,050]", 1, 5, "one number or several"),
        ("1,00,000", 1, 5, "one number or several"),
        ("3,05", 1, 2, "one number or several"),
        ("7, 1,000", 1, 5, "one number or several"),
        ("1,234, 5,678", 1, 2, "one number or several"),
        ("[1 2; 3 4]", 1, 2, "a table"),
        ("[1, 2, 3;\n 4, 5, 6;]", 1, 2, "a table"),
        ("x\n1\t2\n\t4", 3, 1, "empty"),
        ("x\n\t2\t3", 2, 1, "empty"),
        ("1;2\n3;\n5;6", 2, 2, "empty"),
        ("x\n1\t2\t\n4\t5\t6", 2, 4, "empty"),
        ("1,2,\n4,5,6\n7,8,9", 1, 4, "empty"),
        ("1.152921504606846976e+18", 1, 1, "may have been rounded"),
        ("9.007199254740992e+15", 1, 1, "may have been rounded"),
        ("5 -1152921504606846976.000000", 1, 3, "may have been rounded"),
        ("1.152921504606847000e+18", 1, 1, "may have been rounded"),
        ("[array([1]), array([2])]", 1, 9, "a table"),
        ("Poly([1, 2], mod=7)", 1, 1, "not an integer"),
        ("poly1d([1, 2])", 1, 1, "not an integer"),
    ],
)
def test_a_fault_is_named_with_its_position(content, line, column, cause):
    with pytest.raises(ValueError, match=f"^the input, line {line}, column {column}: .*{cause}"):
        read(content)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (saved(np.save, np.array([1, 2], object)), "pickled"),
        (pickle.dumps([1, 2]), "pickle"),
        (saved(np.savez, [1, 2]), "zip"),
        (saved(np.save, [1, 2])[:-3], "cut short"),
        (saved(np.save, [1, 2])[:20], "cut short"),
        (saved(np.save, [1, 2]) * 2, "more data"),
        (saved(np.save, ["1"]), "not numbers"),
        (saved(np.save, [1j]), "not integers"),
        (saved(np.save, [1, 2.5]), r"entry \[1\]"),
        (saved(np.save, [1, np.nan]), r"entry \[1\]"),
        (saved(np.save, np.float32([2**24])), r"below 2\^24"),
        (b"12 3\0\0\0\0", "not text"),
    ],
    ids=range(12),
)
def test_binary_files_that_are_refused(content, cause):
    with pytest.raises(ValueError, match=cause):
        read(content)


@pytest.mark.parametrize(
    ("content", "values"),
    [
        ("1,234,567", [1, 234, 567]),
        ("001,002,003", [1, 2, 3]),
        ("1,0,0", [1, 0, 0]),
        ("100,200,\n300,400", [100, 200, 300, 400]),
        ("1,2, 3,4", [1, 2, 3, 4]),
        ("1,2,\n3,4,5", [1, 2, 3, 4, 5]),
        ("1\t2\t\n3\t4\t\n", [1, 2, 3, 4]),
        ("001 020 300", [1, 20, 300]),
        ("9.007199254740991e+15 1e23 2.5e20", [2**53 - 1, 10**23, 25 * 10**19]),
    ],
)
def test_lists_that_only_resemble_a_doubt(content, values, capsys):
    assert (read(content), capsys.readouterr().err) == (values, "")


def test_a_printed_single_is_held_to_its_exact_integers():
    with pytest.raises(ValueError, match=r"below 2\^24"):
        read("[np.float32(16777216.0)]")


def test_many_headings_get_few_notes(capsys):
    assert read("word\n" * 10_000 + "5") == [5]
    assert capsys.readouterr().err.count("\n") == 1


def test_savetxt_is_read_exactly():
    assert read("9.007199254740993000e+15 1.000000000000000000e+22") == [2**53 + 1, 10**22]


@pytest.mark.parametrize(
    "values",
    [
        [],
        [-(2**63), 2**63 - 1],
        [2**63, 2**64 - 1],
        [-1, 2**63],
        [-(2**63) - 1, 2**64],
        [sign * (10**k + d) for k in range(19) for d in (-1, 0) for sign in (1, -1)],
        randoms(20_000, -(2**63), 2**63),
    ],
    ids=range(7),
)
def test_round_trip(engine, values, tmp_path):
    path = tmp_path / "values.txt"
    ntt.io.write_ints(iter(values), path)
    assert path.read_text() == " ".join(map(str, values)) + "\n"
    result = ntt.io.read_ints(str(path))
    assert result.tolist() == values
    assert result.dtype == (np.int64 if all(-(2**63) <= v < 2**63 for v in values) else object)


@pytest.mark.skipif(not hasattr(sys, "set_int_max_str_digits"), reason="no limit on digits")
def test_the_limit_on_digits_does_not_matter(engine):
    values = [10**639, 10**640, -(7**6000), 2**1920 - 1]
    text, before = " ".join(gmpy2.mpz(v).digits() for v in values), sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(640)
    try:
        ntt.io.write_ints(values, stream := io.StringIO())
        assert stream.getvalue() == text + "\n"
        assert read(text) == values
        with pytest.raises(ValueError, match=r"^.{,150}$"):
            read(text + ".5")
    finally:
        sys.set_int_max_str_digits(before)


@pytest.mark.parametrize("shape", [(9000, 1), (3, 1000, 3), (3, 8191), (2, 8192), (2, 0), (0, 2)])
@pytest.mark.parametrize("scale", [1, 10**30])
def test_each_row_is_a_line(shape, scale):
    table = (np.arange(np.prod(shape), dtype=object) - 99).reshape(shape) * scale
    ntt.io.write_ints(table, stream := io.StringIO())
    rows = (table[index] for index in np.ndindex(shape[:-1]))
    assert stream.getvalue() == "".join(" ".join(map(str, row)) + "\n" for row in rows)


def test_rows_and_npy(tmp_path):
    table = np.arange(6).reshape(2, 3).T
    ntt.io.write_ints(table, stream := io.BytesIO())
    assert stream.getvalue() == b"0 3\n1 4\n2 5\n"
    ntt.io.write_ints(table, tmp_path / "t.npy")
    assert np.load(tmp_path / "t.npy").tolist() == table.tolist()
    assert ntt.io.read_ints(tmp_path / "t.npy").tolist() == table.tolist()
    with pytest.raises(ValueError, match="beyond 64 bits"):
        ntt.io.write_ints([2**64], tmp_path / "t.npy")


@pytest.mark.parametrize("name", ["x.npz", "x.txt.gz", "X.XLSX", "x.mat", "x.pkl"])
def test_text_does_not_go_under_the_name_of_another_format(name, tmp_path):
    with pytest.raises(ValueError, match="pick another name"):
        ntt.io.write_ints([1], tmp_path / name)
    assert os.listdir(tmp_path) == []


def test_bad_arguments():
    with pytest.raises(TypeError, match="path or an open file"):
        ntt.io.read_ints([1, 2])
    with pytest.raises(TypeError, match="path or an open file"):
        ntt.io.write_ints([1], None)
    with pytest.raises(TypeError, match="float"):
        ntt.io.write_ints([1.5], io.StringIO())


def test_a_file_is_replaced_only_when_complete(tmp_path):
    path = tmp_path / "out"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), writing(path) as write:
        write(b"half")
        raise KeyboardInterrupt
    assert path.read_text() == "old"
    ntt.io.write_ints([1], path)
    assert path.read_bytes() == b"1\n" and os.listdir(tmp_path) == ["out"]


@pytest.mark.skipif(os.name != "posix", reason="needs links and modes")
def test_a_replaced_file_keeps_its_links_and_its_mode(tmp_path):
    path, link = tmp_path / "out", tmp_path / "link"
    path.write_text("old")
    path.chmod(0o640)
    link.symlink_to(path)
    ntt.io.write_ints([1], link)
    assert (path.read_text(), path.stat().st_mode & 0o777) == ("1\n", 0o640)
    assert link.is_symlink() and sorted(os.listdir(tmp_path)) == ["link", "out"]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (f"1 {2**70}", np.array([1, 2**70], object)),
        ("x\n0.1\n2\n-inf", np.array([0.1, 2, -np.inf])),
        ("[1+2j, 3, -4i, 1e3+-5j]", np.array([1 + 2j, 3, -4j, 1e3 - 5j])),
        (saved(np.savetxt, [0.1 + 2j, 3 - 1j / 3]), np.array([0.1 + 2j, 3 - 1j / 3])),
        (saved(np.save, np.ones((2, 3), np.complex64)), np.ones((2, 3), np.complex64)),
    ],
    ids=range(5),
)
def test_reals_and_complex_numbers(content, expected):
    result = read_table(opened(content)).values
    assert (result.dtype, result.tolist()) == (expected.dtype, expected.tolist())


@pytest.mark.parametrize(
    "content",
    [
        "[10. +0.j -2. +2.j  0. -1.j]",
        "[10.+0.j -2.+2.j  0.-1.j]",
        "array([10. +0.j, -2. +2.j,  0. -1.j], dtype=complex64)",
        "[np.complex128(10+0j), np.complex128(-2+2j), np.complex128(-1j)]",
        "[(10+0j), (-2+2j), -1j]",
        "10 + 0i, -2 + 2i, -i",
        "   10.0000 + 0.0000i  -2.0000 + 2.0000i   0.0000 - 1.0000i",
        "10.0 + 0.0im\n-2.0 + 2.0im\n0.0 - 1.0im",
        "10.000000 + 0.000000i\n-2.000000 + 2.000000i\n0.000000 + -1.000000i",
        "[10, -2 + 2*I, -I]",
        "{10., -2. + 2. I, 0. - 1. I}",
        "10 -2+j2 -j",
        "(10,0) (-2,2) (0,-1)",
        " ( 10.0, 0.0 )\n ( -2.0, 2.0E+00 )\n ( 0.0, -1.0 )",
        "[(10, 0), (-2, 2), (0, -1)]",
    ],
)
def test_complex_numbers_as_programs_print_them(content, capsys):
    assert read_table(opened(content))[0].tolist() == [10, -2 + 2j, -1j]
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    ("content", "values"),
    [
        ("i", [1j]),
        ("1 i -1 -i", [1, 1j, -1, -1j]),
        ("i\n1+i\n1 - i", [1j, 1 + 1j, 1 - 1j]),
        ("-i\n2", [-1j, 2]),
        ("j2\n1+j3", [2j, 1 + 3j]),
        ("(inf+0j)\n(1-2j)", [np.inf, 1 - 2j]),
        ("i\n1\n2", [1, 2]),  # a heading
        ("[1. +2.j]", [1 + 2j]),
        ("# not np.float16(1), nor ([1], dtype=float16)\n1.505 0.1", [1.505, 0.1]),
        ("[np.float32(1.0), np.float64(0.1)]", [1, 0.1]),
        ("(10,0)", [10, 0]),  # a tuple
        ("inf -inf", [np.inf, -np.inf]),
    ],
)
def test_what_could_be_read_in_two_ways(content, values):
    assert read_table(opened(content))[0].tolist() == values


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("1 3 -4j", "one number or two"),
        (f"0.5 {2**53 + 1}", "would be rounded"),
        ("1e400", "too large"),
        ("1.5 + 2", "not a number"),
        ("0,5\n1,25", "one number or several"),
    ],
)
def test_doubtful_reals(content, cause):
    with pytest.raises(ValueError, match=cause):
        read_table(opened(content))


DIGITS = str(7**200)


def wrapped(text, width, end="\n"):
    return end.join(text[i : i + width] for i in range(0, len(text), width)) + "\n"


@pytest.mark.parametrize(
    "content",
    [
        wrapped(f"-{DIGITS}", 80, "\r\n"),
        wrapped(f"-{DIGITS}", 68, "\\\n"),
        wrapped(f"-{DIGITS}", 40),
        "-" + wrapped(DIGITS, 40),
        "# seven\nA power\n\n  -" + wrapped(DIGITS, 50, "\n  "),
        f"{-(7**200):,}",
        f"mpz(-{DIGITS})",
        f"-{DIGITS[:20]}\\\n{DIGITS[20:]}",
    ],
    ids=range(8),
)
def test_one_long_number(content):
    assert read_decimal(Source("x", content.encode("utf-16"))) == f"-{DIGITS}"


@pytest.mark.parametrize(
    "content",
    [
        "12 34",
        "12\n345\n6",
        "1,234",
        f"{DIGITS}\n-5",
        f"{DIGITS[:100]}\n{DIGITS[:130]}\n",
        f"{DIGITS[:130]}\n{DIGITS[:100]}\n",
        wrapped(DIGITS[:150], 50),
        wrapped(DIGITS, 39),
        wrapped(DIGITS, 70, "\n\n"),
        wrapped(DIGITS, 70) * 2,
        wrapped(DIGITS, 68, "\\\n") * 2,
    ],
    ids=range(11),
)
def test_lines_that_may_be_several_numbers(content):
    with pytest.raises(ValueError, match=r"line 1, column 1: .* or several: .* --flat"):
        read_decimal(Source("x", content.encode()))


@pytest.mark.parametrize(
    ("content", "cause"),
    [("-\n", "not an integer"), ("1.5", "not a whole number"), ("# nothing", "no number")],
)
def test_no_number(content, cause):
    with pytest.raises(ValueError, match=cause):
        read_decimal(Source("x", content.encode()))
