"""Draws the views that topics still lack."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache, partial

from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.building import Building
from ifcdesign.structure.issues import Camera, Component, Sight, Topic, TopicView, Triple, Viewpoint
from ifcdesign.structure.space import METRE
from ifcdesign.structure.workers import results_of, worker_count
from ifcdesign.write.bcf.viewpoint import ANY_CAMERA
from ifcdesign.write.camera import FIELD_OF_VIEW, View, choose_view
from ifcdesign.write.identity import is_global_id, stable_uuid
from ifcdesign.write.language import Translator
from ifcdesign.write.scene import Scene
from ifcdesign.write.snapshot import MEMBER_COLOUR, Painter
from ifcdesign.write.topics.vocabulary import MOST_COMPONENTS

_VIEWS_FOR_A_WORKER = 5
_HINTS = dict.fromkeys(("SpacesVisible", "SpaceBoundariesVisible", "OpeningsVisible"), "false")


def with_views(topics: Iterable[Topic], building: Building, say: Translator) -> list[Topic]:
    """A new view goes before the earlier ones, which stay as they were issued."""
    done = list(topics)
    lacking = [(index, topic, topic.sight) for index, topic in enumerate(done) if topic.sight]
    if not lacking:
        return done
    # A font holds an open file, which processes must not share.
    scene, painter = Scene(building), cache(partial(Painter, say))
    tasks = [partial(_drawn, topic, sight, scene, painter) for _, topic, sight in lacking]
    views = results_of(tasks, workers=min(worker_count(), len(tasks) // _VIEWS_FOR_A_WORKER))
    for (index, topic, _), first in zip(lacking, views, strict=True):
        done[index] = replace(topic, views=(first, *(old for old in topic.views if old.guid != first.guid)), sight=None)
    return done


def _drawn(topic: Topic, sight: Sight, scene: Scene, painter: Callable[[], Painter]) -> TopicView:
    view = choose_view(scene, sight.subjects[:MOST_COMPONENTS], sight.joint) or choose_view(scene, ())
    viewpoint = _viewpoint(topic, sight, view)
    issued = next((old for old in topic.views if old.guid == viewpoint.guid and old.viewpoint and old.snapshot), None)
    return issued or TopicView(viewpoint.guid, viewpoint, painter().snapshot(view, sight.heading, sight.finding))


def _viewpoint(topic: Topic, sight: Sight, view: View | None) -> Viewpoint:
    selected, hidden = _components(sight.global_ids), _components(view.hidden if view else ())
    cameras = (_camera(view) if view else ANY_CAMERA,)
    colours = ((bytes(MEMBER_COLOUR).hex().upper(), selected),) if selected else ()
    # A viewpoint may never change once issued, so its GUID follows from its content.
    content = [part.global_id for part in selected], [part.global_id for part in hidden]
    guid = stable_uuid(topic.guid, str(content), *(str((camera.eye, camera.direction)) for camera in cameras))
    return Viewpoint(str(guid), cameras, selected, True, hidden, _HINTS, colours)


def _camera(view: View) -> Camera:
    _, up, forward = view.axes
    return Camera(True, _vector(view.eye / METRE, 3), _vector(forward, 6), _vector(up, 6), f"{FIELD_OF_VIEW:g}")


def _components(global_ids: Iterable[str]) -> tuple[Component, ...]:
    return tuple(map(Component, filter(is_global_id, dict.fromkeys(global_ids))))[:MOST_COMPONENTS]


def _vector(vector: Floats, decimals: int) -> Triple:
    x, y, z = (f"{round(float(value), decimals) + 0.0:.{decimals}f}" for value in vector)
    return x, y, z
