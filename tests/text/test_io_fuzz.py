"""The text parsers on random, damaged input. NTT_FUZZ_CASES makes the run longer."""

import os
import random
import re
from fractions import Fraction

import numpy as np

from ntt._text.numbers import read_decimal, read_integers, read_table
from ntt._text.source import Source
from ntt._text.tokens import decode

CASES = int(os.environ.get("NTT_FUZZ_CASES", "1500"))
EDGES = [0, 2**31, 2**63, 2**64, 2**65, *(10**k for k in range(22))]
MARKS = [*" \t\n\r,;.eE+-#()[]\"'\\_xj\0\xa0\u0663", "\n\n", "000", "nan", "a b\n"]


def sample(generator, damage):
    low = generator.choice([1, -1])
    cells = [
        "0" * generator.choice([0] * 30 + [1, 25])
        + str(generator.choice([1, low]) * (generator.choice(EDGES) + generator.randint(-2, 2)))
        if generator.random() < 0.15
        else str(generator.choice([1, low]) * generator.getrandbits(generator.randint(1, 63)))
        for _ in range(generator.choice([0, 1, 2, 3, 5, 40]))
    ]
    data = bytearray(generator.choice([" ", "\n", "\r\n", "   "]).join(cells).encode())
    for _ in range(generator.choice([0, 0, 1, 1, 4])):
        place = generator.randint(0, len(data))
        data[place : place + generator.randint(0, 2)] = damage()
    return bytes(data)


def test_the_word_parser_is_right_or_declines(engine):
    generator, accepted = random.Random(1), 0
    for _ in range(CASES):
        data = sample(generator, lambda: generator.choice([b"-", b" ", generator.randbytes(1)]))
        cells = re.findall(rb"[^ \r\n]+", data)
        clean = all(re.fullmatch(rb"-?[0-9]+", cell) for cell in cells)
        assert engine.conversions.count_cells(memoryview(data)) == len(cells), data
        result = engine.conversions.parse_words(data)
        if result is not None:
            accepted += 1
            assert clean and result.tolist() == list(map(int, cells)), data
            assert engine.conversions.spell_words(result) == b" ".join(
                b"%d" % int(cell) for cell in cells
            )
        elif clean:  # declined with a reason
            assert any(len(cell) > 20 or not -(2**63) <= int(cell) < 2**63 for cell in cells), data
    assert CASES // 4 < accepted < CASES * 3 // 4


def test_the_native_parser_stays_inside_its_output(native_engine):
    from ntt import _native

    for count in 0, 2, 4:
        memory = np.full(6, 99, np.uint64)
        assert _native.parse_words(b"1 2 3", memory[:count]) is None
        assert (memory[count:] == 99).all()


def test_the_readers_are_right_or_name_a_position(capsys):
    generator = random.Random(2)
    for _ in range(CASES):
        data = sample(generator, lambda: generator.choice(MARKS).encode())
        for reader in read_integers, read_table, read_decimal:
            try:
                result = reader(Source("f", data))
            except ValueError as error:
                assert re.fullmatch(r"f(, line \d+, column \d+)?: .{5,200}", str(error)), data
                continue
            noted = capsys.readouterr().err
            if reader is read_integers and b"\0" not in data and "heading" not in noted:
                text = re.sub("#.*", "", decode(Source("f", data)))
                cells = re.findall(r"""[^\s,;()\[\]"']+""", text)
                assert result.tolist() == list(map(Fraction, cells)), data
