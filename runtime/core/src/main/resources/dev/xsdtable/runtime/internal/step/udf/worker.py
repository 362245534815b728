"""Runs a user's function for the loader: python worker.py FILE FUNCTION.

A list of strings travels as a count, then each string as a length and UTF-8;
numbers are four bytes, big-endian. The loader sends a batch as one list. Each
answer is a status byte and a list: the rows as JSON, or one error. The first
answer says whether the function could be loaded.
"""

import base64
import datetime
import decimal
import importlib.machinery
import importlib.util
import json
import math
import os
import signal
import struct
import sys
import traceback
from typing import Any, BinaryIO, Callable, List, Optional

OK = b"\x00"
FAILED = b"\x01"
NUMBER = struct.Struct(">i")


def receive(source: BinaryIO) -> Optional[List[str]]:
    """Returns the next batch, or None once the loader has gone."""
    head = source.read(NUMBER.size)
    if not head:
        return None
    batch = []
    for _ in range(NUMBER.unpack(head)[0]):
        length = NUMBER.unpack(source.read(NUMBER.size))[0]
        batch.append(source.read(length).decode("utf-8"))
    return batch


def send(sink: BinaryIO, status: bytes, texts: List[bytes]) -> None:
    """Answers at once, so that a crash is laid to the right record."""
    parts = [status, NUMBER.pack(len(texts))]
    for text in texts:
        parts += [NUMBER.pack(len(text)), text]
    sink.write(b"".join(parts))
    sink.flush()


def send_error(sink: BinaryIO, error: BaseException) -> None:
    trace = error.__traceback__
    while trace and (
        trace.tb_frame.f_code.co_filename == __file__
        or trace.tb_frame.f_code.co_filename.startswith("<frozen")
    ):
        trace = trace.tb_next
    lines = traceback.format_exception(type(error), error, trace)
    send(sink, FAILED, ["".join(lines).strip().encode("utf-8", "replace")])


def plain(value: Any) -> Any:
    """Spells what JSON lacks as BigQuery reads it."""
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return json.dumps(value)
    if isinstance(value, decimal.Decimal):
        return format(value, "f")
    if isinstance(value, (datetime.date, datetime.time)):
        return value.isoformat()
    if isinstance(value, (bytes, bytearray)):
        return base64.b64encode(value).decode("ascii")
    return value


def to_json(row: Any) -> bytes:
    if isinstance(row, str):
        return row.encode("utf-8")
    if not isinstance(row, dict):
        raise TypeError(
            "the function returned %s, and not a dict, a JSON string, "
            "a list of those, or None" % type(row).__name__
        )
    try:
        text = json.dumps(row, allow_nan=False)
    except (TypeError, ValueError):
        text = json.dumps(plain(row))
    return text.encode("ascii")


def to_rows(result: Any) -> List[bytes]:
    rows = result if isinstance(result, (list, tuple)) else [result]
    return [to_json(row) for row in rows if row is not None]


def load(path: str, name: str) -> Callable[[str], Any]:
    sys.path[0] = os.path.dirname(os.path.abspath(path))
    loader = importlib.machinery.SourceFileLoader("xsdtable_udf", path)
    spec = importlib.machinery.ModuleSpec(loader.name, loader, origin=path)
    module = importlib.util.module_from_spec(spec)
    module.__file__ = path
    sys.modules[loader.name] = module
    loader.exec_module(module)
    function: Optional[Callable[[str], Any]] = getattr(module, name, None)
    if not callable(function):
        raise LookupError("the file defines no function named %s" % name)
    return function


def main(path: str, name: str) -> None:
    # Keep the pipes to ourselves: whatever the function prints goes to
    # standard error, and whatever it reads is empty.
    source = os.fdopen(os.dup(0), "rb")
    sink = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    # A signal to the whole process group must not look like a bad record.
    # The loader stops cleanly, and then closes the pipe.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    try:
        function = load(path, name)
    except BaseException as error:
        send_error(sink, error)
        return
    send(sink, OK, [])
    for batch in iter(lambda: receive(source), None):
        for text in batch:
            try:
                rows = to_rows(function(text))
            except BaseException as error:
                send_error(sink, error)
            else:
                send(sink, OK, rows)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])
