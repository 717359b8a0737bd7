import itertools
import platform
import shutil
import subprocess
from pathlib import Path

import network_reference as reference
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hmmtag.model.network.forward import Forward, kernels
from hmmtag.model.network.inputs import HashedWords
from hmmtag.tokens.keys import KeyIndex

WORDS = reference.LISTED + reference.UNLISTED
HERE = Path(__file__).parent
HEADERS = HERE.parent.parent / "src" / "hmmtag" / "model" / "network"


def network_of(seed, size=5, extreme=False):
    return reference.random_network(seed, {"tags": [f"T{n:02}" for n in range(size)]}, extreme)


@pytest.mark.parametrize("kernel", kernels())
@settings(max_examples=60)
@given(
    st.integers(0, 10**6),
    st.integers(1, 60),
    st.booleans(),
    st.integers(0, 8),
    st.lists(st.lists(st.sampled_from(WORDS), min_size=1, max_size=7), min_size=1, max_size=4),
)
def test_the_compiled_network_equals_the_plain_one(kernel, seed, size, extreme, ready, sentences):
    network = network_of(seed, size, extreme)
    found = Forward(network, ready, kernel).logits(HashedWords(sentences), network, np.arange(size))
    expected = np.concatenate([reference.logits(network, words) for words in sentences], axis=1)
    assert np.array_equal(found, expected)


def test_a_very_long_sentence_is_read_in_windows_wherever_it_stands():
    network, outputs = network_of(1), np.arange(5)
    words = list(itertools.islice(itertools.cycle(["the", "dog", "c", "a", "b"]), 4100))
    forward = Forward(network, 3)
    found = forward.logits(HashedWords([["a", "b"], words]), network, outputs)[:, 2:]
    windows = forward.logits(HashedWords([words[:4096], words[4096:]]), network, outputs)
    assert np.array_equal(found, windows)


def test_a_word_is_found_as_written_before_it_is_found_in_lower_case():
    listed = KeyIndex(network_of(0).word_keys)
    plain, headline = ["the", "B", "Dog", "cafe\u0301", "cats"], ["The", "B", "DOG"]
    assert HashedWords([plain, headline]).rows(listed).tolist() == [3, 2, 4, 5, -1, 3, 1, 4]


def compare_kernels(folder, compiler, *runner):
    program = folder / "compare"
    command = [*compiler, "-O2", "-Wall", "-Werror", f"-I{HEADERS}", HERE / "compare_kernels.c"]
    subprocess.run([*command, "-o", program], check=True)
    return subprocess.check_output([*runner, program], text=True).split()


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_this_processors_kernels_equal_the_plain_one_loop_by_loop(tmp_path):
    assert compare_kernels(tmp_path, ["cc"]) == kernels()


def test_the_neon_kernels_equal_the_plain_one(tmp_path):
    if platform.machine() in ("aarch64", "arm64"):
        assert compare_kernels(tmp_path, ["cc"])[-2:] == ["neon", "plain"]
    elif shutil.which("aarch64-linux-gnu-gcc") and shutil.which("qemu-aarch64"):
        found = compare_kernels(tmp_path, ["aarch64-linux-gnu-gcc", "-static"], "qemu-aarch64")
        assert found == ["neon-dot", "neon", "plain"]
    else:
        pytest.skip("needs Debian's gcc-aarch64-linux-gnu, libc6-dev-arm64-cross and qemu-user")
