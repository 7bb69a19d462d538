"""The ways of saying that something is wrong: stop the run, warn, or leave one member unchecked."""

from dataclasses import dataclass


class InputError(Exception):
    """Input that cannot be used. The message names the file, the place in it and the mend."""

    def __init__(self, file: object, problem: str, mend: str, place: str | None = None) -> None:
        super().__init__(str(file), problem, mend, place)
        self.file, self.problem, self.mend, self.place = str(file), problem, mend, place

    def __str__(self) -> str:
        where = f"{self.file}, {self.place}" if self.place else self.file
        return f"{where}: {self.problem} {self.mend}"


class RunError(RuntimeError):
    """The machine stopped the run, through no fault of the input. The message is for the user."""


OUT_OF_MEMORY = "The memory ran out. Close other programs, or export the model in parts."


@dataclass(frozen=True, slots=True)
class Notice:
    """A warning about the run. `code` is stable and in snake case; `message` is for people."""

    code: str
    message: str
    global_id: str | None = None


@dataclass(frozen=True, slots=True)
class Reason:
    """Why a member or a check has no verdict.

    Members are counted by `code`, so `mend` must suit every member with that code. Both texts are whole sentences.
    """

    code: str
    text: str
    mend: str = ""
