import hashlib
import os
import signal
import subprocess
import time
from html.parser import HTMLParser

import pytest

import finrate
from tests.support import CASES, COOLER, FINRATE, HOT_BOND, LINED, REPORT_34, RUNS

HOSTILE = "<script>alert(1)</script> $\\frac{$ &amp;"
MAGIC = {"png": b"\x89PNG", "svg": b"<?xml", "pdf": b"%PDF"}


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.links += [value for name, value in attrs if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


@pytest.mark.campaign
@pytest.mark.parametrize(
    ("command", "shows"),
    [
        (
            ["rate", HOT_BOND],
            [
                "service limit",
                "equation 4.2",
                "release_temperature: 207 F",
                " 2 in",
                "ASME",
            ],
        ),
        (["rate", COOLER], ["Gnielinski", "ESDU 86022", "Margin in area"]),
        (
            ["wilson", RUNS, "--case", REPORT_34 / "tubes/bimetal-0.03.yaml"],
            ["curvature", "93,7090", "Intercept"],
        ),
        (["bond", REPORT_34 / "water-warm.yaml"], ["young", "network", "equation 7"]),
    ],
)
def test_a_sheet_is_whole_and_stands_alone(cli, tmp_path, command, shows):
    assert cli(*command, "--report", tmp_path / "s.html").status == 0
    page = Page(tmp_path / "s.html")
    checksum = hashlib.sha256(command[1].read_bytes()).hexdigest()
    assert [
        each
        for each in (*shows, checksum, finrate.__version__, "Wolverine")
        if each not in page.text
    ] == []
    assert "svg" in page.tags
    assert all(link.startswith("data:") for link in page.links)


def test_users_text_is_escaped_on_sheets_and_plots(cli, write, tmp_path):
    case = write("c.yaml", LINED.read_text() + f"# {HOSTILE}\n")
    runs = write(
        "r.csv", "\n".join(f"{line},{HOSTILE}" for line in RUNS.read_text().splitlines()[1:])
    )
    sheet = tmp_path / "s.html"
    for command in ["rate", case, f"--set=title={HOSTILE}"], ["wilson", runs, "--group", HOSTILE]:
        assert cli(*command, "--report", sheet).status == 0
        assert "script" not in Page(sheet).tags
        assert HOSTILE in Page(sheet).text


@pytest.mark.campaign
@pytest.mark.parametrize(
    ("command", "kind"),
    [
        (["wilson", RUNS, "--exponent=fit", "--exclude=93"], "pdf"),
        (["bond", REPORT_34 / "water-cold.yaml"], "svg"),
        (["bond", REPORT_34 / "printed-steam-25.yaml"], "png"),
        (["field", CASES / "data-book/example.yaml"], "png"),
        (["field", CASES / "tubes/wrapped-fins.yaml", f"--set=title={HOSTILE}"], "svg"),
        (["sweep", LINED, "--vary=liner.material=copper,titanium"], "png"),
        (
            ["sweep", LINED, "--vary=fins.material=copper,steel", "--vary=fins.height=0.2:0.6:9"],
            "png",
        ),
        (
            [
                "sweep",
                LINED,
                "--vary=fins.thickness=0.01:0.15:12",
                "--vary=fins.height=0.2:0.6:9",
                "--maximize=heat",
            ],
            "png",
        ),
    ],
)
def test_plots(cli, tmp_path, command, kind):
    assert cli(*command, "--plot", tmp_path / f"p.{kind}").status == 0
    assert (tmp_path / f"p.{kind}").read_bytes().startswith(MAGIC[kind])


def test_no_output_overwrites_an_input(cli, write, tmp_path):
    case = write("c.yaml", LINED.read_text())
    (tmp_path / "link.html").symlink_to(case)
    os.link(case, tmp_path / "hard.csv")
    for command in (
        ["rate", case, "--report", tmp_path / "link.html"],
        ["field", case, "--nodes", tmp_path / "hard.csv"],
    ):
        assert "one of the inputs" in cli(*command).err
    assert cli("rate", case, "--report", case).status == 2
    assert case.read_text() == LINED.read_text()


def test_a_failed_write_leaves_the_old_file(cli, write, tmp_path, monkeypatch):
    sheet = write("s.html", "old")
    assert cli("rate", LINED, "missing.yaml", "--report", sheet).status == 1

    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "replace", full)
    assert "No space left" in cli("rate", LINED, "--report", sheet).err
    assert (os.listdir(tmp_path), sheet.read_text()) == (["s.html"], "old")


def test_an_interrupted_sweep_leaves_the_old_file(write, tmp_path):
    output = write("grid.csv", "old")
    command = [FINRATE, "sweep", LINED, "--vary=fins.height=0.3:0.6:50000000", "--output", output]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not any(p.stat().st_size for p in tmp_path.glob(".*")):
            time.sleep(0.02)
        process.send_signal(signal.SIGINT)
        assert b"Traceback" not in process.stderr.read()
    assert (process.returncode, os.listdir(tmp_path), output.read_text()) == (
        130,
        ["grid.csv"],
        "old",
    )


@pytest.mark.campaign
def test_a_plot_whatever_the_backend(tmp_path):
    environment = os.environ | {"MPLBACKEND": "module://matplotlib_inline.backend_inline"}
    for backend in (environment, environment | {"MPLBACKEND": "nonsense"}):
        command = [FINRATE, "wilson", RUNS, "--plot", tmp_path / "fit.png"]
        assert subprocess.run(command, env=backend, capture_output=True).returncode == 0
    assert (tmp_path / "fit.png").read_bytes().startswith(b"\x89PNG")
