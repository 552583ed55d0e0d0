"""One file that holds a solution and the code that it reaches, for judges that install nothing."""

from __future__ import annotations

import ast
import hashlib
import inspect
import json
import re
from collections.abc import Callable, Sequence

from ntt._base.version import __version__
from ntt._bundle import kernels, local, lookups, merging, reach, spelling, trimming, usage
from ntt._bundle.files import SIGNATURE, File
from ntt._bundle.runtime import importer
from ntt._bundle.targets import TARGETS

_TO_DECOMPRESS = "import base64, json, zlib"
_IMPORT_COMPILE_STEP = "from ntt._bundle.runtime.cpp import compile_step"
_COMPILE_STEP = f"""\
if __name__ == "__main__" and __import__("sys").argv[1:] == ["ONLINE_JUDGE"]:
\t{_IMPORT_COMPILE_STEP}
\tcompile_step()
\traise SystemExit
"""


def bundle(
    solution: str,
    filename: str,
    target: str,
    note: Callable[[str], None] = lambda message: None,
    source_url: str | None = None,
    local_modules: Sequence[File] = (),
) -> str:
    """The source of a program that does what `solution` does, where ntt is not installed.

    `note` is told of whatever may still differ there.
    """
    if source_url is not None:
        _require_url(source_url)
    main = File(module="__main__", path=filename, source=solution)
    if not main.parsed().body:
        raise ValueError(f"{filename}: it holds no code")
    files = [main, *local_modules]
    all_code = [statement for file in files for statement in file.live_code().body]
    tree = ast.Module(all_code, [])
    words = lookups.attributes_asked_for(tree)
    origins = usage.names_used(files, target, note)
    head, rest = _split_head(main)
    also = _IMPORT_COMPILE_STEP if target == "cpp" else ""
    tailored = TARGETS[target].for_names({*origins, *lookups.words(tree)})
    modules = merging.merged(reach.sources(origins, words, tailored, also))
    remarks = [
        f"{SIGNATURE} (exact-ntt {__version__}, target {target}), for {TARGETS[target].needs}.",
        "# First come the parts of the library ntt that the solution uses, then the solution.",
        "# The library is model-written." + (f" Its source: {source_url}" if source_url else ""),
    ]
    payload = {}
    if target in _PAYLOADS:
        remark, payload["ntt._bundle.runtime.payload"] = _PAYLOADS[target](
            "".join(modules.values())
        )
        remarks.append(remark)
    compile_step = _COMPILE_STEP if target == "cpp" else ""
    table, size = _plain({**modules, **payload}), TARGETS[target].size
    needed = [*modules.values(), inspect.getsource(importer.install)]
    if size and len("\n".join([*remarks, _installing(table), compile_step]).encode()) >= size:
        table = _compressed(modules) + _plain(payload)
        needed.append(_TO_DECOMPRESS)
        remarks.append("# Its Python is stored as JSON with zlib and base 64, for its size.")
        note(f"{filename}: it reaches over {size:,} bytes of library, so the Python is compressed")
    local.require_own_names(local_modules, needed)
    if local_modules:
        table += f"# ---- the solution's own modules ----\n{_plain(_sources(local_modules))}"
    library = "\n".join([*remarks, head, _installing(table), compile_step])
    return f"{library}\n# ---- the solution ----\n{rest.rstrip()}\n"


def _require_url(url: str) -> None:
    """Anything else could end the comment that it stands in."""
    if not (re.fullmatch(r"\w+://\S+", url) and url.isprintable()):
        raise ValueError(f"--source-url must be a URL, such as https://..., not {url[:80]!r}")


def _sources(modules: Sequence[File]) -> dict[str, str]:
    """For the importer, which knows a package by the names under it."""
    sources = {}
    for file in modules:
        source = file.source
        if "__file__" in source:
            head, rest = _split_head(file)
            source = f"{head}__file__ = __loader__.bundle\n{rest}"
        sources[file.module] = source if source.endswith("\n") else f"{source}\n"
        if file.is_package:
            sources[f"{file.module}.__init__"] = ""
    return sources


def _plain(modules: dict[str, str]) -> str:
    """The items of a dict, as source."""
    return "".join(f"{name!r}: {_literal(source)},\n" for name, source in modules.items())


def _compressed(modules: dict[str, str]) -> str:
    text = kernels.encoded(json.dumps(modules).encode())
    data = f'__import__("zlib").decompress(__import__("base64").b64decode("""\n{text}"""))'
    return f'**__import__("json").loads({data}),\n'


def _installing(table: str) -> str:
    install = spelling.spelled(trimming.trimmed(inspect.getsource(importer.install)).body)
    return (
        f"{install.replace('def install', 'def _install_ntt', 1)}\n\n"
        f"_install_ntt({{\n{table}}})\ndel _install_ntt"
    )


def _cpp_payload(python: str) -> tuple[str, str]:
    """A remark for the header, and the module that `_bundle/runtime/payload.pyi` describes."""
    files = kernels.cpp_files(python)
    table = "".join(f'{name!r}: r"""{text}""",\n' for name, text in files.items())
    return (
        "# It holds C++, which 'python Main.py ONLINE_JUDGE' compiles into a file beside this one.",
        f"KEY = {kernels.key_of(table)!r}\nFILES = {{\n{table}}}\n",
    )


def _binary_payload(python: str) -> tuple[str, str]:
    code = kernels.machine_code()
    return (
        "# It holds x86-64 machine code, compiled from the library's folder ntt/_cpp. That is\n"
        "# an ELF file, stored as MACHINE_CODE with zlib and base 64, and its SHA-256 is\n"
        f"# {hashlib.sha256(code).hexdigest()}.",
        f'MACHINE_CODE = """\n{kernels.encoded(code)}"""\n',
    )


_PAYLOADS = {"cpp": _cpp_payload, "binary": _binary_payload}


def _split_head(file: File) -> tuple[str, str]:
    """The docstring and `__future__` imports, which only work first in a file, and all the rest."""
    solution, tree = file.source, file.parsed()
    lines, head = [line.encode() for line in solution.split("\n")], ""
    docstring = ast.get_docstring(tree, clean=False)
    for node in reversed(tree.body):
        if isinstance(node, ast.ImportFrom) and node.module == "__future__":
            head = f"{ast.unparse(node)}\n{head}"
        elif node is tree.body[0] and docstring is not None:
            head = f"{ast.get_source_segment(solution, node)}\n{head}"
        else:
            continue
        assert node.end_lineno
        before = lines[node.lineno - 1][: node.col_offset]
        after = lines[node.end_lineno - 1][node.end_col_offset :].lstrip(b" ;")
        lines[node.lineno - 1 : node.end_lineno] = [before + after]
    return head, b"\n".join(lines).decode()


def _literal(source: str) -> str:
    """A string literal that shows the source as it is, if any can."""
    for quotes in "'''", '"""':
        if quotes not in source:
            return f"r{quotes}\n{source}{quotes}"
    return repr(source)
