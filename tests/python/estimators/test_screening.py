import math

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from vaxlink.estimators import screening


def strata(*rows):
    return pd.DataFrame(rows, columns=["vaccinated_events", "reference_events", "coverage"])


def test_the_worked_example_of_november_2021(agrees):
    expected = math.log(1 - 0.9), math.sqrt(1 / 1800 + 1 / 2000)
    agrees(screening(strata((1800, 2000, 0.9))), expected, 1e-9)


def test_strata_agree_with_the_stock_glm(agrees):
    cells = strata((10.5, 40, 0.5), (0, 7.25, 0.2), (30, 0, 0.999), (61, 33, 0.9))
    offset = np.log(cells["coverage"] / (1 - cells["coverage"]))
    glm = sm.GLM(cells.to_numpy()[:, :2], np.ones(4), sm.families.Binomial(), offset=offset)
    fit = glm.fit(tol=1e-13)
    agrees(screening(cells), (fit.params[0], fit.bse[0]), 1e-6)


def test_strata_with_no_information_change_nothing(agrees):
    cells = strata((18, 20, 0.9), (50, 3, 1), (2, 70, 0), (0, 0, 0.5), (1, 1, None))
    agrees(screening(cells), (math.log(0.1), math.sqrt(1 / 18 + 1 / 20)), 1e-9)


@pytest.mark.parametrize(
    ("rows", "note"),
    [
        ([], "empty_sample"),
        ([(0, 0, 0.5)], "no_events"),
        ([(0, 9, 0.5), (9, 0, 1)], "no_events"),
        ([(9, 0, 0.5), (0, 9, 0)], "no_reference_events"),
        ([(9, 0, 1)], "no_reference"),
        ([(9, 0, 1), (0, 9, 0)], "not_identified"),
    ],
)
def test_notes(rows, note, note_of):
    assert note_of(screening(strata(*rows))) == note


def test_a_percentage_is_refused():
    with pytest.raises(ValueError, match="coverage"):
        screening(strata((1, 1, 90)))
