"""What the tests of revisions share."""

from ifcdesign.structure.result import Check
from ifcdesign.structure.settings import Settings
from tests.write.runs import (
    member,
    result,
)

FIRE = Check("fire.size", "least size for fire", "EN 1992-1-2 5.3.2", 1.2, 300, 250, "mm", detailing=True)


def said(topic):
    return [comment.text for comment in topic.comments]


def accepted(utilisation, grounds="see calculation 12"):
    return result(utilisation, member=member(settings=Settings(accepted=grounds)))
