"""Running a program as an online judge does."""

import ctypes
import functools
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import ntt

# More interpreters with NumPy to run bundles on, separated as in PATH.
OTHER_PYTHONS = list(filter(None, os.environ.get("NTT_TEST_JUDGES", "").split(os.pathsep)))
PYPY = shutil.which("pypy3")
IS_STRICT = sys.platform == "linux"
RUNS_MACHINE_CODE = sys.platform == "linux" and "avx2" in ntt.info().engines

if IS_STRICT:
    import resource

    _DROP_CAPABILITY, _WRITE_ANYWHERE = 24, 1  # PR_CAPBSET_DROP and CAP_DAC_OVERRIDE
    _libc = ctypes.CDLL(None)


def _confine(memory):
    os.sched_setaffinity(0, {_libc.sched_getcpu()})
    resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    _libc.prctl(_DROP_CAPABILITY, _WRITE_ANYWHERE, 0, 0, 0)  # which only root has


@functools.cache
def _numpy_alone(python):
    """A folder that holds the NumPy of an interpreter, until the tests end."""
    site = tempfile.TemporaryDirectory()
    code = "import importlib.util as u; print(u.find_spec('numpy').origin)"
    origin = subprocess.check_output([python, "-c", code], text=True).strip()
    for part in filter(Path.is_dir, Path(origin).parents[1].glob("numpy*")):
        if sys.platform == "win32":  # where a link needs a privilege
            shutil.copytree(part, Path(site.name, part.name), copy_function=shutil.copyfile)
        else:
            Path(site.name, part.name).symlink_to(part)
    return site


class Judge:
    """An interpreter that sees its standard library, perhaps NumPy, and no other package.

    On Linux a run has one CPU and 1 GiB, and its folder is read-only, except in a compile step.
    """

    def __init__(self, folder, python=sys.executable, numpy=True, memory=1 << 30):
        self._confine = functools.partial(_confine, memory) if IS_STRICT else None
        self.folder, self.python = Path(folder, "submission"), python
        self.folder.mkdir(parents=True)
        self.environment = {
            name: value
            for name, value in os.environ.items()
            if name.startswith(("PATH", "SYSTEMROOT", "WINE"))
        }
        if numpy:
            self.environment["PYTHONPATH"] = _numpy_alone(python).name

    def submit(self, program):
        # How long a compile step takes is for a benchmark to tell, not a test on a busy machine.
        more_time = '\n\tcompile_step.__globals__["_SECONDS"] = 280'
        program = program.replace("\n\tcompile_step()\n", more_time + "\n\tcompile_step()\n")
        self.folder.chmod(0o755)
        (self.folder / "Main.py").write_text(program, "utf-8")
        return self

    def start(self, *arguments, before=(), environment=None, **streams):
        self.folder.chmod(0o755 if arguments == ("ONLINE_JUDGE",) else 0o555)
        return subprocess.Popen(
            [*before, self.python, "-S", "-B", "-W", "error", "Main.py", *arguments],
            cwd=self.folder,
            env={**self.environment, **(environment or {})},
            preexec_fn=self._confine,
            text=True,
            **{"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, **streams},
        )

    def run(self, *arguments, stdin="", **options):
        """What it prints to stdout, and to stderr."""
        process = self.start(*arguments, stderr=subprocess.PIPE, **options)
        out, errors = process.communicate(stdin, timeout=300)
        self.folder.chmod(0o755)
        return out, errors + (f"status {process.returncode}" if process.returncode else "")

    def output(self, program):
        return "".join(self.submit(program).run())
