from dataclasses import replace

import pytest

from ifcdesign.analysis.take_down.faults import BRACE, NO_FLOOR, NO_SUPPORT
from ifcdesign.write.topics.sentences import Sentences
from tests.support.issues import Weeks
from tests.write.runs import result, unchecked

FINNISH = Sentences("fi")


@pytest.mark.parametrize(
    ("english", "finnish"),
    [
        ("6T20, links T6-300/175 passes at 0.95", "6T20, haat T6-300/175: riittää, käyttöaste 0.95"),
        (
            "A cover of 40 mm with bottom 4T25 passes at 0.54. At corbel 1 and corbel 2, deepen the corbel to 490 mm",
            "Betonipeite 40 mm sekä alapinta 4T25: riittää, käyttöaste 0.54. "
            "Konsoli 1 ja konsoli 2: kasvata konsolin korkeudeksi 490 mm",
        ),
        ('The material "top {and} links" is not known.', 'Materiaalia "top {and} links" ei tunneta.'),
        ("At our plant, top and bottom links are alike.", "At our plant, top and bottom links are alike."),
    ],
)
def test_known_sentences_are_translated_and_peoples_words_are_kept(english, finnish):
    assert FINNISH.text(english) == finnish
    assert Sentences("en").text(english) == Sentences("en").bars(english) == english


@pytest.mark.parametrize("reason", [NO_SUPPORT, NO_FLOOR, BRACE])
def test_the_commonest_reasons_of_the_take_down_are_known(reason):
    assert FINNISH.text(reason.text) != reason.text and FINNISH.text(reason.mend) != reason.mend


@pytest.mark.parametrize("group", [False, True])
def test_topics_and_comments_use_them(tmp_path, group):
    weeks = Weeks(tmp_path)
    failing = [replace(result(1.2, number), remedy="The size D380 passes at 0.79") for number in range(2)]
    weeks.check(*failing, language="fi", group=group)
    assert "Korjausehdotus: Koko D380: riittää, käyttöaste 0.79" in weeks.topic(0).description
    weeks.check(failing[0], unchecked(1, NO_SUPPORT), language="fi", group=group)
    assert "Mikään mallissa ei kannata rakenneosaa." in weeks.topic(1).comments[-1].text
