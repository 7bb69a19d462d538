"""The run as one HTML page that needs no other file: a summary in plain HTML, then the building and its members."""

import hashlib
from base64 import b64encode
from collections.abc import Sequence
from importlib.resources import files

from ifcdesign.structure.result import Run
from ifcdesign.write.markup import Html, tag
from ifcdesign.write.report.controls import explorer, member_pane
from ifcdesign.write.report.data import batches_of, data_blocks
from ifcdesign.write.report.entries import ranked_entries
from ifcdesign.write.report.shapes import Shapes
from ifcdesign.write.report.sheets import Block, key_to
from ifcdesign.write.report.summary import Summary
from ifcdesign.write.schema import Results
from ifcdesign.write.topics.phrases import Phrases

# They become one script, in this order.
SCRIPTS = ("dom", "data", "geometry", "camera", "painter", "viewer", "table", "figures", "sheet", "app")


class Report:
    """Its `opening` and a block for each of its `batches` can be made apart, and in any order."""

    def __init__(self, run: Run, outline: Results) -> None:
        self._run, self._outline, self._phrases = run, outline, Phrases(run.options.language)
        self._entries = ranked_entries(run, outline, self._phrases)
        self._script = "\n".join(asset(f"{name}.js") for name in SCRIPTS)
        self.batches = batches_of(self._entries)

    def opening(self) -> bytes:
        run, entries, phrases, say = self._run, self._entries, self._phrases, self._phrases.word
        summary, style = Summary(run, self._outline, entries, phrases), asset("report.css")
        shapes = Shapes(run.building, [entry.member for entry in entries])
        policy = (
            f"default-src 'none'; script-src {_digest(self._script)}; style-src {_digest(style)}; img-src data:; "
            "base-uri 'none'; form-action 'none'"
        )
        main = tag(
            "main",
            tag("div", summary.body(), member_pane(summary.footer, say), id="pane"),
            explorer(run, shapes.has_slabs, say),
        )
        lines = [
            f'<!DOCTYPE html>\n<html lang="{run.options.language}">\n<head>\n<meta charset="utf-8">',
            f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            # Without an icon, a browser asks the server for one.
            '<link rel="icon" href="data:,">',
            tag("title", summary.title),
            f"<style>{style}</style>\n</head>\n<body>",
            summary.header(),
            main,
            *(_block(name, content) for name, content in data_blocks(run, entries, self.batches, shapes, phrases)),
        ]
        return "\n".join(lines).encode()

    def page(self, opening: bytes, blocks: Sequence[Block]) -> bytes:
        lines = [
            *(_block(f"sheets-{number}", block.content) for number, block in enumerate(blocks)),
            _block("key", key_to(blocks)),
            f'<script type="module">{self._script}</script>\n</body>\n</html>\n',
        ]
        return b"\n".join([opening, *(line.encode() for line in lines)])


def asset(name: str) -> str:
    return (files(__package__) / "assets" / name).read_text(encoding="utf-8")


def _digest(text: str) -> str:
    return f"'sha256-{b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


def _block(name: str, content: bytes) -> Html:
    """In base 64, nothing that a model holds can end the element."""
    return Html(f'<script type="application/octet-stream" id="data-{name}">{b64encode(content).decode()}</script>')
