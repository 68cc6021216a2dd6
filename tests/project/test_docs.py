import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCKS = {
    f"{page.name}-{number}": code
    for page in PAGES
    for number, code in enumerate(re.findall(r"^```python\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE))
}


@pytest.mark.parametrize("block", BLOCKS)
def test_a_code_block_runs(block, tmp_path):
    (tmp_path / "test_block.py").write_text(BLOCKS[block])
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    runner = ["-m", "pytest", "--softgl-update"] if "def test_" in BLOCKS[block] else []
    done = subprocess.run([sys.executable, *runner, "test_block.py"], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text())
    assert [link for link in links if not (page.parent / link).exists()] == []
