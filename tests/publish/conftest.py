import os
from pathlib import Path

import pytest

from fdp.cli import main


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """The whole site: the one in FDP_BOOK, which .ci/run builds from the wheel, or a new one."""
    folder = Path(os.environ.get("FDP_BOOK") or tmp_path_factory.mktemp("site"))
    if not (folder / "book.html").exists():
        assert main(["appendix", "--book", str(folder)]) == 0
    return folder.resolve()
