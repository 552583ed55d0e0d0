"""Every suite by its name. A suite takes a `Flint` or None, and yields rows.

Suites use only the public names of ntt, so that --beside can run them on any other build.
"""

import checker
import command
import large_integers
import long_integers
import many_steps
import new_rings
import past_a_word
import rows
import short_work
import stack

SUITES = {
    suite.__name__: suite
    for suite in (
        rows.convolution,
        rows.integers,
        rows.series,
        rows.algorithms,
        rows.steps,
        rows.threads,
        rows.short,
        short_work.calls,
        rows.transforms,
        rows.toolkit,
        large_integers.midsized,
        large_integers.jobs,
        long_integers.special_moduli,
        long_integers.operators,
        long_integers.integer_threads,
        stack.stack,
        new_rings.new_rings,
        many_steps.many_steps,
        past_a_word.wide,
        rows.checking,
        checker.checker,
        rows.fallback,
        command.command,
    )
}
