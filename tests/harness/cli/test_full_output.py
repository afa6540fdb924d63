"""A standard output that takes nothing gets one message, whatever the command."""

import errno
import os
from pathlib import Path

import pytest


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_device_is_refused_before_any_work(spawn):
    with Path("/dev/full").open("w") as full:
        command = spawn("-m", "harness", "process=iid", "procedure=nbm", "output=out", stdout=full)
    (message,) = command.communicate()[1].splitlines()
    assert command.returncode == 1 and os.strerror(errno.ENOSPC) in message
    assert not Path("out").exists()


def test_a_file_that_fills_up_gets_a_message(spawn):
    resource = pytest.importorskip("resource")

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (5, 5))

    with Path("small.txt").open("w") as small:
        command = spawn("-B", "-m", "harness", "--version", stdout=small, preexec_fn=limit)
    (message,) = command.communicate()[1].splitlines()
    assert command.returncode == 1 and os.strerror(errno.EFBIG) in message


def test_a_reader_that_has_left_is_no_cause_for_a_message(spawn):
    reader, writer = os.pipe()
    os.close(reader)
    command = spawn("-m", "harness", "--version", stdout=writer)
    os.close(writer)
    assert (command.communicate()[1], command.returncode) == ("", 1)
