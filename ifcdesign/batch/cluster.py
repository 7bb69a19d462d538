"""Checks models on the workers of a dask scheduler, and writes their outputs here."""

import logging
import time
import warnings
from collections import deque
from collections.abc import Generator, Iterator, Mapping, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from importlib.util import find_spec
from typing import Any

from ifcdesign.batch.ending import Ending, attempt
from ifcdesign.batch.parcel import Common, File, Reply, deliver, software
from ifcdesign.batch.plan import Errand
from ifcdesign.job import Job
from ifcdesign.structure.entry_points import described
from ifcdesign.structure.problems import InputError
from ifcdesign.write.outputs import output_paths

_OPTION = "--scheduler"
_CONNECT_SECONDS = 5
# How long the cluster may be without a worker: at the start, and later, when one may be restarting.
_FIRST_WORKER_SECONDS, _NO_WORKER_SECONDS = 10, 60
_POLL_SECONDS = 0.1
_SAME_EVERYWHERE = "Install the same versions here, on the scheduler and on every worker."


def require_dask() -> None:
    if find_spec("distributed") is None:
        raise InputError(_OPTION, "A cluster needs dask.distributed.", 'Install it with `pip install ".[cluster]"`.')


def on_cluster(
    job: Job, errands: Sequence[Errand], address: str, at_once: int | None
) -> Generator[tuple[Errand, Ending], None, None]:
    """In the order in which they end. Few more models are sent than can run, to bound the memory on both sides."""
    common, waiting = Common.of(job), deque(errands)
    running: dict[Any, Errand] = {}

    def send(errand: Errand) -> Ending:
        output_paths(errand.out, errand.model.stem, job.inputs(errand.model))
        # As arguments the bytes stay with the scheduler, which can so give the model to another worker.
        running[client.submit(deliver, common, File.read(errand.model), pure=False)] = errand
        return Ending()

    with _connected(address) as client:
        staffed = time.monotonic()
        while waiting or running:
            if threads := _threads(client):
                staffed = time.monotonic()
            elif client.status == "closed" or time.monotonic() - staffed > _NO_WORKER_SECONDS:
                break
            while waiting and len(running) < min(at_once or 2 * threads, 2 * threads):
                errand = waiting.popleft()
                if (refused := attempt(errand.model, partial(send, errand))).error:
                    yield errand, refused
            for future in [future for future in running if future.done()]:
                errand = running.pop(future)
                yield errand, attempt(errand.model, partial(_received, job, errand, future))
                future.release()
            time.sleep(_POLL_SECONDS)
        for errand in (*running.values(), *waiting):
            yield errand, Ending(f"{errand.model}: The cluster at {address} was lost, or has no workers. Run it again.")


def _threads(client: Any) -> int:
    try:
        return sum(client.nthreads().values()) if client.status == "running" else 0
    except (OSError, AttributeError):  # A client that has just lost its scheduler has None in its place.
        return 0


def _received(job: Job, errand: Errand, future: Any) -> Ending:
    try:
        reply: Reply = future.result()
    except (Exception, CancelledError) as error:
        problem = f"The cluster did not finish it ({described(error)})."
        raise InputError(errand.model, problem, "See the logs of the workers, and run it again.") from None
    ending, files = reply
    if ending.error:
        return ending
    notes = [notice.message for notice in job.write_received(errand.model, errand.out, files)]
    return replace(ending, warnings=ending.warnings + len(notes), told=(*ending.told, *notes))


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    import dask
    import distributed

    # Given no address, dask would start a cluster of its own.
    if not address.strip():
        raise InputError(_OPTION, "The address is empty.", "Give it like tcp://host:8786.")
    connect: Any = distributed.Client
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    with dask.config.set({"distributed.admin.large-graph-warning-threshold": "10GB"}), warnings.catch_warnings():
        warnings.simplefilter("ignore", distributed.versions.VersionMismatchWarning)
        try:
            client = connect(address.strip(), timeout=_CONNECT_SECONDS, set_as_default=False)
        except Exception as error:  # A bad address, a refusal and a failed handshake share no base.
            problem = f"No dask scheduler answers at {address} ({described(error)})."
            raise InputError(_OPTION, problem, "Start it, or correct the address, like tcp://host:8786.") from None
        with client:
            _require_workers(client, address)
            yield client


def _require_workers(client: Any, address: str) -> None:
    try:
        client.wait_for_workers(1, timeout=_FIRST_WORKER_SECONDS)
    except TimeoutError:
        raise InputError(_OPTION, "The scheduler has no workers.", f"Start one with: dask worker {address}") from None
    versions = client.get_versions(packages=["ifcdesign"])
    ours = _essentials(versions["client"])
    machines = {"The scheduler": versions["scheduler"]} | {f"The worker {k}": v for k, v in versions["workers"].items()}
    for name, machine in machines.items():
        _require_same(name, _essentials(machine), ours)
    for name, theirs in client.run(software, on_error="ignore").items():
        _require_same(f"The worker {name}", theirs, software())


def _essentials(machine: Mapping[str, Any]) -> list[str]:
    packages = machine["packages"]
    python = ".".join(packages["python"].split(".")[:2])
    names = ("ifcdesign", "distributed")
    return [f"Python {python}", *(f"{name} {packages[name]}" if packages.get(name) else f"no {name}" for name in names)]


def _require_same(machine: str, theirs: Sequence[str], ours: Sequence[str]) -> None:
    if list(theirs) != list(ours):
        problem = f"{machine} has {', '.join(theirs)}, but here is {', '.join(ours)}."
        raise InputError(_OPTION, problem, _SAME_EVERYWHERE)
