"""Long series of whole numbers as short text: differences, byte planes, zlib, base64."""

import base64
import zlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import FieldError

MOST_FRAMES = 1_000_000
Wholes = NDArray[np.int64]


def pack(values: Any) -> str:
    steps = np.diff(values, prepend=0).astype(np.int64)
    # With the sign in the lowest bit, the upper bytes of small steps are all zero.
    folded = ((steps << 1) ^ (steps >> 63)).astype("<u8")
    return base64.b64encode(
        zlib.compress(folded.view(np.uint8).reshape(-1, 8).T.tobytes())
    ).decode()


def unpack(text: str, field: str) -> Wholes:
    if not text:
        return np.zeros(0, dtype=np.int64)
    inflater = zlib.decompressobj()
    try:
        data = inflater.decompress(base64.b64decode(text, validate=True), 8 * MOST_FRAMES + 1)
    except (ValueError, zlib.error):
        data = b""
    if not inflater.eof or len(data) % 8:
        raise FieldError(field, "These packed measurements are damaged.")
    folded = np.frombuffer(data, np.uint8).reshape(8, -1).T.copy().view("<i8").ravel()
    return np.cumsum((folded >> 1) ^ -(folded & 1), dtype=np.int64)
