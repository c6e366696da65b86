import numpy as np
import pytest

from vaxlink.estimators.likelihood import ConcaveModel, NoConvergence


class Ridge(ConcaveModel):
    """A quadratic with its top at 0, which is flat along (1, -1) at a correlation of 1."""

    def __init__(self, correlation):
        super().__init__(np.zeros(1), ["a", "b"])
        self.information = np.array([[1, correlation], [correlation, 1]])

    def loglike(self, params):
        return -params @ self.information @ params / 2

    def score(self, params):
        return -self.information @ params

    def hessian(self, params):
        return -self.information


def test_a_distant_top_is_reached():
    results = Ridge(0.6).fit(np.array([50.0, -20.0]))
    assert results.params == pytest.approx([0, 0], abs=1e-12)
    assert results.bse == pytest.approx([1.25, 1.25])


@pytest.mark.parametrize("correlation", [1 - 1e-14, 1, 2, np.nan])
def test_a_flat_or_broken_likelihood_has_no_top(correlation):
    with pytest.raises(NoConvergence):
        Ridge(correlation).fit()
