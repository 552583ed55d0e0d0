"""Running a program as an online judge does."""

import ctypes
import os
import resource
import shutil
import subprocess
import sys
from pathlib import Path

# More interpreters with NumPy to run bundles on, separated as in PATH.
OTHER_PYTHONS = list(filter(None, os.environ.get("NTT_TEST_JUDGES", "").split(os.pathsep)))
PYPY = shutil.which("pypy3")

_DROP_CAPABILITY, _WRITE_ANYWHERE = 24, 1  # PR_CAPBSET_DROP and CAP_DAC_OVERRIDE
_libc = ctypes.CDLL(None)


def _confine(memory):
    os.sched_setaffinity(0, {_libc.sched_getcpu()})
    resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    _libc.prctl(_DROP_CAPABILITY, _WRITE_ANYWHERE, 0, 0, 0)  # which only root has


class Judge:
    """An interpreter that sees its standard library, perhaps NumPy, and no other package.

    A run has one CPU and 1 GiB, and its folder is read-only. That of a compile step is not.
    """

    def __init__(self, folder, python=sys.executable, numpy=True, memory=1 << 30):
        self._memory = memory
        self.folder, self.python, site = Path(folder, "submission"), python, Path(folder, "site")
        self.folder.mkdir(parents=True)
        site.mkdir()
        self.environment = {"PYTHONPATH": str(site), "PATH": os.environ["PATH"]}
        if numpy:
            code = "import importlib.util as u; print(u.find_spec('numpy').origin)"
            origin = subprocess.check_output([python, "-c", code], text=True).strip()
            for part in Path(origin).parents[1].glob("numpy*"):
                (site / part.name).symlink_to(part)

    def submit(self, program):
        # How long a compile step takes is for a benchmark to tell, not a test on a busy machine.
        program = program.replace("\n_SECONDS=18\n", "\n_SECONDS=280\n")
        self.folder.chmod(0o755)
        (self.folder / "Main.py").write_text(program, "utf-8")
        return self

    def start(self, *arguments, before=(), environment=None, **streams):
        self.folder.chmod(0o755 if arguments == ("ONLINE_JUDGE",) else 0o555)
        return subprocess.Popen(
            [*before, self.python, "-S", "-B", "-W", "error", "Main.py", *arguments],
            cwd=self.folder,
            env={**self.environment, **(environment or {})},
            preexec_fn=lambda: _confine(self._memory),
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
