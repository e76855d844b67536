import os
import shutil
import subprocess
import sys
import zipfile
from urllib.request import urlopen

from serving import PROKOP, ROOT, running

PARTS = (
    "analysis",
    "api",
    "assets",
    "bulletin",
    "bundle",
    "commands",
    "components",
    "data",
    "models",
    "text",
)
# Files in __pycache__ come and go while other tests run.
CLUTTER = shutil.ignore_patterns(".*", "__pycache__", "build", "*.egg-info")


def test_the_wheel_holds_every_file_and_serves_outside_the_checkout(tmp_path):
    source = shutil.copytree(ROOT, tmp_path / "source", ignore=CLUTTER)
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, source]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
        packed = set(wheel.namelist())
    files = [f for part in PARTS for f in (source / part).rglob("*") if f.is_file()]
    assert {f"prokop/{f.relative_to(source).as_posix()}" for f in files} <= packed

    site = {"PYTHONPATH": str(tmp_path / "site")}
    where = [sys.executable, "-c", "import prokop; print(prokop.__file__)"]
    assert str(tmp_path) in subprocess.check_output(where, env=os.environ | site, text=True)
    forecast = [sys.executable, "-c", "import prokop; print(prokop.forecast().shape[1])"]
    outside = {"env": os.environ | site, "cwd": tmp_path, "stderr": subprocess.DEVNULL}
    assert subprocess.check_output(forecast, **outside).strip() == b"8"
    with running([*PROKOP, "serve", "--port", "{port}"], tmp_path, **site) as (address, _):
        assert b"Dhaka" in urlopen(f"{address}/assets/geo/districts.json").read()


def test_app_py_runs_from_a_checkout_of_any_name(tmp_path):
    copy = shutil.copytree(ROOT, tmp_path / "any-name", ignore=CLUTTER)
    script = "import app, prokop.models; print(prokop.models.__file__, app.server.name)"
    assert str(copy) in subprocess.check_output([sys.executable, "-c", script], cwd=copy, text=True)
