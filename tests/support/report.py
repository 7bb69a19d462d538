"""What a report holds, read without a browser."""

import json
import zlib
from base64 import b64decode

from lxml import html

from ifcdesign.write.calculated import Calculated
from ifcdesign.write.document import outline_of


def page_of(run):
    calculated = Calculated(run, outline_of(run))
    return calculated.files([task() for task in calculated.tasks()])[1].decode()


def block(page, name):
    return zlib.decompress(b64decode(html.fromstring(page).get_element_by_id(f"data-{name}").text))


def rows_in(page):
    """The rows of the member table."""
    index = json.loads(block(page, "index"))
    return [dict(zip(index["fields"]["member"], row, strict=True)) for row in index["members"]]


def sheet_in(page, global_id):
    (row,) = [row for row in rows_in(page) if row["id"] == global_id]
    number, place = divmod(row["sheet"], json.loads(block(page, "index"))["block"])
    return json.loads(block(page, f"sheets-{number}"))[place]
