"""The calculation document. Its text goes to typst as JSON, so nothing in it is ever read as markup."""

import json
from importlib.resources import files
from importlib.util import find_spec

from ifcdesign.structure.problems import InputError
from ifcdesign.structure.result import Run
from ifcdesign.write.calculation.blocks import Block, Drawings, Worked
from ifcdesign.write.calculation.symbols import SUBSCRIPT
from ifcdesign.write.language import translator
from ifcdesign.write.schema import Results
from ifcdesign.write.wording import RESPONSIBILITY, one_line, shortened

# What Tekla and Revit write for a project that nobody named.
_UNNAMED = ("", "undefined", "project number", "project name")
# No page has room for a longer text in one cell.
_LONGEST_TEXT = 2000


def require_typst() -> None:
    if find_spec("typst") is None:
        raise InputError("--pdf", "The calculation document needs typst.", 'Install it with `pip install ".[pdf]"`.')


def calculation_document(run: Run, document: Results) -> bytes:
    import typst

    from ifcdesign.write.pdf.chapters import Chapters

    say, program, model = translator(run.options.language), document.program, document.model
    chapters = Chapters(run, document, say)
    data = {
        "language": run.options.language,
        "title": say("Structural calculations"),
        "project": shortened(model.file if model.project_name.casefold() in _UNNAMED else model.project_name),
        "program": f"{program.name} {program.version}",
        "date": f"{document.time:%Y-%m-%d}",
        "contents": say("Contents"),
        "footer": say(RESPONSIBILITY),
        "cover": [_data(block) for block in chapters.cover()],
        "blocks": [_data(block) for block in chapters.all()],
    }
    template = (files(__package__) / "document.typ").read_bytes()
    return typst.compile(template, sys_inputs={"data": json.dumps(data)}, timestamp=document.time, pdf_tags=False)


def _data(block: Block) -> dict[str, object]:
    """Where there may be subscripts, a text is a list in which every second piece is one."""
    fields = {name: _clean(value) for name, value in block._asdict().items()}
    if isinstance(block, Worked):
        fields["values"] = [(SUBSCRIPT.split(one_line(name)), _clean(figure)) for name, figure in block.values]
        fields["lines"] = [[SUBSCRIPT.split(text) for text in line] for line in block.lines]
    elif isinstance(block, Drawings):
        fields["items"] = [(svg, _clean(caption)) for svg, caption in block.items]
    return {"kind": type(block).__name__, **fields}


def _clean(value: object) -> object:
    if isinstance(value, str):
        return shortened(value, _LONGEST_TEXT)
    return [_clean(item) for item in value] if isinstance(value, list | tuple) else value
