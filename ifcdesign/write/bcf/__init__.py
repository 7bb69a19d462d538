"""The topics of a run as a BCF file."""

from dataclasses import replace

from ifcdesign.structure.result import Run
from ifcdesign.write.bcf.archive import zipped
from ifcdesign.write.bcf.views import with_views
from ifcdesign.write.document import run_time
from ifcdesign.write.language import translator
from ifcdesign.write.topics import issues_of


def bcf_archive(run: Run) -> bytes:
    archive = issues_of(run)
    topics = with_views(archive.topics, run.building, translator(run.options.language))
    return zipped(replace(archive, topics=tuple(topics)), run.options.bcf_version, run_time(run))
