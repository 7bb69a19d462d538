from ifcdesign.detailing.wall.search import WallSearch
from tests.support.members import failing, result_of, row
from tests.support.walls import wall


def test_end_bars_that_change_nothing_are_not_tried_further(monkeypatch):
    tried, cage = set(), WallSearch.cage

    def watched(search, case):
        found = cage(search, case)
        if not case.tentative:
            tried.add(search._ends.current)
        return found

    monkeypatch.setattr(WallSearch, "cage", watched)
    # With lambda = 156 and an even 1000 kN/m the wall fails out of its plane, and no end bar is stretched.
    assert "wall.bending" in failing(result_of(wall(200, 6000, 9000), [row(N=-6000)]))
    assert len(tried) == 2
