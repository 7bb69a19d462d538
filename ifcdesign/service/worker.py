"""What runs in the process of one job."""

import gc
import logging
import multiprocessing
import os
import signal
import threading
from multiprocessing.connection import Connection
from pathlib import Path

from ifcdesign.service.records import Progress, Record, Report
from ifcdesign.structure.problems import InputError

TOO_LARGE = "Export the model in parts, or have the limit raised."


def work(record: Record, inputs: Path, outputs: Path, pipe: Connection) -> None:
    """Sends any number of `Progress`, and then one `Report`."""
    # Ctrl-C reaches every process of the terminal. The server answers it, and queues this job again.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_the_server, daemon=True).start()
    gc.freeze()  # Or the first collection would copy every page that the fork shares.
    try:
        # From here the files go by their bare names, so no message or output can show a path of the server.
        os.chdir(inputs)
        # The server itself never loads the IFC kernel.
        from ifcdesign.service.checking import check

        report = check(
            record,
            Path(os.pardir, outputs.name),
            lambda stage, done, total: pipe.send(Progress(stage=stage, done=done, total=total)),
        )
    except InputError as error:
        report = Report(error="".join(letter if letter.isprintable() else " " for letter in str(error)))
    except MemoryError:
        report = Report(error=f"The server ran out of memory. {TOO_LARGE}")
    except Exception as error:
        logging.getLogger(__name__).exception("Job %s stopped", record.id)
        report = Report(error=f"The check stopped on a fault in ifcdesign ({type(error).__name__}). The log has more.")
    pipe.send(report)
    # The server ends this process, and so never watches or kills a number that has become another's.
    _end_with_the_server()


def _end_with_the_server() -> None:
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(1)
