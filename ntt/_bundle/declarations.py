"""The Python that ctypes needs to call the kernels, written from _cpp/ntt.h and `_native.pyi`.

`runtime/header.pyi` and `runtime/methods.pyi` describe the two modules. They cover the whole
header, and a bundle takes what it reaches of them, as of any other module.
"""

from __future__ import annotations

import ast
import re
import struct
from collections.abc import Iterator
from typing import NamedTuple

# The format character that the module `struct` has for each C type.
_CODES = {
    "size_t": "N",
    "uint64_t": "Q",
    "int64_t": "q",
    "uint32_t": "I",
    "int": "i",
    "ntt_status": "i",
}
_CTYPES = {"N": "c_size_t", "Q": "c_uint64", "q": "c_int64", "I": "c_uint32", "i": "c_int"}

# How a method's arguments become one of C. Each {} takes the next argument.
_CONVERSIONS = {
    "ntt_box": "calls.as_box({})",
    "ntt_field": "self.as_field({})",
    "ntt_layout": "header.pack_layout(*{})",
    "ntt_matrix": "calls.as_matrix({})",
    "ntt_operand": "calls.as_operand({}, {})",
    "ntt_residues": "calls.as_residues({}, {})",
    "uint32_t": "calls.address({})",
    "uint64_t": "calls.address({})",
}


class _Variable(NamedTuple):
    """A field, a parameter, or a function with its result."""

    name: str
    type: str  # without `const` and stars
    is_pointer: bool
    length: int  # of an array, and otherwise 1


class _Header(NamedTuple):
    constants: dict[str, int]
    structs: dict[str, list[_Variable]]
    functions: dict[_Variable, list[_Variable]]


def _parsed(source: str) -> _Header:
    text = re.sub(r"(?s)/\*.*?\*/", "", source)
    constants = {name: int(x) for name, x in re.findall(r"(?m)^#define (\w+) (\d+) *$", text)}
    for names in re.findall(r"enum \{([^=}]*)\}", text):
        constants.update({name: i for i, name in enumerate(re.findall(r"\w+", names))})
    structs = {}
    for name, body in re.findall(r"typedef struct (\w+) \{([^}]*)\}", text):
        structs[name] = [field for line in body.split(";")[:-1] for field in _variables(line)]
    functions = {}
    for head, parameters in re.findall(r"(?m)^NTT_API ([^(]*)\(([^)]*)\);", text):
        (function,) = _variables(head)
        listed = [] if parameters == "void" else parameters.split(",")
        functions[function] = [variable for each in listed for variable in _variables(each)]
    return _Header(constants=constants, structs=structs, functions=functions)


def _variables(declaration: str) -> Iterator[_Variable]:
    """Those of a declaration such as `size_t rows, shape[3]` or `int (*ask)(void)`."""
    kind, declarators = re.split(r"\b", re.sub(r"\bconst\b", "", declaration), maxsplit=2)[1:]
    for declarator in declarators.split(","):
        name = re.findall(r"\w+", declarator)[0]
        size = re.search(r"\[(\d+)\]", declarator)
        length = int(size[1]) if size else 1
        yield _Variable(name=name, type=kind, is_pointer="*" in declarator, length=length)


def _code(variable: _Variable) -> str:
    return "P" if variable.is_pointer else _CODES[variable.type]


def _format(fields: list[_Variable], header: _Header) -> str:
    """For `struct`. A struct within is given as its bytes, and all are whole words long."""
    codes = []
    for field in fields:
        if field.type in header.structs and not field.is_pointer:
            size = _size(_format(header.structs[field.type], header))
            codes.append(f"0P{size}s" * field.length)
        else:
            codes.append(_code(field) * field.length)
    return "".join(codes) + "0P"


def _size(layout: str) -> int:
    """On the judge, where pointers and sizes are words whatever they are here."""
    return struct.calcsize(re.sub("[PN]", "Q", layout))


def _ctype(variable: _Variable) -> str:
    """ctypes takes bytes or an address for a `c_char_p`, and gives bytes."""
    if variable.is_pointer:
        return "ctypes.c_char_p"
    if variable.type in _CODES:
        return f"ctypes.{_CTYPES[_code(variable)]}"
    return variable.type


def _result_type(function: _Variable) -> str:
    if function.is_pointer and function.type != "char":
        return "ctypes.c_void_p"
    return "None" if function.type == "void" else _ctype(function)


def header_module(c_header: str) -> str:
    header = _parsed(c_header)
    lines = [
        "import ctypes, struct",
        "from ntt._bundle.runtime.library import declared, require_version",
        f"require_version({header.constants['NTT_VERSION']})",
    ]
    lines += [f"{name} = {value}" for name, value in header.constants.items()]
    for name, fields in header.structs.items():
        packer = name.replace("ntt_", "pack_", 1)
        lines.append(f"{packer} = struct.Struct({_format(fields, header)!r}).pack")
        lines.append(f"class {name}(ctypes.Structure): _fields_ = {''.join(map(_field, fields))}")
    for function, parameters in header.functions.items():
        arguments = [repr(function.name), repr("".join(map(_code, parameters)))]
        if function.type != "ntt_status":
            arguments.append(_result_type(function))
        lines.append(f"{function.name} = declared({', '.join(arguments)})")
    return "\n".join(lines)


def _field(field: _Variable) -> str:
    repeat = f" * {field.length}" if field.length > 1 else ""
    return f"({field.name!r}, {_ctype(field)}{repeat}),"


def methods_module(c_header: str, stub: str) -> str:
    """A method NAME is written if its arguments, in order, make up those of ntt_NAME."""
    kernels = {
        function.name: parameters[1:]  # after the ntt_call
        for function, parameters in _parsed(c_header).functions.items()
        if function.type == "ntt_status"
    }
    classes = {node.name: node for node in ast.parse(stub).body if isinstance(node, ast.ClassDef)}
    lines = ["from ntt._bundle.runtime import calls, header", "class GeneratedMethods:"]
    for method in classes["Engine"].body:
        if isinstance(method, ast.FunctionDef) and f"ntt_{method.name}" in kernels:
            lines += _method(method, kernels[f"ntt_{method.name}"])
    return "\n".join(lines)


def _method(method: ast.FunctionDef, parameters: list[_Variable]) -> list[str]:
    """Its lines, or none if it does not match the parameters."""
    signature = [*method.args.posonlyargs, *method.args.args]
    names = [argument.arg for argument in signature]
    optional = {x.arg for x in signature if x.annotation and "None" in ast.unparse(x.annotation)}
    workers = "workers" if "workers" in names else "1"
    pending = [name for name in names if name not in ("self", "workers")]
    conversions = [_CONVERSIONS.get(x.type) if x.is_pointer else "{}" for x in parameters]
    if None in conversions or str(conversions).count("{}") != len(pending):
        return []
    arguments = [f"header.ntt_{method.name}", f"calls.call_for(self.handle, {workers})"]
    for conversion in filter(None, conversions):
        taken = [pending.pop(0) for _ in range(conversion.count("{}"))]
        argument = conversion.format(*taken)
        if taken[0] in optional:
            argument = f"None if {taken[0]} is None else {argument}"
        arguments.append(argument)
    return [f"\tdef {method.name}({', '.join(names)}):", f"\t\tcalls.run({', '.join(arguments)})"]
