"""The picture of a topic: the member in red among pale neighbours, over a caption."""

import io
import math
import unicodedata
from contextlib import suppress

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from ifcdesign.structure.arrays import Floats, Ints
from ifcdesign.write import raster
from ifcdesign.write.camera import FIELD_OF_VIEW, View
from ifcdesign.write.language import Translator
from ifcdesign.write.raster import Picture
from ifcdesign.write.solids import Solid, joined, normals_of
from ifcdesign.write.wording import sentence_case, shortened

MEMBER_COLOUR = (214, 48, 39)

_WIDTH, _HEIGHT, _CAPTION_HEIGHT = 800, 528, 72
_FOCUS = _HEIGHT / 2 / math.tan(math.radians(FIELD_OF_VIEW / 2))
_LENS = np.array([[_FOCUS, 0, 0], [0, -_FOCUS, 0], [_WIDTH / 2, _HEIGHT / 2, 1]])
# The palette is two ramps from dark to light: greys up to _WHITE, then reds.
_WHITE, _RED = 127, 128
_GREYS = {0.0: (24, 32, 44), 0.7: (176, 186, 198), 1.0: (255, 255, 255)}
_REDS = {0.0: (70, 8, 8), 0.5: MEMBER_COLOUR, 0.75: (244, 112, 92), 1.0: (250, 200, 190)}
_LIGHT = np.array([-0.45, 0.75, -0.48])  # right, up, forward
_FONTS = ("segoeui.ttf", "DejaVuSans.ttf", "Arial.ttf", "LiberationSans-Regular.ttf")
_WORKING_BYTES = 30_000_000

Font = ImageFont.FreeTypeFont | ImageFont.ImageFont


class Painter:
    def __init__(self, say: Translator) -> None:
        self._nothing = say("There is no geometry to show.")
        self._heading_font, self._finding_font = _font(21), _font(17)
        self._letters: dict[str, str] = {}
        self._palette = _ramp(_GREYS) + _ramp(_REDS)
        # Having freed a block this large, glibc keeps smaller ones for reuse. Fresh pages are a third of the cost.
        np.empty(_WORKING_BYTES, np.uint8)

    def snapshot(self, view: View | None, heading: str, finding: str) -> bytes:
        image = Image.new("L", (_WIDTH, _HEIGHT + _CAPTION_HEIGHT), _WHITE)
        draw = ImageDraw.Draw(image)
        if view:
            image.paste(Image.fromarray(_picture(view).reshape(_HEIGHT, _WIDTH)))
            if radius := view.spot * _FOCUS:
                draw.circle((_WIDTH / 2, _HEIGHT / 2), 1.1 * radius, outline=0, width=3)
        else:
            draw.text((24, _HEIGHT / 2), self._fitted(self._nothing, self._finding_font), 60, self._finding_font)
        draw.line((0, _HEIGHT, _WIDTH, _HEIGHT), 96)
        draw.rectangle((0, _HEIGHT, 7, image.height), _RED + _WHITE // 2)
        draw.text((24, _HEIGHT + 10), self._fitted(heading, self._heading_font), 0, self._heading_font)
        draw.text((24, _HEIGHT + 40), self._fitted(sentence_case(finding), self._finding_font), 28, self._finding_font)
        image.putpalette(self._palette)
        png = io.BytesIO()
        image.save(png, "PNG", compress_level=3)
        return png.getvalue()

    def _fitted(self, text: str, font: Font) -> str:
        text = "".join(map(self._drawable, text))
        while (excess := font.getlength(text) / (_WIDTH - 44)) > 1:
            text = shortened(text, int(len(text) / excess) - 1)
        return text

    def _drawable(self, letter: str) -> str:
        """The letter, or the nearest thing to it that the font has."""
        if not letter.isascii() and letter not in self._letters:
            shape, missing = (bytes(self._finding_font.getmask(text)) for text in (letter, "\uffff"))
            plain = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode() or "?"
            self._letters[letter] = plain if shape == missing else letter
        return self._letters.get(letter, letter)


def _font(size: int) -> Font:
    for name in _FONTS:
        with suppress(OSError):
            return ImageFont.truetype(name, size)
    return ImageFont.load_default(size)


def _ramp(stops: dict[float, tuple[int, int, int]]) -> list[int]:
    channels = [
        np.interp(np.linspace(0, 1, _RED), list(stops), channel) for channel in zip(*stops.values(), strict=True)
    ]
    return [round(value) for value in np.column_stack(channels).ravel()]


def _picture(view: View) -> Picture:
    solids = [solid for solid, _ in view.neighbours]
    haze = np.array([0.75 * remoteness**1.5 for _, remoteness in view.neighbours])
    face_haze = np.repeat(haze, [len(solid.triangles) for solid in solids]) if solids else haze
    edge_haze = np.repeat(haze, [len(solid.edges) for solid in solids]) if solids else haze
    around = joined(solids)
    behind = _filled(view, around, 0.78, 0.98, face_haze)
    picture = raster.tones_of(behind)
    picture[behind == 0] = _WHITE
    _outline(picture, view, around, behind, _WHITE * (0.42 + 0.58 * edge_haze))

    own = _filled(view, view.subject, 0.3, 0.7, np.zeros(len(view.subject.triangles)))
    pixels = np.flatnonzero(own > 0)
    tones = raster.tones_of(own[pixels])
    # What a neighbour covers still shows through it, paler.
    covered = behind[pixels] > own[pixels] * 1.002
    picture[pixels] = _RED + np.where(covered, 0.8 * _WHITE + 0.2 * tones, tones).astype(np.uint8)
    _outline(picture, view, view.subject, own, np.zeros(len(view.subject.edges)))
    return picture


def _filled(view: View, solid: Solid, darkest: float, lightest: float, haze: Floats) -> Ints:
    triangles = _from_eye(view, solid.triangles)
    normals = normals_of(solid.triangles) @ view.axes.T
    facing = np.einsum("ni,ni->n", normals, triangles[:, 0]) < 0
    light = (1 + np.where(facing, 1, -1) * (normals @ _LIGHT)) / 2
    brightness = darkest + (lightest - darkest) * np.clip(light, 0, 1)
    tones = (_WHITE * (brightness + (1 - brightness) * haze)).astype(np.intp)
    seen = facing | ~solid.closed
    return raster.fill(_projected(triangles[seen]), tones[seen], _WIDTH, _HEIGHT)


def _outline(picture: Picture, view: View, solid: Solid, buffer: Ints, tones: Floats) -> None:
    """Darkens each pixel within its own ramp."""
    edges = _from_eye(view, solid.edges)
    first, second = np.einsum("ni,nki->kn", np.cross(edges[:, 0], edges[:, 1]), edges[:, 2:])
    drawn = (first * second >= 0) | (solid.creased & (first > 0))
    pixels, ink, edge = raster.strokes(_projected(edges[drawn, :2]), buffer, _WIDTH, _HEIGHT)
    before = picture.take(pixels)
    tone = before & _WHITE
    np.minimum.at(picture, pixels, before - tone + (tone + ink * (tones[drawn].take(edge) - tone)).astype(np.uint8))


def _from_eye(view: View, points: Floats) -> Floats:
    return np.asarray((points.reshape(-1, 3) - view.eye) @ view.axes.T).reshape(points.shape)


def _projected(points: Floats) -> Floats:
    return np.asarray(points.reshape(-1, 3) @ _LENS).reshape(points.shape)
