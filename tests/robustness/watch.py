"""Runs cases in a child process, so that a crash or a hang fails one test and names its case."""

import multiprocessing
import traceback
import warnings

from ifcdesign import InputError

_PATIENCE_SECONDS = 300


class Watched:
    def __init__(self):
        self._process = None

    def outcome(self, function, *arguments):
        """What the function returns, or the InputError that it raises. Anything else is a failure."""
        if not (self._process and self._process.is_alive()):
            context = multiprocessing.get_context("spawn")
            self._pipe, theirs = context.Pipe()
            self._process = context.Process(target=_serve, args=(theirs,), daemon=True)
            with theirs:
                self._process.start()
        self._pipe.send((function, arguments))
        if not self._pipe.poll(_PATIENCE_SECONDS):
            self.stop()
            raise AssertionError(f"{function.__name__}{arguments} hangs")
        try:
            fault, outcome = self._pipe.recv()
        except EOFError:
            self.stop()
            raise AssertionError(f"{function.__name__}{arguments} crashes the process") from None
        assert fault is None, f"{function.__name__}{arguments}\n{fault}"
        return outcome

    def stop(self):
        if self._process:
            self._process.kill()
            self._process.join()


def _serve(pipe):
    # A user would see these on the terminal.
    warnings.simplefilter("error", RuntimeWarning)
    while True:
        function, arguments = pipe.recv()
        try:
            pipe.send((None, function(*arguments)))
        except InputError as error:
            pipe.send((None, error))
        except BaseException:
            pipe.send((traceback.format_exc(), None))
