"""What only a real process shows: pipes, signals, terminals, locales and workers."""

import contextlib
import os
import select
import signal
import subprocess
import sys
import time

import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX pipes and signals")

PATIENCE = 60  # Seconds after which a process is taken to hang.
PROSE = "".join(f"Zorb{number} can't see the {number} dogs.\n" for number in range(30_000))


@pytest.fixture
def start(tmp_path):
    with contextlib.ExitStack() as stack:

        def start(*arguments, **options):
            pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
            process = subprocess.Popen(
                [sys.executable, "-m", "hmmtag", "tag", *arguments],
                **(pipes | options),
                cwd=tmp_path,
                start_new_session=True,
            )
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        yield start


def ask(process, question, ending):
    process.stdin.write(question.encode())
    process.stdin.flush()
    answer = b""
    while not answer.endswith(ending.encode()):
        assert select.select([process.stdout], [], [], PATIENCE)[0], answer
        more = os.read(process.stdout.fileno(), 4096)
        assert more, process.stderr.read()
        answer += more
    return answer.decode()


@pytest.mark.parametrize(
    ("question", "ending", "arguments"),
    [
        ("She sleeps.\n", "./PUNCT\n", []),
        ("She sleeps\n", "sleeps/VERB\n", ["--jobs", "2"]),
        ("She sleeps .\n", "./PUNCT\n", ["--from", "tokens"]),
        ("She\nsleeps\n\n", "sleeps\tVERB\n\n", []),
        ("She\nsleeps\n.\n", ".\tPUNCT\n", []),
        ('{"tokens": ["She"]}\n', '["PRON"]}\n', []),
        ("1\tShe" + "\t_" * 8 + "\n\n", "PRON" + "\t_" * 6 + "\n\n", []),
    ],
)
def test_a_program_that_writes_a_sentence_and_waits_gets_its_tags(
    start, question, ending, arguments
):
    process = start(*arguments)
    assert ask(process, question, ending) == ask(process, question, ending)
    assert process.communicate(timeout=PATIENCE) == (b"", b"")


@pytest.mark.parametrize(
    "content", [PROSE, PROSE.replace("\n", "\n\n").replace(" ", "\n")], ids=["text", "words"]
)
def test_jobs_give_the_same_output(cli, tmp_path, content):
    (tmp_path / "input").write_text(content)
    expected = cli("tag", "input", "--to", "conllu").stdout
    assert "# sent_id = 30000\n" in expected
    assert cli("tag", "--to", "conllu", "--jobs", 3, stdin=content).stdout == expected


@pytest.mark.parametrize("jobs", [1, 2])
def test_bad_input_half_way_names_the_first_fault_and_leaves_the_output(cli, tmp_path, jobs):
    good = b"a\tDET\n\n" * 50_000
    (tmp_path / "input").write_bytes(good + b"cat\n\n" + good + b"\0")
    (tmp_path / "out").write_text("old")
    done = cli("tag", "input", "-o", "out", "--jobs", jobs, status=1)
    assert done.stderr.startswith("error: input:100001: expected")
    assert done.stderr.count("\n") == 1
    assert (tmp_path / "out").read_text() == "old"


@pytest.mark.parametrize("jobs", ["1", "2"])
@pytest.mark.parametrize("name", ["SIGINT", "SIGHUP"])
def test_ctrl_c_or_a_hang_up_leaves_the_output_as_it_was(start, tmp_path, jobs, name):
    number = getattr(signal, name)
    (tmp_path / "out").write_text("old")
    # A shell makes background jobs ignore Ctrl-C, and children inherit that.
    process = start(
        *("-o", "out", "--jobs", jobs),
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    )
    process.stdin.write(PROSE.encode())  # Returns only once most of it has been read.
    process.stdin.flush()
    os.killpg(process.pid, number)
    assert process.wait(PATIENCE) == 128 + number
    assert process.stderr.read().strip() == b""
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_hang_up_under_nohup_is_ignored(start):
    process = start(preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN))
    ask(process, "She sleeps.\n", "\n")
    process.send_signal(signal.SIGHUP)
    assert process.communicate(b"We left.\n", PATIENCE)[0].startswith(b"We/")


def test_workers_end_when_the_main_process_is_killed(start):
    process = start("--jobs", "2", stdout=subprocess.DEVNULL)
    process.stdin.write(PROSE.encode())
    process.stdin.flush()
    process.kill()
    # Standard error stays open for as long as any worker lives.
    assert select.select([process.stderr], [], [], PATIENCE)[0]
    assert process.stderr.read() == b""


@pytest.mark.skipif(sys.platform != "linux", reason="finds the workers in /proc")
def test_the_death_of_a_worker_is_an_error_and_not_a_gap(start):
    process = start("--jobs", "2", "--from", "tokens", "--sentence-end", "line")
    # Workers start once the language of the first 30 sentences has been checked.
    for _ in range(31):
        ask(process, "She sleeps\n", "\n")
    for pid in filter(str.isdecimal, os.listdir("/proc")):
        with contextlib.suppress(ProcessLookupError):
            if int(pid) != process.pid and os.getpgid(int(pid)) == process.pid:
                os.kill(int(pid), signal.SIGKILL)
    _, errors = process.communicate(b"She sleeps\n", PATIENCE)
    assert process.returncode == 1
    assert errors.startswith(b"error: a worker process died")


def test_a_full_disk_leaves_the_output_as_it_was(start, tmp_path):
    import resource

    (tmp_path / "out").write_text("old")
    limit = (resource.RLIMIT_FSIZE, (100_000, 100_000))
    process = start("-o", "out", preexec_fn=lambda: resource.setrlimit(*limit))
    _, errors = process.communicate(PROSE.encode(), PATIENCE)
    assert process.returncode == 1
    assert errors.startswith(b"error: out: cannot write")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_closed_pipe_ends_the_run_quietly(start, tmp_path, jobs):
    (tmp_path / "input").write_text(PROSE)
    process = start("input", "--jobs", jobs)
    assert process.stdout.readline().startswith(b"Zorb0/")
    process.stdout.close()
    process.wait(PATIENCE)
    assert process.stderr.read() == b""


def test_output_is_utf8_whatever_the_locale(cli):
    env = {
        "LC_ALL": "C",
        "PYTHONUTF8": "0",
        "PYTHONCOERCECLOCALE": "0",
        "PYTHONIOENCODING": "ascii",
    }
    assert cli("tag", "--text", "a café", env=env).stdout == "a/DET café/NOUN\n"


def test_tags_are_coloured_on_a_terminal(start):
    ours, terminal = os.openpty()
    process = start(
        "--text", "I", stdout=terminal, env=os.environ | {"TERM": "xterm", "NO_COLOR": ""}
    )
    assert process.wait(PATIENCE) == 0
    assert os.read(ours, 100) == b"I\x1b[36m/PRON\x1b[0m\r\n"
    os.close(ours)
    os.close(terminal)


@pytest.mark.parametrize("arguments", [[], ["-"]])
def test_a_person_at_a_terminal_is_told_to_type(start, arguments):
    ours, terminal = os.openpty()
    process = start(*arguments, stdin=terminal)
    assert select.select([process.stderr], [], [], PATIENCE)[0]
    assert b"Waiting for input" in process.stderr.readline()
    os.write(ours, b"She sleeps.\n\x04")  # Ctrl-D
    assert process.communicate(timeout=PATIENCE)[0] == b"She/PRON sleeps/VERB ./PUNCT\n"
    os.close(ours)
    os.close(terminal)


@pytest.mark.parametrize("arguments", [["--text", "Go."], ["go.txt"]])
def test_there_is_no_hint_when_the_terminal_is_not_read(start, tmp_path, arguments):
    (tmp_path / "go.txt").write_text("Go.")
    ours, terminal = os.openpty()
    process = start(*arguments, stdin=terminal)
    assert process.communicate(timeout=PATIENCE) == (b"Go/VERB ./PUNCT\n", b"")
    os.close(ours)
    os.close(terminal)


def test_long_work_shows_a_bar_on_a_terminal(start):
    ours, terminal = os.openpty()
    process = start("-o", "out", stderr=terminal, env=os.environ | {"TERM": "xterm"})
    shown = b""
    deadline = time.monotonic() + PATIENCE
    while b"Tagging <stdin>" not in shown and time.monotonic() < deadline:
        process.stdin.write(b"It is so.\n")
        process.stdin.flush()
        if select.select([ours], [], [], 0.1)[0]:
            shown += os.read(ours, 4096)
    assert b"Tagging <stdin>" in shown
    os.close(ours)
    os.close(terminal)
