"""A full disk, imitated."""

from contextlib import contextmanager

import pytest


@contextmanager
def file_size_limit(size):
    """Within the block no file grows past `size` bytes, in this process or those that it starts."""
    resource = pytest.importorskip("resource")
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
