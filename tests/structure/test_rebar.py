import math

import numpy as np
import pytest

from ifcdesign.detailing.cages.clearance import Steel
from ifcdesign.structure.rebar import BarGroup, BarRole

ELL = BarGroup(BarRole.MAIN, "bent", 12, ((0, 0, 0), (500, 0, 0), (500, 0, 300)), mandrel=88)


def test_a_bend_shortens_the_bar_by_what_the_arc_cuts_off():
    # By hand, with an axis radius of 50: 450 + 25 pi + 250.
    assert ELL.length == pytest.approx(700 + 25 * math.pi)
    assert np.linalg.norm(ELL.axis()[1:-1] - (450, 0, 50), axis=1) == pytest.approx(50)


def test_a_metre_of_t12_weighs_what_the_mills_list():
    assert BarGroup(BarRole.MAIN, "bar", 12, ((0, 0, 0), (1000, 0, 0))).mass == pytest.approx(0.888, abs=5e-4)


def test_each_bar_of_a_group_gets_its_own_gap():
    offsets = ((100, 0, 5), (100, 0, 30), (100, 0, 200))
    crossing = BarGroup(BarRole.LINK, "across", 8, ((0, -50, 0), (0, 50, 0)), offsets)
    assert Steel.of([ELL]).gaps(crossing, reach=40) == pytest.approx([-5, 20, 40])
