"""A semester's data, frozen as JSON. Equal data share one snapshot."""

import hashlib
import json
from datetime import timedelta
from typing import Any, cast
from weakref import WeakKeyDictionary

from django.utils import timezone

from timetable.domain.university import University
from timetable.web.models import Semester, Snapshot
from timetable.web.store.cache import Cache
from timetable.web.store.codec import decode_university, encode
from timetable.web.store.reading import Data, current_data

FORMAT = 1
# A snapshot is taken a moment before the run or version that will hold it is made.
_GRACE = timedelta(minutes=10)

_frozen: Cache[Data] = Cache(6)
_digests: WeakKeyDictionary[Data, str] = WeakKeyDictionary()


def take_snapshot(semester: Semester) -> Snapshot:
    """A new one clears away those that no version or run rests on any more."""
    data = current_data(semester)
    stored: Any = Snapshot.objects.defer("data")
    text = ""
    if data not in _digests:
        text = _as_json(data)
        _digests[data] = hashlib.sha256(text.encode()).hexdigest()
    now = timezone.now()
    snapshot, created = stored.update_or_create(
        semester=semester,
        digest=_digests[data],
        defaults={"taken": now},
        create_defaults={"taken": now, "data": lambda: text or _as_json(data)},
    )
    if created:
        stored.filter(semester=semester, versions=None, runs=None, taken__lt=now - _GRACE).delete()
    _frozen.put(snapshot.digest, data)
    return cast(Snapshot, snapshot)


def snapshot_university(snapshot_id: int) -> University:
    """It costs one small query once this process has read the snapshot."""
    return snapshot_data(snapshot_id).university


def snapshot_data(snapshot_id: int) -> Data:
    row = Snapshot.objects.filter(pk=snapshot_id)
    return _frozen.get(
        row.values_list("digest", flat=True).get(),
        lambda: _from_json(row.values_list("data", flat=True).get()),
    )


def _as_json(data: Data) -> str:
    content = {"format": FORMAT, "university": encode(data.university), "names": data.names}
    return json.dumps(content, ensure_ascii=False, separators=(",", ":"))


def _from_json(text: str) -> Data:
    content = json.loads(text)
    names = {
        kind: {int(pk): name for pk, name in named.items()}
        for kind, named in content["names"].items()
    }
    return Data(decode_university(content["university"]), names)
