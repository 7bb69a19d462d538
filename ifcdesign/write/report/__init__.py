"""The run as one HTML page that needs no other file: a summary in plain HTML, then the building and its members."""

import hashlib
from base64 import b64encode
from importlib.resources import files

from ifcdesign.structure.result import Run
from ifcdesign.write.markup import Html, tag
from ifcdesign.write.report.controls import explorer, member_pane
from ifcdesign.write.report.data import data_blocks
from ifcdesign.write.report.entries import ranked_entries
from ifcdesign.write.report.shapes import Shapes
from ifcdesign.write.report.summary import Summary
from ifcdesign.write.schema import Results
from ifcdesign.write.topics.phrases import Phrases

# They become one script, in this order.
SCRIPTS = ("dom", "data", "geometry", "camera", "painter", "viewer", "table", "figures", "sheet", "app")


def html_report(run: Run, document: Results) -> str:
    phrases = Phrases(run.options.language)
    say, entries = phrases.word, ranked_entries(run, document, phrases)
    summary, shapes = (
        Summary(run, document, entries, phrases),
        Shapes(run.building, [entry.member for entry in entries]),
    )
    style, script = asset("report.css"), "\n".join(asset(f"{name}.js") for name in SCRIPTS)
    policy = (
        f"default-src 'none'; script-src {_digest(script)}; style-src {_digest(style)}; img-src data:; "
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
        *(_block(name, content) for name, content in data_blocks(run, entries, shapes, phrases)),
        f'<script type="module">{script}</script>\n</body>\n</html>\n',
    ]
    return "\n".join(lines)


def asset(name: str) -> str:
    return (files(__package__) / "assets" / name).read_text(encoding="utf-8")


def _digest(text: str) -> str:
    return f"'sha256-{b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


def _block(name: str, content: bytes) -> Html:
    """In base 64, nothing that a model holds can end the element."""
    return Html(f'<script type="application/octet-stream" id="data-{name}">{b64encode(content).decode()}</script>')
