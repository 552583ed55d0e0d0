"""The code at the top of every bundle. It runs on the judge, so it stands alone."""

from __future__ import annotations


def install(sources: dict[str, str]) -> None:
    """Make `import` find these modules, ahead of any that are installed."""
    import sys

    # The globals here are the solution's, and it may come to have its own of these.
    from builtins import any, compile, exec, vars
    from importlib.machinery import ModuleSpec

    class Importer:
        bundle = globals().get("__file__", "<stdin>")

        def find_spec(self, name, path=None, target=None):  # type: ignore[no-untyped-def]
            package = name == "ntt" or any(other.startswith(name + ".") for other in sources)
            if name not in sources and not package:
                return None
            return ModuleSpec(name, self, is_package=package)  # type: ignore[arg-type]

        def create_module(self, spec: ModuleSpec) -> None:
            return None

        def exec_module(self, module: object) -> None:
            name = vars(module)["__name__"]
            exec(compile(self.get_source(name), name, "exec", dont_inherit=True), vars(module))

        def get_source(self, name: str) -> str:  # for tracebacks
            return sources.get(name, "")  # a folder has none

    sys.meta_path.insert(0, Importer())
