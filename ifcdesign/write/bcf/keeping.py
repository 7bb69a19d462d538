"""Makes sure that nothing in a BCF file is lost in silence."""

from collections.abc import Iterator
from itertools import count
from pathlib import Path

from ifcdesign.structure.issues import Archive
from ifcdesign.structure.options import BcfVersion
from ifcdesign.structure.problems import InputError, Notice
from ifcdesign.write.bcf.archive import unheld
from ifcdesign.write.files import write_together
from ifcdesign.write.topics.threads import is_named_by_us, threads_in
from ifcdesign.write.wording import counted, shortened

_MOST_NAMED = 8


def conversion_notices(previous: Archive, version: BcfVersion) -> Iterator[Notice]:
    found = [names for topic in previous.topics if (names := unheld(topic, version))]
    if found:
        listed = ", ".join(map(shortened, list(dict.fromkeys(name for names in found for name in names))[:_MOST_NAMED]))
        message = (
            f"BCF {version} cannot hold all of {counted(len(found), 'topic')} in {previous.name} as it was: {listed}. "
            "The original files are kept in the topics' folders, with the ending .original."
        )
        yield Notice("bcf_not_held", message)


def would_lose_work(existing: Archive, previous: Archive | None) -> bool:
    """Whether people have done something in the file that an output is to replace, which `previous` lacks."""
    return bool(_work_in(existing) - (_work_in(previous) if previous else set()))


def keep_aside(path: Path) -> Notice:
    names = (f"{path.stem}.kept.bcf" if number == 1 else f"{path.stem}.kept.{number}.bcf" for number in count(1))
    spare = next(spare for spare in map(path.with_name, names) if not spare.exists())
    try:
        write_together(path.parent, {spare: path.read_bytes()})
    except (OSError, InputError) as error:
        cause = getattr(error.__cause__ or error, "strerror", None) or error
        problem = f"It holds people's work, and cannot be copied to {spare.name} ({cause})."
        raise InputError(path, problem, "Give it as --previous, or choose another folder with --out.") from error
    message = (
        f"{path.name} held comments or changes that this run was not given, and is kept as {spare.name}. "
        "To carry them on, run again with that file as --previous."
    )
    return Notice("bcf_kept_aside", message)


def _work_in(archive: Archive) -> set[str]:
    untouched = {thread.topic.guid for thread in threads_in(archive) if not thread.touched}
    topics = [topic for topic in archive.topics if topic.guid not in untouched]
    parts = [part.guid for topic in topics for part in topic.comments] + [
        v.guid for topic in topics for v in topic.views
    ]
    return {topic.guid for topic in topics} | {guid for guid in parts if not is_named_by_us(guid)}
