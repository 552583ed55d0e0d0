"""The short form of the differential campaign."""

import campaign
import pytest


@pytest.mark.parametrize("start", range(0, 2000, 500))
def test_random_cases_agree_with_flint_and_gmp(start):
    reached = {campaign.run_case(seed)[0] for seed in range(start, start + 500)}
    assert reached == {check.__name__ for check in campaign.CHECKS}
