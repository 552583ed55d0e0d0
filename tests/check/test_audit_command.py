"""`ntt audit --command` and `--json`."""

import json
import os
import select
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest

from ntt._cli import main

# It starts quickly, as it needs no NumPy. Each test adds the lines that print.
PROGRAM = """
import cmath, os, sys
def block():
    shape = [int(word) for word in input().split()]
    count = shape[0] * (shape[1] if shape[1:] else 1)
    return shape, [complex(*map(float, input().split())) for _ in range(count)]
def dft(x):
    return [sum(v * cmath.exp(-2j * cmath.pi * (j * k % len(x)) / len(x)) for j, v in enumerate(x))
            for k in range(len(x))]
def show(values):
    for z in values:
        print(z.real, z.imag)
shape, x = block()
n = len(x)
"""

IS_WINDOWS = sys.platform == "win32"
command_line = subprocess.list2cmdline if IS_WINDOWS else shlex.join


@pytest.fixture
def audit(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))

    def run(lines, *options):
        (tmp_path / "a program.py").write_text(PROGRAM + lines)
        command = command_line([sys.executable, "-S", "a program.py"])
        status = main(["audit", "--command", command, "--max-size", "5", *options])
        return status, *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("lines", "options", "words"),
    [
        ("show(dft(x))", "", "as fft in float64"),
        ("print(dft(x)[: n // 2 + 1])", "", "as rfft"),
        ("print(*(p for z in dft(x) for p in (z.real, z.imag)))", "--kind fft", "ok at all 2"),
        ("print(n); show(dft(x))", "", "as fft in float64"),
        ("for k, z in enumerate(dft(x)): print(k, z.real, z.imag)", "", "as fft in float64"),
        ("print('spectrum'); show(dft(x))", "", "ok at all 2"),
        ("for z in dft(x): print('%f %f' % (z.real, z.imag))", "--precision 6", "6 decimals"),
        ("sys.exit(77) if n == 5 else show(dft(x))", "", "refused (exited with status 77)"),
        ("sys.exit('no plan') if n & (n - 1) else show(dft(x))", "", "status 1: no plan"),
        ("assert n & (n - 1) == 0; show(dft(x))", "", "1 sizes that it takes"),
        (
            "y = block()[1]\nfor k in range(n + len(y) - 1):\n"
            "    print(sum(v * y[k - j] for j, v in enumerate(x) if 0 <= k - j < len(y)).real)",
            "--kind convolution",
            "It is for real numbers",
        ),
        (
            "y = block()[1]\nif any(z.imag for z in x + y): sys.exit(77)\n"
            "for k in range(n + len(y) - 1):\n"
            "    show([sum(v * y[k - j] for j, v in enumerate(x) if 0 <= k - j < len(y))])",
            "--kind convolution --sizes 4",
            "It refused complex operands (exited with status 77)",
        ),
        (
            "_, m = shape\nfor i in range(0, n, m): show(dft(x[i : i + m]))",
            "--batch --sizes 3,2^3",
            "ok at all 2 sizes\n",
        ),
        (
            "rows = [dft(x[i : i + shape[1]]) for i in range(0, n, shape[1])]\n"
            "for row in zip(*map(dft, zip(*rows))): print(*row)",
            "--kind fftn",
            "as fftn of 2 axes",
        ),
    ],
)
@pytest.mark.thorough
def test_a_right_program(audit, lines, options, words):
    status, out, err = audit(lines, *options.split())
    assert status == 0 and words in out and err.count("\n") == lines.count("'spectrum'"), out + err


if IS_WINDOWS:
    CRASH = "os._exit(-0x3FFFFFFB)", "crashed with exception 0xC0000005"
else:
    CRASH = "os.abort()", "crashed with signal 6"


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        pytest.param(*CRASH, marks=pytest.mark.ends_processes),
        ("sys.exit('n is too large')", "exited with status 1: n is too large"),
        ("x[n]", "IndexError"),
        ("print('hello')", "something other than a result"),
        ("sys.stdout.buffer.write(bytes(range(256)))", "something other than a result"),
        ("None", "no numbers"),
        ("show(dft(x)[1:])", "has the shape (4,)"),
        ("print('nan nan\\n' * n)", "NaN"),
        ("show(dft(x[::-1]))", "exceeds the tolerance"),
        ("[print('1 ' * 9999) for _ in iter(int, 1)]", "printed more than"),
    ],
)
@pytest.mark.thorough
def test_a_fault_names_its_size_and_keeps_its_input(audit, fault, words):
    status, out, _ = audit(f"{fault} if n == 5 else show(dft(x))", "--json")
    outcome = json.loads(out)
    (row,) = [row for row in outcome["rows"] if not row["ok"]]
    assert (status, outcome["ok"], row["size"]) == (1, False, 5) and words in row["failure"]
    count, *lines = Path(row["input_file"]).read_text().splitlines()
    assert count == "5" and [len(line.split()) for line in lines] == [2] * 5


@pytest.mark.thorough
@pytest.mark.ends_processes
def test_a_hang_ends_the_audit_and_all_that_the_program_started(audit, tmp_path):
    child = "import time\nwhile 1: open('pulse', 'ab', 0).write(b'.'); time.sleep(0.01)"
    lines = f"""
if n == 5:
    import subprocess
    subprocess.run([sys.executable, "-S", "-c", {child!r}])
show(dft(x))"""
    status, out, _ = audit(lines, "--timeout", "2")
    assert status == 1 and "size 5, random input: it did not finish within 2 s" in out
    assert "FAILED at 1 of 2 sizes\n" in out and "The input is kept in" in out
    time.sleep(0.05)
    beats = (tmp_path / "pulse").read_text()
    time.sleep(0.2)
    assert (tmp_path / "pulse").read_text() == beats


def test_many_failures_leave_only_the_inputs_that_the_summary_names(audit, tmp_path):
    status, out, _ = audit("sys.exit(3)", "--kind", "fft")
    assert status == 1 and "FAILED at 2 of 2 sizes, and at 3 of 3 other" in out
    kept = sorted(tmp_path.glob("ntt-audit-*/*"))
    assert [path.name for path in kept] == ["size-1.txt", "size-5.txt"]
    assert all(f"kept in {path}\n" in out for path in kept)


def test_a_program_that_stops_at_some_size_fails(audit):
    status, out, _ = audit("sys.exit(77) if n > 2 else show([0] * n)", "--sizes", "1,2,4", "--json")
    assert status == 1 and "though it takes sizes up to 2" in json.loads(out)["rows"][2]["failure"]


@pytest.mark.thorough
def test_a_wrong_batch_stride(audit):
    lines = "rows, m = shape\nfor i in range(rows): show(dft(x[i : i + m]))"
    status, out, _ = audit(lines, "--batch", "--sizes", "4")
    assert status == 1 and "stacked input of the shape (3, 4)" in out


def test_a_complaint_is_shown_as_text(audit):
    out = audit(r"sys.exit('\x1b[2Jall\rok')", "--kind", "fft", "--sizes", "4")[1]
    assert r"status 1: \x1b[2Jall\rok" in out and "\x1b" not in out


def test_endless_output_ends_the_audit(audit):
    status, out, _ = audit("while 1: print('1 ' * 9999, file=sys.stderr)", "--kind", "fft")
    assert status == 1 and "size 1, random input: it printed more than 1052576 bytes" in out
    assert "FAILED at 1 of 1 other lengths\n" in out


@pytest.mark.skipif(IS_WINDOWS, reason="has no SIGTERM to catch")
@pytest.mark.thorough
def test_sigterm_leaves_no_process_and_no_file(tmp_path):
    """The grandchild holds a FIFO open, so its end is the end of that file."""
    scratch, fifo = tmp_path / "scratch", tmp_path / "fifo"
    scratch.mkdir()
    os.mkfifo(fifo)
    script = 'read n; [ "$n" = 5 ] || exit 3; sleep 60 > "$0" & wait'
    command = command_line(["sh", "-c", script, str(fifo)])
    words = [sys.executable, "-m", "ntt", "audit", "--command", command, "--kind", "fft"]
    environment = {**os.environ, "TMPDIR": str(scratch)}
    with subprocess.Popen(words, env=environment, stdout=subprocess.DEVNULL) as process:
        with fifo.open("rb") as pipe:
            process.terminate()
            assert select.select([pipe], [], [], 30)[0] and pipe.read() == b""
        assert process.wait() == 128 + signal.SIGTERM
    assert not list(scratch.iterdir())


def test_no_shell_is_involved(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    command = f"{command_line([sys.executable])} -S -c pass ; echo 1 > made"
    assert main(["audit", "--command", command, "--max-size", "4"]) == 1
    assert not os.path.exists("made") and "no numbers" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--command", "./missing"], "there is no such program"),
        (["--command", "plain"], "it is not executable"),
        (["--command", " "], "is empty"),
        (["--command", '"a'], "no closing quotation"),
        (["--command", sys.executable, "--timeout", "0"], "positive number of seconds"),
        (["numpy.fft.fft", "--sizes", "16,x"], "not a whole number"),
        (["numpy.fft.fft", "--sizes", "0"], "from 1 to 2^24"),
        (["numpy.fft.fft", "--command", "x"], "not allowed with"),
        ([], "is required"),
    ],
)
def test_bad_usage(words, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "plain").write_text("")
    assert main(["audit", *words]) == 2 and message in capsys.readouterr().err


def test_json_is_alone_on_standard_output(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    (tmp_path / "chatty.py").write_text(
        "import scipy.fft\ndef f(x):\n    print(len(x))\n    return scipy.fft.dst(x)"
    )
    assert main(["audit", "chatty.f", "--kind", "dst", "--json", "--max-size", "4"]) == 0
    outcome = json.loads(capsys.readouterr().out, parse_constant=pytest.fail)
    assert (outcome["ok"], outcome["kind"], len(outcome["rows"])) == (True, "dst of type 2", 4)
    assert outcome["rows"][3]["bound"] is None and outcome["rows"][3]["error"] < 1e-15


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
@pytest.mark.thorough
def test_the_c_example_of_the_manual(tmp_path, monkeypatch, capsys):
    docs = Path(__file__).parents[2] / "docs"
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    subprocess.run(["cc", "-O2", docs / "examples/fft.c", "-o", "fft", "-lm"], check=True)
    assert main(["audit", "--command", "./fft", "--dtype", "float32", "--max-size", "64"]) == 0
    assert main(["audit", "--command", "./fft", "--max-size", "4"]) == 1
    assert "single precision" in capsys.readouterr().out
