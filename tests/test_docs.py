import re
import shlex

from serving import ROOT

from prokop.data.reader.guesses.options import OPTIONS

REFERENCE = (ROOT / "docs/reference.md").read_text("utf-8")


def test_the_examples_run(prokop):
    found = {}
    exec(re.search(r"```python\n(.*?)```", REFERENCE, re.DOTALL)[1], found)
    assert found["peaks"][0] > found["peaks"][2]
    assert found["latest"][0] > 1
    assert '"value": 0' in prokop(*shlex.split(re.search(r"```sh\nprokop (.*)", REFERENCE)[1])).out


def test_every_setting_and_reader_flag_is_documented():
    settings = set(re.findall(r"PROKOP_[A-Z_]+", (ROOT / "settings.py").read_text("utf-8")))
    assert settings <= set(
        re.findall(r"PROKOP_[A-Z_]+", (ROOT / "docs/hosting.md").read_text("utf-8"))
    )
    files = (ROOT / "docs/files.md").read_text("utf-8")
    assert [key for key in OPTIONS if f"--{key.replace('_', '-')}" not in files] == []


def test_links_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for target in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page.name, target)
