"""What 4a16bf7 released keeps being accepted. Add to these lists, and never take from them."""

import ast
import importlib
import inspect
import operator
import shlex
import sys
from inspect import Parameter

import pytest

import ntt
from ntt import _cli
from ntt._bundle import bundle

SIGNATURES = """
convolve(a, b, mod=None, *, mode="full", n=None, axes=None, dtype=None, method="auto")
correlate(a, b, mod=None, *, mode="full", axes=None, dtype=None, method="auto")
crt(residues, moduli, *, signed=False)
info()
intt(a, mod, *, n=None, axis=-1, root=None, negacyclic=False, order="natural")
multiply(x, y, *, method="auto")
ntt(a, mod, *, n=None, axis=-1, root=None, negacyclic=False, order="natural")
set_workers(count)
Poly(coeffs, mod=None)
Poly.__call__(self, x)
Poly.derivative(self)
Poly.from_roots(roots, mod=None, scale=1)
Poly.from_sympy(p)
Poly.gcd(self, q)
Poly.interpolate(xs, ys, mod)
Poly.product(polys, mod=None)
Poly.shift(self, c)
Poly.to_sympy(self)
Poly.xgcd(self, q)
bitwise.convolve(a, b, mod=None, *, op)
bitwise.walsh_hadamard(a, mod=None, *, inverse=False)
check.Report.assert_ok(self)
check.Report.plot(self, ax=None)
check.convolution(a, b, result, *, mode="full", axes=None, tolerance=None)
check.exact_convolution(a, b, *, mode="full", axes=None)
check.fft(x, result, *, inverse=False, norm="backward", axis=-1, tolerance=None)
check.reference_fft(x, *, inverse=False, norm="backward", axis=-1)
check.rfft(x, result, *, norm="backward", axis=-1, tolerance=None)
fft.convolve(a, b)
fft.error_bound(a, b)
fft.fft(x, n=None, axis=-1, norm="backward")
fft.ifft(x, n=None, axis=-1, norm="backward")
integers.divmod(x, y)
integers.factorial(n)
integers.from_decimal(text)
integers.isqrt(x)
integers.multiply(x, y, *, method="auto")
integers.multiply_decimal(s, t)
integers.power(x, e)
integers.product(values)
integers.to_decimal(x)
io.read_ints(source)
io.write_ints(values, target)
primes.find(bits, order, count=1)
primes.primitive_root(p)
primes.root_of_unity(n, p)
series.compose(f, g, n, mod=None)
series.exp(a, n, mod)
series.find_recurrence(terms, mod)
series.inverse(a, n, mod=None)
series.log(a, n, mod)
series.nth_term(initial, coefficients, k, mod=None)
series.power(a, e, n, mod=None)
series.revert(a, n, mod)
series.sqrt(a, n, mod)
""".strip().splitlines()

# Each is run with every word that stands in braces.
CALLS = [
    "ntt.convolve([1], [1], mode='{full same valid cyclic negacyclic}')",
    "ntt.convolve([1], [1], method='{auto direct ntt fft}')",
    "ntt.correlate([1], [1], mode='{full same valid}')",
    "ntt.correlate([1], [1], method='{auto direct ntt fft}')",
    "ntt.multiply(2, 3, method='{auto ntt schonhage-strassen fft}')",
    "ntt.ntt([1, 2], 17, order='{natural bit-reversed}')",
    "ntt.intt([1, 2], 17, order='{natural bit-reversed}')",
    "ntt.bitwise.convolve([1], [1], op='{xor and or subset}')",
    "ntt.check.convolution([1], [1], [1], mode='{full same valid}')",
    "ntt.check.exact_convolution([1], [1], mode='{full same valid}')",
    "ntt.check.fft([1], [1], norm={'backward' 'ortho' 'forward' None})",
    "ntt.check.rfft([1], [1], norm={'backward' 'ortho' 'forward' None})",
    "ntt.check.reference_fft([1], norm={'backward' 'ortho' 'forward' None})",
    "ntt.fft.fft([1], norm={'backward' 'ortho' 'forward' None})",
    "ntt.fft.ifft([1], norm={'backward' 'ortho' 'forward' None})",
    "ntt.check.fft([1], [1]).{ok max_error relative_error worst_index}",
    "ntt.check.fft([1], [1]).{wrong_after_rounding diagnosis}",
    "ntt.info().{version engine engines workers}",
    "ntt.{__version__}",
    "p.{coeffs degree mod}",
    "p {+ - * // % == !=} p",
    "p {+ - * // % == != **} 1",
    "1 {+ - * // % == !=} p",
    "{+ - not} p",
    "{divmod(p,p) divmod(1,p) pow(p,2,p) hash(p) repr(p) p.__array__()}",
]

COMMANDS = [
    "{--help -h --version}",
    "{convolve multiply transform primes check audit bundle info} --help",
    "info",
    "convolve 1 2 --mod 7 --mode {full same valid cyclic negacyclic}",
    "convolve 1 2 {-o --output} out.txt",
    "convolve --judge",
    "multiply 1 2 --method {auto ntt schonhage-strassen fft}",
    "multiply 1 2 {-o --output} out.txt",
    "transform 1,2 --mod 17 --inverse --svg out.svg {-o --output} out.npy",
    "primes --bits 8 --order 2 --count 2",
    "check convolution 1 1 1 --tolerance 1e-9 --json --plot out.svg --mode {full same valid}",
    "check fft 1 1 --inverse --tolerance 0 --json --plot out.svg --norm {backward ortho forward}",
    "check rfft 1 1 --tolerance 1e-9 --json --plot out.svg --norm {backward ortho forward}",
    "audit numpy.fft.ifft --inverse --max-size 4 --plot out.svg --dtype {float32 float64}",
    "audit numpy.fft.fft --max-size 4 --norm backward",
    "bundle solution.py --target {numpy pure}",
    "bundle solution.py {-o --output} out.py",
]

IN_BUNDLES = {
    "numpy": [line for line in SIGNATURES if not line.startswith(("check.", "fft."))],
    "pure": [
        "convolve(a, b, mod, mode, n, method)",
        "intt(a, mod, n, root, negacyclic, order)",
        "multiply(x, y, method)",
        "ntt(a, mod, n, root, negacyclic, order)",
    ],
}


def expanded(patterns):
    lines = []
    for pattern in patterns:
        before, _, rest = pattern.partition("{")
        words, _, after = rest.partition("}")
        lines += [before + word + after for word in words.split() or [""]]
    return lines


def released(line):
    """The name and the parameters that a line of SIGNATURES stands for."""
    name, _, parameters = line.partition("(")
    return name, inspect.signature(eval(f"lambda {parameters[:-1]}: None")).parameters


def accepts(old, function):
    """Whether every call with the parameters `old` still binds, and to the same defaults."""
    new = inspect.signature(function).parameters
    by_position = [name for name in old if old[name].kind == Parameter.POSITIONAL_OR_KEYWORD]
    kept = all(
        name in new
        and new[name].kind in (parameter.kind, Parameter.POSITIONAL_OR_KEYWORD)
        and parameter.default in (Parameter.empty, new[name].default)
        for name, parameter in old.items()
    )
    optional = all(new[name].default is not Parameter.empty for name in {*new} - {*old})
    return kept and optional and list(new)[: len(by_position)] == by_position


@pytest.mark.parametrize("line", SIGNATURES)
def test_signatures(line):
    name, parameters = released(line)
    assert accepts(parameters, operator.attrgetter(name)(ntt))
    first, *rest = name.split(".")
    assert first in [*ntt.__all__, "io"]
    if rest and first != "Poly":
        assert rest[0] in importlib.import_module(f"ntt.{first}").__all__


@pytest.mark.parametrize(
    "changed",
    [
        lambda a, *, c=2: None,
        lambda b, a=1, *, c=2: None,
        lambda a, *, b=1, c=2: None,
        lambda a, b, *, c=2: None,
        lambda a, b=1, *, c=3: None,
        lambda a, b=1, *, c=2, d: None,
        lambda a, /, b=1, *, c=2: None,
    ],
)
def test_a_changed_signature_is_noticed(changed):
    _, parameters = released("f(a, b=1, *, c=2)")
    assert accepts(parameters, lambda a=0, b=1, c=2, *, d=3: None)
    assert not accepts(parameters, changed)


@pytest.mark.parametrize("call", expanded(CALLS))
def test_options_members_and_operators(call):
    assert eval(call, {"ntt": ntt, "p": ntt.Poly([1, 1], 7)}) is not NotImplemented


@pytest.mark.parametrize("words", expanded(COMMANDS))
@pytest.mark.thorough
def test_flags(words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    (tmp_path / "solution.py").write_text("import ntt")
    (tmp_path / "case.in").write_text("1 1\n2\n3\n")
    with open("case.in") as case:
        monkeypatch.setattr(sys, "stdin", case)
        assert _cli.main(shlex.split(words)) == 0


@pytest.mark.parametrize("norm", ["ortho", "forward"])
def test_the_other_norms_of_an_audit(norm, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    assert _cli.main(["audit", "numpy.fft.fft", "--max-size", "4", "--norm", norm]) == 1


@pytest.mark.parametrize("target", IN_BUNDLES)
@pytest.mark.thorough
def test_names_in_bundles(target):
    calls = []
    for name, parameters in map(released, IN_BUNDLES[target]):
        calls.append(f"ntt.{name}({', '.join(f'{each}=0' for each in parameters)})")
    assert ast.parse(bundle("\n".join(["import ntt", *calls]), "a.py", target))
