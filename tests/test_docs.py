import os
import re
import shutil
import subprocess
import sys

import pytest

from finrate.inputs.document.keys import KEYS
from finrate.reports.rating.fields import RATE_FIELDS
from tests.pages.reference import text_pages
from tests.pages.validation import validation_page
from tests.support import CASES, FINRATE, ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
# The README's first block installs the project and runs these very tests.
EXAMPLES = [
    pytest.param(language, code, id=f"{page.stem}-{n}")
    for page in PAGES
    for n, (language, code) in enumerate(
        re.findall(r"```(sh|python)\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
    )
    if "make test" not in code
]


@pytest.mark.campaign
def test_generated_pages_are_fresh():
    pages = text_pages() | {"docs/validation.md": validation_page()}
    stale = [name for name, text in pages.items() if (ROOT / name).read_text("utf-8") != text]
    assert stale == [], "run: make docs validation"


@pytest.mark.campaign
@pytest.mark.parametrize(("language", "code"), EXAMPLES)
def test_examples_run(language, code, tmp_path):
    shutil.copytree(CASES, tmp_path / "cases")
    command = ["sh", "-e", "-c", code] if language == "sh" else [sys.executable, "-c", code]
    path = os.pathsep.join([os.path.dirname(FINRATE), os.environ["PATH"]])
    done = subprocess.run(
        command, cwd=tmp_path, env=os.environ | {"PATH": path}, capture_output=True
    )
    assert done.returncode == 0, done.stderr.decode()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]+)(?:#([^)]+))?\)", page.read_text("utf-8")):
        assert (page.parent / target).exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", (page.parent / target).read_text("utf-8"))
            assert anchor in [
                re.sub("[',]", "", each.lower()).replace(" ", "-") for each in headings
            ]


@pytest.mark.parametrize(
    ("column", "declared"), [(2, KEYS), (3, RATE_FIELDS)], ids=["keys", "fields"]
)
def test_the_data_sheet_page_names_only_what_exists(column, declared):
    lines = (ROOT / "docs/data-sheet.md").read_text("utf-8").splitlines()
    cells = [line.split("|")[column] for line in lines if line.startswith("|")]
    named = set(re.findall(r"`([^`]+)`", " ".join(cells)))
    assert named
    assert named - set(declared) == set()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_commands_can_be_typed_in_powershell_and_cmd(page):
    for block in re.findall(r"```sh\n(.*?)```", page.read_text("utf-8"), re.DOTALL):
        for line in re.findall(r"(?m)^finrate [^#\n]*", block):
            assert not line.endswith("\\") and "'" not in line, line
