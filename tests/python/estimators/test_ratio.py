import math

import pytest

from vaxlink.estimators import Ratio, chain


def test_the_interval_is_walds_on_the_ratio_scale():
    ratio = Ratio(math.log(2), 0.1)
    assert ratio.ratio == pytest.approx(2)
    assert ratio.interval(0.95) == pytest.approx((2 / math.exp(0.1959964), 2 * math.exp(0.1959964)))


def test_a_vast_interval_does_not_overflow():
    assert Ratio(0, 1e4).interval(0.95) == (0, math.inf)


@pytest.mark.parametrize("confidence", [0, 1, 95, math.nan])
def test_confidence_is_a_proportion(confidence):
    with pytest.raises(ValueError, match="between 0 and 1"):
        Ratio(0, 1).interval(confidence)


def test_the_chain_of_dossier_90():
    chained = chain(Ratio(math.log(1 - 0.847), 0.03), Ratio(math.log(0.677), 0.04))
    assert round(100 * (1 - chained.ratio), 1) == 89.6
    assert chained.std_error == pytest.approx(0.05)


def test_a_note_on_either_side_passes_down_the_chain(note_of):
    assert note_of(chain(Ratio.missing("separation"), Ratio(0, 1))) == "separation"
    assert note_of(chain(Ratio(0, 1), Ratio.missing("no_events"))) == "no_events"
