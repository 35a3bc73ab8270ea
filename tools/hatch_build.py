"""Put the notebooks and the manual into the wheel. An editable install reads them in place."""

from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class AddNotebooksAndManual(BuildHookInterface):
    def initialize(self, version: str, build_data: dict) -> None:
        if version == "editable":
            return
        for folder, pattern in ("notebooks", "*.ipynb"), ("docs", "[!.]*.*"):
            for path in Path(self.root, folder).glob(pattern):
                build_data["force_include"][str(path)] = f"fdp_book/_{folder}/{path.name}"
