"""The `ntt` command: each subcommand as a process, and the details through `main`."""

import io
import os
import re
import shlex
import signal
import subprocess
import sys
import time
from xml.etree import ElementTree

import gmpy2
import numpy as np
import pytest
import sympy
from oracles import P, constant_product, horner, randoms, run_python, schoolbook

import ntt
from ntt import _cli
from ntt._cli import progress

COMMAND = [sys.executable, "-m", "ntt"]


def line(values):
    return " ".join(map(str, values)) + "\n"


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    """Runs a command line in an empty folder, and gives (status, stdout, stderr)."""
    monkeypatch.chdir(tmp_path)

    def call(words, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        return _cli.main(shlex.split(words)), *capsys.readouterr()

    return call


@pytest.mark.parametrize(
    ("words", "stdin", "status", "expected"),
    [
        ("convolve '1 2 3' - --mod 1e9+7", "4\n5\n", 0, "4 13 22 15\n"),
        ("convolve --judge --mod 17", "2 2\n1 2\n3 9\n", 0, "3 15 1\n"),
        ("multiply 99999999999 -99999999999", "", 0, f"{-(99999999999**2)}\n"),
        ("transform '1 2 3' --mod 13", "", 0, "6 8 2\n"),
        ("primes --bits 30 --order 2^23", "", 0, "998244353\n"),
        ("info", "", 0, f"version: {ntt.__version__}\nengine: .*\nengines: .*numpy\nworkers: .*\n"),
        ("--version", "", 0, f"ntt {ntt.__version__}\n"),
        ("convolve 1 x", "", 2, ""),
    ],
)
def test_as_a_process(words, stdin, status, expected):
    done = subprocess.run(COMMAND + shlex.split(words), input=stdin, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (status, status // 2)
    assert re.fullmatch(expected, done.stdout)


@pytest.mark.parametrize("command", list(_cli._COMMANDS))
def test_help_has_examples(run, command):
    assert f"  ntt {command}" in run("--help")[1]
    status, out, _ = run(f"{command} --help")
    assert status == 0 and re.search(rf"(?is)example.*ntt {command}", out)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("998244353", P),
        ("998_244_353", P),
        ("119*2^23+1", P),
        ("1e9+7", 10**9 + 7),
        ("1E+9 + 7", 10**9 + 7),
        ("10^9+7", 10**9 + 7),
        ("2**64", 2**64),
        ("2^64-2^32+1", 2**64 - 2**32 + 1),
        ("1e23", 10**23),
        ("0xFFFFFFFF_00000001", 2**64 - 2**32 + 1),
        ("0x1e+7", 37),
        ("0X2^0x10 + 1", 65537),
        ("1", 1),
    ],
)
def test_moduli(run, text, value):
    assert run(f"convolve -1 1 --mod '{text}'") == (0, f"{value - 1}\n", "")


def test_hexadecimal_operands(run):
    assert run("convolve -0xff,0x1e 0X10") == (0, "-4080 480\n", "")
    assert run(f"multiply 0x{'f' * 900} -0xa") == (0, f"{-10 * (16**900 - 1)}\n", "")
    assert run("check convolution 0x10,1 2 0x20,0x2")[0] == 0


def test_the_conventions_of_a_transform(run, tmp_path):
    flags = "--mod 17 --root 0x8 --negacyclic --order bit-reversed"
    values = line(horner([1, 2, 3, 4], 8**k, 17) for k in (1, 5, 3, 7))
    assert run(f"transform 1,2,3,4 {flags}") == (0, values, "")
    assert run(f"transform - --inverse {flags}", values) == (0, "1 2 3 4\n", "")
    assert run("transform 1,2,3,4 --mod 17 --root 4 --svg a.svg")[1] == "10 7 15 6\n"
    assert "w = 4 of order 4" in (tmp_path / "a.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("words", "stdin", "cause"),
    [
        ("", "", "name a command"),
        ("convolute", "", "invalid choice"),
        ("convolve 1", "", "two sequences"),
        ("convolve 1 2 3", "", "unrecognized"),
        ("convolve - -", "1", "only one operand"),
        ("convolve a.txt 1", "", "a.txt: No such file"),
        ("convolve 1.txt 1", "", "1.txt: No such file"),
        ("convolve . 1", "", "directory"),
        ("convolve '' 1", "", "argument A: it holds no numbers"),
        ("convolve 1 '1 x'", "", "argument B, line 1, column 3"),
        ("convolve - 1", "1\n2.5", "standard input, line 2, column 1"),
        ("convolve 1 1 -o missing/c.txt", "", "missing/c.txt: No such file"),
        ("convolve 1 1 --mod 0", "", "at least 1"),
        ("convolve 1 1 --mod -1e5000", "", "negative 16610-bit"),
        ("convolve 1 1 --mod 1e999999999", "", "exponent"),
        ("convolve 1 1 --mod 9^999999999999", "", "too large"),
        ("convolve 1 1 --mod 2^999999*2^999999", "", "too large"),
        ("convolve 1 1 --mod 9**9**9", "", "not a whole number"),
        ("convolve 1 1 --mod 1.25e1", "", "not a whole number"),
        ("convolve 1 1 --mod '1 7'", "", "not a whole number"),
        ("convolve 1 1 --mod 'exit(0)'", "", "not a whole number"),
        ("convolve --judge 1", "", "takes no A or B"),
        ("convolve --judge", "", '"N M"'),
        ("convolve --judge", "-1 2\n1", '"N M"'),
        ("convolve --judge", "2 2\n1 2\n3\n", "promises 2 + 2 numbers, but 3 follow"),
        ("convolve --judge", "1 1\n1\n2 3\n", "promises 1 + 1 numbers, but 3 follow"),
        ("convolve --judge", "2 3\n1 2 3\n4 5\n", "line 2: the header promises 2 numbers, not 3"),
        ("convolve --judge", "# c\n2,3\n\n1,2,3\n4,5", "line 4: the header promises 2 numbers"),
        ("multiply 1.5 2", "", "not a whole number"),
        ("multiply 1 2 --method slow", "", "invalid choice"),
        ("transform '1 2' --mod 15", "", "prime"),
        ("transform '1 2' --mod '0xf 1'", "", "not a whole number"),
        ("transform '0x1 0xg' --mod 5", "", "'0xg' is not an integer"),
        ("transform '1 2 3 4' --mod 17 --root 2", "", "root must have order 4"),
        ("transform '1 2 3' --mod 13 --order bit-reversed", "", "power-of-two"),
        ("transform '1 2' --mod 5 --negacyclic --svg a.svg", "", "leave out --negacyclic"),
        ("transform '1 2 3' --mod 17", "", "3"),
        ("transform '1 2 3' --mod 13 --svg a.svg", "", "not 3"),
        (f"transform '{'1 ' * 64}' --mod 257 --svg a.svg", "", "not 64"),
        ("primes --bits 30", "", "--order"),
        ("primes --bits 20 --order 2 --count 1e6", "", "only about"),
        ("convolve 1,000,000 1", "", "give --flat"),
        ("convolve 1 1 -o x.npz", "", "not as .npz"),
        ("multiply 1 1 -o x.npy", "", "not as .npy"),
        ("transform 1,2 --mod 5 -o x.gz", "", "not as .gz"),
        ("transform 1,2 --mod 5 --svg x.png", "", "not as .png"),
        ("transform 1,2 --mod 5 --svg x -o ./x", "", "one place"),
        ("bundle - -o x.zip", "import ntt", "not as .zip"),
    ],
)
def test_bad_input_gets_one_line(run, words, stdin, cause):
    status, out, error = run(words, stdin)
    assert (status, out, os.listdir()) == (2, "", [])
    assert cause in error and re.fullmatch(r"ntt: error: .{,250}\n", error)


@pytest.mark.parametrize("mod", [P, 10**9 + 7, 2**64])
def test_judge_with_maximal_input(run, engine, mod):
    case = f"9000 300\n{line([mod - 1] * 9000)}{line([mod - 1] * 300)}"
    assert run(f"convolve --judge --mod {mod}", case)[1] == line(constant_product(9000, 300, 1))


@pytest.mark.parametrize(
    "case",
    [
        "2 2 1 2 3 4",
        "2\n2\n1\n2\n3\n4",
        "2 2\n1 2 3 4\n\n",
        "2 2\n1\xa02\n3 4",
        "2\t2\r\n1\t2\r\n3\t4",
    ],
)
def test_judge_layouts(run, case):
    assert run("convolve --judge", case) == (0, "3 10 8\n", "")


def test_the_judge_path_imports_little():
    code = """
        import io, sys
        from ntt._cli import main
        sys.stdin = io.StringIO("1 1 2 3")
        main(["convolve", "--judge", "--mod", "998244353"])
        print(*sys.modules)
    """
    loaded = set(run_python(code).stdout.split())
    assert "6" in loaded
    assert not loaded & {"sympy", "ntt._bundle", "ntt._text.tokens", "ntt.integers", "ntt.check"}


def test_convolve_files(run, tmp_path):
    a, b = randoms(6, -(2**80), 2**80), [3, -4]
    (tmp_path / "a.csv").write_text(f"{a[:3]}"[1:-1] + "\n" + f"{a[3:]}"[1:-1])
    np.save("b.npy", b)
    assert run("convolve a.csv b.npy --flat -o c.txt") == (0, "", "")
    assert run("convolve a.csv 0.5 -o c.txt")[0] == 2
    assert (tmp_path / "c.txt").read_text() == line(schoolbook(a, b))
    assert run("convolve -1,2 b.npy --mode negacyclic")[1] == "5 10\n"


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/fd and /proc")
@pytest.mark.parametrize(
    "words",
    [
        "convolve 2 3 -o /dev/stdout >> log",
        "multiply 2 3 -o /dev/stderr 2>> log",
        "transform 6 --mod 7 -o /dev/fd/3 3>> log",
        "convolve 2 3 -o /proc/self/fd/1 >> log",
        "convolve 2 3 -o link >> log",
    ],
)
def test_a_stream_is_continued(words, tmp_path):
    (tmp_path / "log").write_text("old\n")
    (tmp_path / "link").symlink_to("/dev/stdout")
    subprocess.run(f"{shlex.join(COMMAND)} {words}", shell=True, cwd=tmp_path, check=True)
    assert (tmp_path / "log").read_text() == "old\n6\n"


def test_the_picture_does_not_replace_the_input(run, tmp_path):
    (tmp_path / "a").write_text("1 2")
    assert run("transform a --mod 5 --svg ./a")[0] == 2 and (tmp_path / "a").read_text() == "1 2"


def test_printed_sequences_as_arguments(run):
    assert run("convolve '[np.int64(1), np.int64(2)]' 'array([3], dtype=uint8)'") == (
        0,
        "3 6\n",
        "",
    )


def test_a_file_named_like_a_number(run, tmp_path):
    (tmp_path / "5").write_text("7")
    assert "both a number and a file" in run("multiply 5 2")[2]
    assert run("multiply ./5 +5")[1] == "35\n"


@pytest.mark.parametrize("method", ["auto", "ntt", "schonhage-strassen", "fft"])
def test_multiply(run, tmp_path, method):
    x, y = gmpy2.mpz(7) ** 9000, -(gmpy2.mpz(3) ** 11000)
    (tmp_path / "x").write_text(re.sub("(.{70})", "\\1\n", x.digits()))
    assert run(f"multiply x - --method {method}", y.digits()) == (0, f"{(x * y).digits()}\n", "")


@pytest.mark.parametrize("points", [2, 8, 32])
@pytest.mark.parametrize("inverse", [False, True])
def test_the_picture_shows_the_real_values(run, points, inverse):
    a = randoms(points, 0, 97)
    expected = (sympy.intt if inverse else sympy.ntt)(a, 97)
    assert run(f"transform - --mod 97 --svg t.svg {'--inverse' * inverse}", line(a))[1] == line(
        expected
    )
    nodes = list(ElementTree.parse("t.svg").getroot())
    values = [int(node.text) for node in nodes if node.get("class") == "value"]
    twiddles = (int(n.text.split("=")[1]) for n in nodes if n.get("class") == "twiddle")
    assert (values[:points], values[-points:]) == (a, expected)
    for level in range(points.bit_length() - 1):
        before, after = values[level * points :], values[(level + 1) * points :]
        half = points >> level + 1
        for low in (i for i in range(points) if not i & half):
            x, y = before[low], before[low + half] * next(twiddles)
            assert (after[low], after[low + half]) == ((x + y) % 97, (x - y) % 97)


def test_primes(run):
    expected = [p for p in sympy.primerange(1024) if p % 16 == 1][::-1][:3]
    assert run("primes --bits 10 --order 16 --count 3")[1] == line(expected)


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize("ending", ["pipe", "interrupt"])
def test_ending_quietly(ending):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(
        [*COMMAND, "convolve", "-", "1"],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
        **pipes,
    ) as process:
        process.stdin.write(b"123456789 " * 200_000)
        process.stdin.close()
        assert process.stdout.read(9) == b"123456789"
        if ending == "pipe":
            process.stdout.close()
        else:
            process.send_signal(signal.SIGINT)
            process.stdout.read()
        assert process.wait(30) == (141 if ending == "pipe" else 130)
        assert process.stderr.read() == b""


@pytest.mark.parametrize(("terminal", "delay"), [(True, 0), (True, 60), (False, 0)])
def test_progress_shows_on_a_terminal_after_a_while(monkeypatch, terminal, delay):
    screen, shows = io.StringIO(), terminal and not delay
    screen.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(progress, "DELAY", delay)
    with progress.progress("working"):
        deadline = time.monotonic() + (10 if shows else 0.05)
        while not screen.getvalue() and time.monotonic() < deadline:
            time.sleep(0.01)
    assert re.fullmatch(r"(\r. working: \d+ s)+\r +\r" if shows else "", screen.getvalue())


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_while_writing_leaves_the_old_file_and_no_draft(name, tmp_path):
    code = f"""if True:
        import signal, sys
        from ntt._cli import main

        def send(event, arguments):  # as the draft is about to be renamed, and again in the cleanup
            if event in ("os.rename", "os.remove") and arguments[0].endswith(".part"):
                signal.raise_signal(signal.{name})

        signal.signal(signal.{name}, signal.SIG_DFL)
        sys.addaudithook(send)
        sys.exit(main(["convolve", "2", "3", "-o", "c.txt"]))
    """
    (tmp_path / "c.txt").write_text("old")
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True)
    assert (done.returncode, done.stderr) == (128 + getattr(signal, name), b"")
    assert os.listdir(tmp_path) == ["c.txt"] and (tmp_path / "c.txt").read_text() == "old"


@pytest.mark.parametrize(
    "words", ["convolve {} 1", "convolve 1 1 {}", "{}", "convolve 1 1 -o {}/c"]
)
def test_a_name_reaches_the_terminal_as_text(run, words):
    status, _, error = run(words.format("'a\x1b[2J\n\x9b\u202e\xe9'"))
    assert status == 2 and error[:-1].isprintable()
    assert r"a\x1b[2J\n\x9b\u202e" + "\xe9" in error or os.name == "nt"


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_a_signal_inside_a_finalizer_still_ends_the_command():
    code = """if True:
        import signal, sys, time
        from ntt._cli import main

        class Garbage:
            def __del__(self):
                signal.raise_signal(signal.SIGTERM)

        class Input:
            def read(self, count):
                Garbage()
                for _ in range(1000):
                    time.sleep(0.01)

        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        sys.stdin = Input()
        sys.exit(main(["convolve", "-", "1"]))
    """
    done = subprocess.run([sys.executable, "-c", code], capture_output=True)
    assert (done.returncode, done.stderr) == (143, b"")
