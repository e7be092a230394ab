"""Installed outside the checkout. Dependencies are borrowed from this environment, so no network is needed."""

import re
import shutil
import subprocess
import sys
import sysconfig
import venv

import pytest

from tests.cases import ROOT
from tests.command import Server, fetch


def run(*command, **options):
    return subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True, **options).stdout


@pytest.mark.parametrize("source", ["wheel", "git"])
@pytest.mark.thorough
def test_serves_from_an_install_that_adds_only_seirqc(tmp_path, source):
    copy = tmp_path / "source"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "__pycache__", "dist"))
    if source == "wheel":
        run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path / "dist", copy)
        (requirement,) = (tmp_path / "dist").glob("*.whl")
    else:
        identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
        for arguments in (["init"], ["add", "."], [*identity, "commit", "-m", "test"]):
            run("git", *arguments, cwd=copy)
        requirement = f"git+{copy.as_uri()}"
    venv.create(tmp_path / "env", symlinks=True)
    (packages,) = (tmp_path / "env").glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    python = tmp_path / "env" / "bin" / "python"
    run(
        python,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-index",
        "--no-build-isolation",
        "--ignore-installed",
        requirement,
        cwd=tmp_path,
    )
    shutil.rmtree(copy)

    assert {path.name for path in packages.iterdir() if path.suffix not in (".pth", ".dist-info")} == {"seirqc"}
    assert run(python, "-c", "import seirqc.wsgi, layouts; print(layouts.__file__)", cwd=tmp_path).startswith(
        str(packages)
    )
    assert "manaus-1" in run(python.with_name("seirqc"), "presets", cwd=tmp_path)
    with Server(f"{python.with_name('seirqc')} serve --port $PORT", cwd=tmp_path) as server:
        files = re.findall(r'(?:src|href)="/([^"]+)"', fetch(server.url).read().decode())
        assert any("session.js" in name for name in files)
        assert all(fetch(server.url + name).status == 200 for name in files)
