"""Problems, plans, studies and uploads as compressed parts, named by the digest of their content.

They are immutable, so each is encoded once however many workspaces hold it, and decoded once too.
The content is the JSON of the file formats, which every later release reads.
"""

import hashlib
import json
import zlib
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any
from weakref import WeakValueDictionary

from ocsg.analysis.study import Study, Trial
from ocsg.files.json.instance import instance_from_data, instance_to_data
from ocsg.files.json.solution import plan_from_data, plan_to_data
from ocsg.files.json.trials import trials_to_data, with_trials
from ocsg.files.json.workspace import study_format
from ocsg.files.reading import Files
from ocsg.model.instance import Instance
from ocsg.model.solution import Solution

Digests = Sequence[str]  # Of the parts that make up one thing.

_TRIALS_PER_PART = 50  # Encoding holds the GIL, so no part should take long.
_FASTEST = 1


@dataclass(eq=False)
class Packed:
    thing: Any
    digests: tuple[str, ...]


class Known:
    """The things that have been packed or unpacked, for as long as their `Packed` is held."""

    def __init__(self) -> None:
        self.by_identity: WeakValueDictionary[int, Packed] = WeakValueDictionary()
        self.by_digests: WeakValueDictionary[tuple[str, ...], Packed] = WeakValueDictionary()

    def add(self, thing: Any, digests: Digests) -> Packed:
        packed = Packed(thing, tuple(digests))
        self.by_identity[id(thing)] = self.by_digests[packed.digests] = packed
        return packed


class Packer:
    """For one workspace. Parts that are not among `stored` are added to `new`."""

    def __init__(
        self, known: Known, stored: Container[str], new: dict[str, bytes], earlier: list[Packed]
    ) -> None:
        self._known, self._stored, self._new, self._earlier = known, stored, new, earlier
        self.held: list[Packed] = []

    def problem(self, instance: Instance) -> Digests:
        return self._once(instance, lambda: [self._json(instance_to_data(instance))])

    def plan(self, solution: Solution) -> Digests:
        problem = self.problem(solution.instance)
        return self._once(solution, lambda: [self._json(plan_to_data(solution)), *problem])

    def files(self, files: Files) -> Digests:
        def pack() -> Digests:
            return [self._json([name for name, _ in files]), *(self._part(c) for _, c in files)]

        return self._once(files, pack)

    def study(self, key: str, study: Any) -> Digests:
        """A study's runs follow it in parts of their own, so a running one only adds parts."""
        to_data = study_format(key).to_data
        if not isinstance(study, Study):
            return self._once(study, lambda: [self._json(to_data(study))])

        def pack() -> Digests:
            for earlier in self._earlier:
                if (added := _added_trials(earlier.thing, study)) and self._has(earlier):
                    return [*earlier.digests, *self._trials(added)]
            return [self._json(to_data(replace(study, trials=()))), *self._trials(study.trials)]

        return self._once(study, pack)

    def _trials(self, trials: Sequence[Trial]) -> Iterator[str]:
        for start in range(0, len(trials), _TRIALS_PER_PART):
            yield self._json(trials_to_data(trials[start : start + _TRIALS_PER_PART]))

    def _once(self, thing: Any, pack: Callable[[], Digests]) -> Digests:
        packed = self._known.by_identity.get(id(thing))
        if packed is None or not self._has(packed):
            packed = self._known.add(thing, pack())
        self.held.append(packed)
        return packed.digests

    def _has(self, packed: Packed) -> bool:
        return all(digest in self._stored or digest in self._new for digest in packed.digests)

    def _json(self, data: Any) -> str:
        return self._part(json.dumps(data, allow_nan=False, separators=(",", ":")).encode())

    def _part(self, content: bytes) -> str:
        digest = _digest(content)
        if digest not in self._stored:
            self._new[digest] = zlib.compress(content, _FASTEST)
        return digest


class Unpacker:
    """For one workspace. Plans are checked and scored afresh, as when a file is opened."""

    def __init__(self, known: Known, parts: Mapping[str, bytes]) -> None:
        self._known, self._parts = known, parts
        self.held: list[Packed] = []
        self.damaged: set[str] = set()

    def problem(self, digests: Digests) -> Instance:
        return self._once(digests, lambda: instance_from_data(self._json(digests[0]))[0])

    def plan(self, digests: Digests) -> Solution:
        problem = self.problem(digests[1:])
        return self._once(digests, lambda: plan_from_data(self._json(digests[0]), problem))

    def files(self, digests: Digests) -> Files:
        contents = map(self._content, digests[1:])
        return self._once(digests, lambda: list(zip(self._json(digests[0]), contents, strict=True)))

    def study(self, key: str, digests: Digests) -> Any:
        def unpack() -> Any:
            study = study_format(key).from_data(self._json(digests[0]))
            trials = [trial for digest in digests[1:] for trial in self._json(digest)]
            return with_trials(study, trials) if trials else study

        return self._once(digests, unpack)

    def _once(self, digests: Digests, unpack: Callable[[], Any]) -> Any:
        packed = self._known.by_digests.get(tuple(digests)) or self._known.add(unpack(), digests)
        self.held.append(packed)
        return packed.thing

    def _json(self, digest: str) -> Any:
        return json.loads(self._content(digest))

    def _content(self, digest: str) -> bytes:
        try:
            return zlib.decompress(self._parts[digest])  # It has a checksum of its own.
        except (KeyError, zlib.error):
            self.damaged.add(digest)
            raise


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


def _added_trials(earlier: Any, study: Study) -> list[Trial]:
    """Those that `study` has beyond `earlier`; none unless it differs in nothing else."""
    design = [field.name for field in fields(study) if field.name != "trials"]
    if type(earlier) is not type(study):
        return []
    if any(getattr(earlier, name) is not getattr(study, name) for name in design):
        return []
    old = set(earlier.trials)
    return [trial for trial in study.trials if trial not in old] if old <= {*study.trials} else []
