import json
import math
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

R_FOLDER = Path(__file__).parent / "r"


@pytest.fixture(autouse=True)
def _warnings_fail():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        yield


@pytest.fixture(scope="session")
def r_answers():
    """What R found for each sample, as written by r/answers.R."""
    return json.loads((R_FOLDER / "answers.json").read_text())


@pytest.fixture
def r_sample():
    return lambda name: pd.read_csv(R_FOLDER / f"{name}.csv", dtype={"department": str})


@pytest.fixture
def agrees():
    """Assert that a ratio has the expected (log ratio, standard error), and no note."""

    def check(ratio, expected, tolerance):
        assert ratio.note == ""
        assert [ratio.log_ratio, ratio.std_error] == pytest.approx(list(expected), abs=tolerance)

    return check


@pytest.fixture
def note_of():
    """A ratio's note, once it is checked that the ratio shows no number."""

    def check(ratio):
        numbers = (ratio.log_ratio, ratio.std_error, ratio.ratio, *ratio.interval(0.95))
        assert all(math.isnan(number) for number in numbers)
        return ratio.note

    return check


@pytest.fixture
def cells():
    """Overdispersed, fractional counts, in a table with some cells absent."""
    rng = np.random.default_rng(1)
    table = pd.MultiIndex.from_product(
        [
            pd.date_range("2021-05-31", periods=6, freq="7D"),
            ["ARA", "BRE", "IDF"],
            ["20-59", "60+"],
            ["none", "partial", "complete"],
        ],
        names=["week", "region", "age", "status"],
    ).to_frame(index=False)
    table["person_days"] = rng.uniform(1e4, 1e6, len(table))
    rates = 1e-4 * table["status"].map({"none": 1, "partial": 0.5, "complete": 0.1})
    means = rates * table["person_days"] * rng.gamma(8, 1 / 8, len(table))
    table["events"] = rng.poisson(means) * 1.15
    return table.sample(frac=0.9, random_state=1).reset_index(drop=True)
