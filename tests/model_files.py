"""Damaging a model file in a way that its checksum does not give away."""

import hashlib
import io
import json
import zipfile

import numpy as np


def rewritten(data, change):
    """Change a model's members, and give the file a true checksum again."""
    members = dict(np.load(io.BytesIO(data)))
    members["header"] = json.loads(members["header"].tobytes())
    change(members)
    members["header"] = np.frombuffer(json.dumps(members["header"]).encode(), np.uint8)
    buffer = io.BytesIO()
    np.savez(buffer, **members)
    with zipfile.ZipFile(buffer, "a") as archive:
        archive.comment = bytes(64)
    body = buffer.getvalue()[:-64]
    return body + hashlib.sha256(body).hexdigest().encode()
