"""Text as programs print it and people save it, through the command and through `read_ints`."""

import csv
import io
import json
import os
import shlex
import subprocess
import sys

import numpy as np
import pytest

import ntt
from ntt import _cli
from ntt._text import source
from ntt._text.numbers import read_table

H = [5, -7, 9]


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    """Runs a command line on files a, b, ... with the given texts, for (stdout, last error)."""
    monkeypatch.chdir(tmp_path)

    def call(words, *texts):
        for name, text in zip("abc", texts):
            (tmp_path / name).write_bytes(text.encode())
        status = _cli.main(shlex.split(words))
        out, error = capsys.readouterr()
        assert (status == 2) == ("ntt: error:" in error)
        return out, error.partition("ntt: error: ")[2]

    return call


def line(values):
    return " ".join(map(str, values)) + "\n"


PRINTOUTS = [
    "const int h[3] = {5, -7, 9};",
    "#include <stdint.h>\n#define N 3\n"
    "static const int16_t h[N] =\n{\n\t5,\n\t-7, // odd\n\t9,\n};\n#endif",
    "/* 3 taps,\n   1 2 3 */\nconst int N = 3;\nlong h[N] = { /* 0 */ 5L, -7LL, 9u };",
    "std::array<int, 3> h = {{0x5, -0b111, 9}};",
    "let h: [i32; 3] = [5, -7, 9];",
    "float h[] = {5.0f, -7.f, 9.0f};",
    "let h = vec![5, -7, 9];",
    "int[] h = new int[] {5, -7, 9};",
    "Radix = 10;\nCoefData = 5,\n-7,\n9;",
    "; a filter of 3 taps, order 2\nradix=10;\nCoefficient_Width=8;\ncoefdata=\n5,\n-7,\n9;\n",
    "memory_initialization_radix=2;\nmemory_initialization_vector=101 -111 1001;",
    ">> h\n\nh =\n\n  Columns 1 through 2\n\n     5    -7\n\n  Column 3\n\n     9\n",
    "h =\n Columns 1 and 2:\n   5  -7\n Column 3:\n   9",
    "ans =\n\n  1\xd73 int32 row vector\n\n    5   -7    9",
    "% taps\nh = [5 -7 9]';  % as a column",
    "[5,-7,9]~",
    "? h\n%1 = [5, -7, 9]",
    "Vecsmall([5, -7, 9])",
    "(* taps 1 2 *)\nOut[12]= {5, -7,\n 9}",
    "Out[3]: array([ 5, -7,  9])",
    "> h\n[1]  5 -7\n[3]  9",
    "h <- c(5L, -7L, 9L)",
    "julia> h\n3-element Vector{Int64}:\n  5\n -7\n  9",
    "BigInt[5, -7, 9]",
    "x = 5 -7 9",
    "taps: 5, -7, 9",
    "a\n5\n-7\n9",
    "value\n-\n5\n-7\n9",
    "adc\n5\n-7\n9",
    "Channel 1\n5\n-7\n9",
    "Results for 2024\n5 -7 9",
    "Filter taps (n=3)\n5 -7 9",
    "Exported 2024-01-02 10:30\n5 -7 9",
    "Sample rate: 48000\nvalue\n5\n-7\n9",
    "#######\n# taps\n#######\n5\n#note\n-7\n## the end\n9",
    "5,\n-7,\n9,\n",
]


@pytest.mark.parametrize("text", PRINTOUTS, ids=lambda text: ascii(text)[:40])
def test_printouts(run, text):
    assert run("convolve a 1", text) == (line(H), "")
    assert ntt.io.read_ints(io.StringIO(text)).tolist() == H
    assert read_table(io.StringIO(text)).values.tolist() == H


ERRORS = ["#SPILL!", "#####", "#NV", "#.#", "#\xa1DIV/0!", "#\u041d/\u0414", "#\u6ea2\u51fa!"]


@pytest.mark.parametrize("cell", [*ERRORS, "#Num!", "Err:502", "n/a", "about 6", '""'], ids=ascii)
@pytest.mark.parametrize(
    ("text", "number"), [("5\n{}\n7", 2), ("5\n7\n{}", 3), ("{}\n5\n7", 1), ("value\n{}\n7", 2)]
)
def test_an_error_cell_is_refused_with_its_line(run, cell, text, number):
    for command in "convolve a 1", "check fft a a":
        assert run(command, text.format(cell))[1].startswith(f"a, line {number}, column 1")


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("x = 5\n6\n7", 1),
        ("x: 5\n6\n7", 1),
        ("x 5\n6\n7", 1),
        ("x = 5L\n6\n7", 1),
        ("// memory\n@0\n5\n7", 2),
        ("n = 3\n1 2 3", 1),
        ("Values are 4 5\n6", 1),
        ("h[0] = 5;\nh[1] = 6;", 1),
        ("a = [1, 2]\nb = [3, 4]", 2),
        ("a = [1]\nb = [3, 4]", 2),
        ("x=1, y=2", 1),
        ("1\n2\n/* 3\n4", 3),
        ("1.0e+03 *\n1 2 3", 1),
        ("[1] 5 6\n[4] 7", 2),
        ("Columns 1 through 2\n1 2\n3 4\nColumns 3 through 4\n5 6\n7 8", 4),
        ("range(1, 5)", 1),
        ("1 : 5", 1),
        ("8'h1FF", 1),
        ("5 % 3", 1),
        ("[1, [2], 3]", 1),
        ("[1, 2)", 1),
        ("(25)\n3", 2),
        ("radix=3;\n1 2", 1),
        ("\t2\t3", 1),
        ("1\t\t3", 1),
        ("1\t2\n\t4", 2),
        ("1\t2\n3\t\n5\t6", 2),
    ],
)
def test_what_could_be_data_is_never_skipped(run, text, number):
    assert run("convolve a 1", text)[1].startswith(f"a, line {number}, column")


B_FILE = [4, 9, 25, 49]
TABLES = [
    "0 4\n1 9\n2 25\n3 49",
    "# A001248\n\n0 4\n1 9\n2 25\n3 49\n",
    "t v\n0 4\n1 9\n2 25\n3 49",
    "# t v\n0.0e0 4\n1.0e0 9\n2.0e0 25\n3.0e0 49",
    "t,v\n0,4\n1,9\n2,25\n3,49",
    "t;V;\n0;4;\n1;9;\n2;25;\n3;49;\n;;",
    '"t"\t"v"\n"0"\t"4"\n"1"\t"9"\n"2"\t"25"\n"3"\t"49"',
    "[[0, 4], [1, 9],\n [2, 25], [3, 49]]",
    "(0, 4)\n(1, 9)\n(2, 25)\n(3, 49)",
    "[0 4; 1 9; 2 25; 3 49]",
]


@pytest.mark.parametrize("text", TABLES, ids=range(len(TABLES)))
def test_a_table_needs_a_flag(run, text):
    for command in "convolve a 1", "transform a --mod 17":
        error = run(command, text)[1]
        assert "--column" in error and "--flat" in error
    assert run("convolve a 1 --column 2", text)[0] == line(B_FILE)
    assert run("convolve a 1 --flat", text)[0] == "0 4 1 9 2 25 3 49\n"
    assert run("check convolution a 1 '4 9 25 49' --column 2", text)[0].startswith("ok")
    if "v" in text.lower():
        assert ntt.io.read_ints(io.StringIO(text), column="v").tolist() == B_FILE
        with pytest.raises(ValueError, match=r"column=.*flat="):
            ntt.io.read_ints(io.StringIO(text))


@pytest.mark.parametrize(
    "text",
    [
        'name,v,note\nAda Smith,4,\nBo,9,"odd, too"\n#N/A,25,(x)\nCy,49,-',
        "time;v\n10:30;4\n10,5;9\n;25\n11:00;49",
        "| n | v |\n|---|---|\n| 0 | 4 |\n| 1 | 9 |\n| 2 | 25 |\n| 3 | 49 |",
        "0     4\n1     9\n2    25\n3    49\ndtype: int64",
    ],
    ids=range(4),
)
def test_the_other_columns_may_hold_anything(run, text):
    assert run("convolve a 1", text)[1]
    assert run("convolve a 1 --column 2", text)[0] == line(B_FILE)


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        ("0 4\n1\n2 25", "2", "line 2"),
        ("0,4\n1,\n2,25", "2", "line 2, column 3: a cell is empty"),
        ("0;4\n1;9 000", "2", "'9 000' is not an integer"),
        ("0,4\n1,9,000", "2", "line 2"),
        ("a,1\nb,\nc,3", "2", "line 2"),
        (",0\n0,4\n1,9", "2", "if this is a header"),
        ("0 4\n1 9", "3", "none of its 2 columns"),
        ("v\n0 4\n1 9", "v", "none of its 2 columns"),
        ("v v\n0 4\n1 9", "v", "none of its 2 columns"),
        ("0 4\n1 9", "0", "counted from 1"),
    ],
)
def test_a_column_that_cannot_be_read(run, text, column, cause):
    assert cause in run(f"convolve a 1 --column {column}", text)[1]


@pytest.mark.parametrize(
    ("text", "flag", "values"),
    [
        ("1 000 000", "--flat", [1, 0, 0]),
        ("1,000,000", "--flat", [1, 0, 0]),
        ("12 345; 6", "--flat", [12, 345, 6]),
        ("1\u202f234", "--flat", [1, 234]),
        ("7\n1,234\n5", "--flat", [7, 1, 234, 5]),
        ("3\n1 2 3", "--flat", [3, 1, 2, 3]),
        ("0 4\n1 9\n2", "--flat", [0, 4, 1, 9, 2]),
        ("0 4 5\n1 9 6\n2 7", "--flat", [0, 4, 5, 1, 9, 6, 2, 7]),
        ("n,v\n0,\n1,", "--flat", [0, 1]),
        ("0 4\r1 9", "--flat", [0, 4, 1, 9]),
        ("0x10 20", "--radix 10", [16, 20]),
        ("0x10 20", "--radix 16", [16, 32]),
        ("0a 1f 0b1 1e2", "--radix 16", [10, 31, 0xB1, 0x1E2]),
        ("0a\nff\n", "--radix 16", [10, 255]),
        ("radix=16;\ncoefdata=0a,1f;", "--radix 16", [10, 31]),
        ("0011\n1010", "--radix 2", [3, 10]),
        ("int h[] = {010, 017};", "--radix 8", [8, 15]),
    ],
)
def test_a_doubt_names_the_flag_that_settles_it(run, text, flag, values):
    assert flag.split()[0] in run("convolve a 1", text)[1]
    assert run(f"convolve a 1 {flag}", text)[0] == line(values)


def test_a_header_or_a_hexadecimal_number(run):
    assert run("convolve a 1 --radix 16", "ff\n10")[0] == "255 16\n"
    assert run("convolve a 1 --radix 16", "value\nff\n10")[0] == "255 16\n"
    assert "header or a number" in run("convolve a 1 --radix 16", "adc\n0a\n1f")[1]
    assert run("convolve a 1 --radix 16 --column adc", "n,adc\n0,0a\n1,1f")[0] == "10 31\n"
    assert run("convolve 'ff 0a' b --radix 16", "", "2")[0] == "510 20\n"


def test_a_wrapped_sequence_needs_no_flag(run):
    for text in "5 6 7\n8 9", "5, 6,\n7, 8, 9", "[5 6\n 7 8\n 9]", "5\t6\t7\t\n8\t9\t\n":
        assert run("convolve a 1", text)[0] == "5 6 7 8 9\n"


@pytest.mark.parametrize("separator", [",", ", ", ";", "\t", " ", ",\n", "\n"])
@pytest.mark.parametrize("count", [99, 101, 102, 1001, 1002, 2500])
def test_long_rows_under_a_title(run, separator, count):
    values = [(-3) ** (i % 50) * (i % 7) for i in range(count)]
    row = separator.join(map(str, values))
    assert run("convolve a 1", f"taps\n{row}\n")[0] == line(values)
    assert run("convolve a 1", f"int h[] = {{{row}}};")[0] == line(values)
    assert "2.5" in run("convolve a 1", f"{row}{separator}2.5{separator}{row}")[1]
    if "\n" not in separator:
        assert "--column" in run("convolve a 1", f"{row}\n{row}\n")[1]
        assert run(f"convolve a 1 --column {count}", f"{row}\n{row}")[0] == line(values[-1:] * 2)
        assert run("convolve a 1", f"{row}\n{row}\n5")[0] == line([*values, *values, 5])


@pytest.mark.parametrize("odd", ["2.5", "7 8", "2.000", "0x10", "#N/A", "1,,2"])
def test_one_odd_line_among_many(run, odd):
    lines = ["15"] * 300 + [odd] + ["16"] * 300
    error = run("convolve a 1", "\n".join(lines))[1]
    assert error.startswith(
        "a, line 301," if odd in ("2.5", "2.000", "#N/A", "1,,2") else "a, line"
    )
    assert run("convolve a 1", "\n".join(["1", "/*", *lines, "*/", "2"]))[0] == "1 2\n"


def test_long_tables_keep_their_rows(run):
    values = np.arange(1200).reshape(2, 600) / 8
    texts = {2: "".join(f"  {a}, {b}\n" for a, b in values.reshape(-1, 2))}
    texts[600] = json.dumps(values.tolist(), indent=1)
    for width, text in texts.items():
        table = read_table(io.StringIO(text))
        assert table.values.tolist() == values.ravel().tolist()
        assert table.rows == [width] * (1200 // width)
    assert "--column" in run("convolve a 1", f"[{line(range(300))[:-1]}; {'5 ' * 300}]")[1]


def test_flags_for_each_operand(run):
    table, row = "0 4\n1 9", "10 11"
    assert run("convolve a b --column 1 --column 2", table, table)[0] == "0 4 9\n"
    assert run("convolve a b --column 2 --column -", table, row)[0] == "40 134 99\n"
    assert run("convolve a b --radix 2 --radix 16", row, "10")[0] == "32 48\n"
    np.save("c.npy", [1, 1])
    assert run("convolve a c.npy --column 2 --radix 16", table)[0] == "4 13 9\n"
    assert "once for each" in run("convolve a a --radix 2 --radix 2 --radix 2", row)[1]
    assert "text files" in run("convolve 1,2 c.npy --column 2")[1]


@pytest.mark.parametrize("text", ["100\n200\n50", "100 200 50", "10\n020\n050", "10,020050"])
def test_several_numbers_are_one_factor_only_with_flat(run, text):
    assert "--flat" in run("multiply a 2", text)[1]
    assert run("multiply a 2 --flat", text)[0] == "20040100\n"


def test_factors_in_other_forms(run):
    assert run("multiply a ff --radix 16", "0a\n")[0] == "2550\n"
    assert run("multiply a b", "Out[1]= 123\\\n  456", "%2 = -2")[0] == "-246912\n"
    assert run("multiply a 2", 'n\n"1,234,567"')[0] == "2469134\n"
    assert run("multiply a 2 --column n", "k,n\n5,21")[0] == "42\n"


def test_parts_in_either_order(run):
    assert run("check fft '1 2 3 4' a", "im re\n0 10\n2 -2\n0 -2\n-2 -2")[0].startswith("ok")


def test_read_ints_takes_plain_text_in_order_and_checks_its_options():
    for text in "2 2\n1 000\n3\t\t+4", "\ufeff2 2\r\n1 000\r\n3 4":
        assert ntt.io.read_ints(io.StringIO(text)).tolist() == [2, 2, 1, 0, 3, 4]
    assert ntt.io.read_ints(io.StringIO("0 10\n1 11"), column=2, radix=2).tolist() == [2, 3]
    for options in {"column": 0}, {"radix": 3}:
        with pytest.raises(ValueError, match=next(iter(options))):
            ntt.io.read_ints(io.StringIO("1"), **options)
    with pytest.raises(TypeError, match="column"):
        ntt.io.read_ints(io.StringIO("1"), column=1.5)


@pytest.mark.parametrize(
    ("first", "name"),
    [
        ("input()", "'-'"),
        ("sys.stdin.readline()", "sys.stdin.buffer"),
        ("next(sys.stdin)", "'/dev/stdin'"),
    ],
)
@pytest.mark.parametrize("kind", ["pipe", "file", "terminal"])
def test_what_was_read_ahead_is_not_lost(first, name, kind, tmp_path):
    values = list(range(3 if kind == "terminal" else 5000))
    data = f"3\n{line(values)}".encode()
    code = f"import sys, ntt; {first}; print(*ntt.io.read_ints({name}))"
    options = {"input": data}
    if kind == "file":
        (tmp_path / "in").write_bytes(data)
        options = {"stdin": os.open(tmp_path / "in", os.O_RDONLY)}
    elif kind == "terminal":
        keyboard, terminal = pytest.importorskip("pty").openpty()
        os.write(keyboard, data + b"\x04")
        options = {"stdin": terminal}
    out = subprocess.check_output([sys.executable, "-c", code], timeout=60, **options)
    for descriptor in [keyboard, terminal] if kind == "terminal" else options.values():
        if isinstance(descriptor, int):
            os.close(descriptor)
    assert out.decode().split() == list(map(str, values))


def test_streams_that_were_partly_read_or_not_at_all(monkeypatch, tmp_path):
    (tmp_path / "in").write_text("3\n1 2 3")
    for mode in "r", "rb":
        with open(tmp_path / "in", mode) as file:
            file.readline()
            assert ntt.io.read_ints(file).tolist() == [1, 2, 3]
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("1 2".encode("utf-16")), "ascii"))
    assert ntt.io.read_ints("-").tolist() == [1, 2]


def test_an_endless_stream_is_refused_and_a_longer_file_is_not(monkeypatch, tmp_path):
    class Endless:
        def read(self, count):
            return b"1\n" * 100

    monkeypatch.setattr(source, "MAX_STREAM_BYTES", 1000)
    with pytest.raises(ValueError, match="the limit for a stream"):
        ntt.io.read_ints(Endless())
    (tmp_path / "in").write_text("1\n" * 1000)
    assert ntt.io.read_ints(tmp_path / "in").sum() == 1000


@pytest.mark.parametrize("shape", [(1,), (2,), (9000,), (3, 1), (2, 3), (2, 2, 2), (2, 8200)])
@pytest.mark.parametrize("scale", [117, -(10**30)])
@pytest.mark.parametrize("ending", ["json", "csv", "TSV"])
def test_a_file_is_what_its_name_says_and_reads_back(shape, scale, ending, tmp_path):
    values = np.arange(1, np.prod(shape) + 1).astype(object).reshape(shape) * scale
    path = tmp_path / f"out.{ending}"
    ntt.io.write_ints(values, path)
    if ending == "json":
        assert json.loads(path.read_text()) == values.tolist() == ntt.io.read_ints(path).tolist()
    else:
        rows = csv.reader(path.read_text().splitlines(), delimiter=",\t"[ending == "TSV"])
        assert [list(map(int, row)) for row in rows] == values.reshape(-1, shape[-1]).tolist()
    assert ntt.io.read_ints(path, flat=len(shape) > 1).tolist() == values.ravel().tolist()


@pytest.mark.parametrize(
    ("ending", "text"), [("json", "[{}, 0]"), ("csv", "{},0"), ("tsv", "{}\t0")]
)
def test_the_command_writes_huge_numbers_in_each_format(run, tmp_path, ending, text):
    huge = "1" + "0" * 6000
    run(f"convolve 1e3000,0 1e3000 -o c.{ending}")
    assert (tmp_path / f"c.{ending}").read_text() == text.format(huge) + "\n"
    assert run(f"convolve c.{ending} 1")[0] == f"{huge} 0\n"
    run(f"multiply 1e3000 1e3000 -o d.{ending}")
    assert (tmp_path / f"d.{ending}").read_text() == run(f"multiply d.{ending} 1")[0] == f"{huge}\n"
