"""Reading a design's sections while recording what was used, and with which default."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, TypeVar, cast

from cpipe.errors import Problem, RegionError
from cpipe.reading.document import Document, KeyPath, Source, path_to
from cpipe.reading.files.named_files import NamedFile, NamedFiles
from cpipe.reading.scalars import Misread

if TYPE_CHECKING:
    from typing_extensions import TypeForm

T = TypeVar("T")


class Stop(Exception):
    """Reading this section cannot go on; the reason is already reported."""


@dataclass
class Question:
    """A key that a reader asked for, whether or not it is written."""

    answer: Any = None  # its value or its default; None if it has neither
    is_required: bool = False
    names: tuple[str, ...] = ()  # those of the schema's names that suit here; empty if all do


Questions = dict[KeyPath, Question]  # in the order asked, each under the path where it is or would be written


@dataclass
class Reading:
    """What all sections of one design share. A key has an effect if any part uses it."""

    document: Document
    unit: float  # millimetres in a bare length
    files: NamedFiles = field(default_factory=NamedFiles)
    used: set[KeyPath] = field(default_factory=set)
    # For each key of a finished section, why it would have no effect if no part used it.
    idle: dict[KeyPath, str] = field(default_factory=dict)
    notes: list[Problem] = field(default_factory=list)  # on keys that are valid, but may not do what was meant
    questions: Questions = field(default_factory=dict)  # of the part being read, or else of the top level

    def report_idle_keys(self) -> list[Problem]:
        """Report each key that no part used. Those that the schema allows to be spare come back as notes."""
        notes = []
        for path, reason in self.idle.items():
            if path in self.used:
                continue
            if path[:-1] in self.document.with_spare_keys:
                notes.append(self.document.problem(path, f"note: has no effect {reason}"))
            else:
                self.document.report_misfit(path, f"has no effect {reason}; remove it")
        return notes


@dataclass
class Section:
    """One mapping of a design. Its values have passed the schema: lengths are millimetres and angles degrees.

    `record` gathers every value read, defaults included, and becomes the resolved design. Every output
    file carries that design's hash, so changing the order in which keys are read changes the files.

    Where a method reports on a `key`, an empty one means the section itself.
    """

    reading: Reading
    path: KeyPath
    data: dict[str, Any]
    record: dict[str, Any] = field(default_factory=dict)

    @property
    def source(self) -> Source:
        """What a later stage keeps in order to point at this section's keys."""
        return Source(self.reading.document, self.path)

    def has(self, key: str) -> bool:
        """Whether the key is written, validly or not."""
        return key in self.data or self.is_broken(key)

    def takes(self, key: str) -> bool:
        """As `has`, for a key that is allowed here but is read only if it is written."""
        self._question(key).answer = self.data.get(key)
        return self.has(key)

    def offer(self, key: str, names: Iterable[str]) -> None:
        """Say which of the names that the schema allows for the key suit this section."""
        self._question(key).names = tuple(names)

    def _question(self, key: str) -> Question:
        return self.reading.questions.setdefault((*self.path, key), Question())

    def is_broken(self, key: str) -> bool:
        """Whether a mistake in the key is already reported."""
        return (*self.path, key) in self.reading.document.broken

    def peek(self, key: str, default: Any = None) -> Any:
        """The key's value or `default`. It counts as used, but is left out of `record`."""
        self.reading.used.add((*self.path, key))
        value = self.data.get(key, default)
        self._question(key).answer = value
        return value

    def get(self, key: str, default: T) -> T:
        """The key's value, or `default` if it is not written. Either is recorded."""
        value = self.peek(key, default)
        if value is not None:
            self.record[key] = value
        return value

    def optional(self, key: str, kind: TypeForm[T]) -> T | None:
        """The key's value if it is written. `kind` is the type that the schema gives it."""
        return cast("T | None", self.get(key, None))

    def required(self, key: str, kind: TypeForm[T], example: str = "...") -> T:
        """The value of a key that must be written. `example` is a value to show if it is not."""
        if key in self.data:
            self._question(key).is_required = True
            return cast("T", self.get(key, None))
        if self.is_broken(key):
            raise Stop
        raise self.stop(key, f"missing; add it, as in `{key}: {example}`")

    def file(self, key: str) -> NamedFile | None:
        """The file that the key names, if it is written. Raises Stop if it cannot be read.

        A copy goes to the output folder, and the resolved design names that copy.
        """
        name = self.peek(key)
        if name is None:
            return None
        try:
            file = self.reading.files.read(name)
        except Misread as mistake:
            raise self.stop(key, str(mistake)) from None
        self.keep(key, file.data, suffix=file.suffix)
        return file

    def keep(self, key: str, data: bytes, *, suffix: str) -> None:
        """Store `data` in place of the file that `key` names, such as a photograph without its metadata.

        `suffix` is its extension, as in ".png". Reading the stored copy must keep the very same bytes again.
        """
        self.record[key] = self.reading.files.keep(data, suffix)

    def one_of(self, keys: Sequence[str], what: str) -> str:
        """The single key of `keys` that is written. `what` names the choice in messages, such as "kind"."""
        given = [key for key in self.data if key in keys]
        if len(given) > 1:
            raise self.stop(given[1], f"{given[0]} is given too; keep one {what}")
        if given:
            return given[0]
        if any(self.is_broken(key) for key in keys):
            raise Stop
        raise self.stop("", f"missing its {what}; add one of {', '.join(keys)}")

    def child(self, key: str) -> Section:
        """The mapping under `key`, which is empty if no mapping is written there."""
        data = self.peek(key)
        if not isinstance(data, dict):
            data = {}
        inner = Section(self.reading, (*self.path, key), data)
        self.record[key] = inner.record
        return inner

    def with_only(self, keys: Iterable[str]) -> Section:
        """A copy with just these keys. Reading it adds nothing to the record, the used keys or the questions."""
        reading = replace(self.reading, used=set(), idle={}, questions={})
        return Section(reading, self.path, {key: self.data[key] for key in keys if key in self.data})

    def children(self, key: str) -> list[Section]:
        """The mappings listed under `key`."""
        items = []
        for index, data in enumerate(self.peek(key, [])):
            items.append(Section(self.reading, (*self.path, key, index), data))
        if items:
            self.record[key] = [item.record for item in items]
        return items

    def one_or_list(self, key: str) -> list[Section]:
        """The mappings under a key that takes one, or a list of them. Empty if none is written."""
        if isinstance(self.data.get(key), dict):
            return [self.child(key)]
        return self.children(key)

    def fail(self, key: str, message: str) -> None:
        """Report a mistake, and carry on."""
        self.reading.document.report(path_to(self.path, key), message)

    def fail_as_misfit(self, key: str, message: str) -> None:
        """Report a key that is well written but does not fit the present shape, and carry on."""
        self.reading.document.report_misfit(path_to(self.path, key), message)

    def note(self, key: str, message: str) -> None:
        """Remark on a key that is no mistake, once however many parts share it."""
        note = self.reading.document.problem(path_to(self.path, key), f"note: {message}")
        if note not in self.reading.notes:
            self.reading.notes.append(note)

    def stop(self, key: str, message: str) -> Stop:
        """Report a mistake, and return the Stop for the caller to raise."""
        self.fail(key, message)
        return Stop()

    def finish(self, reason: str) -> None:
        """Say why any key that was not read has no effect, as in "for a polygon"."""
        for key in self.data:
            self.reading.idle.setdefault((*self.path, key), reason)

    def count_all_as_used(self) -> None:
        """Count every key as used, when a mistake elsewhere hides whether it would be."""
        for key in self.data:
            self.reading.used.add((*self.path, key))

    @contextmanager
    def region_errors_under(self, key: str) -> Iterator[None]:
        """Report a RegionError as a mistake in `key`."""
        try:
            yield
        except RegionError as error:
            raise self.stop(key, str(error)) from None

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Carry on with the rest of the design if this section has to stop."""
        try:
            yield
        except Stop:
            self.count_all_as_used()
