"""Every suite by its name. A suite takes a `Flint` or None, and yields rows."""

import command
import large_integers
import past_a_word
import rows

SUITES = {
    suite.__name__: suite
    for suite in (
        rows.convolution,
        rows.integers,
        rows.series,
        rows.steps,
        rows.threads,
        rows.short,
        rows.transforms,
        rows.toolkit,
        large_integers.midsized,
        large_integers.jobs,
        past_a_word.wide,
        rows.checking,
        rows.fallback,
        command.command,
    )
}
