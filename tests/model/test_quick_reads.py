import io
import zipfile
from pathlib import Path

import pytest

import hmmtag
from hmmtag.errors import HmmtagError
from hmmtag.model import archive, storage


@pytest.mark.parametrize(
    ("read", "member"),
    [(storage.load_word_counts, "entries"), (storage.load_dictionary, "/cells")],
)
def test_a_quick_read_notices_a_member_that_does_not_match_its_checksum(read, member, tmp_path):
    data = bytearray((Path(hmmtag.__file__).parent / "pretrained" / "it.hmm").read_bytes())
    name = next(name for name in archive.unpack(bytes(data)) if name.endswith(member))
    # In a zip's directory, a member's checksum stands 30 bytes before its name.
    directory = zipfile.ZipFile(io.BytesIO(data)).start_dir
    data[data.index(f"{name}.npy".encode(), directory) - 30] ^= 1
    path = tmp_path / "damaged.hmm"
    path.write_bytes(data)
    with pytest.raises(HmmtagError, match="wrong checksum"):
        read(str(path))
