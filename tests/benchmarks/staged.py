"""The command `ifcdesign`, but that it prints when each stage begins in place of showing a progress bar."""

import sys
import time
from contextlib import contextmanager

from ifcdesign import cli
from ifcdesign.write import progress

MARK = "stage:"


@contextmanager
def announced(_console):
    seen = set()

    def announce(stage, done=0, total=0):
        if stage not in seen:
            seen.add(stage)
            print(MARK, time.time(), stage, file=sys.stderr, flush=True)

    yield announce
    announce("Summary and exit")


if __name__ == "__main__":
    progress.progress_display = announced
    cli.main()
