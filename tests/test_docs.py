"""The docs' examples run, their generated page is current, and files of schema 1 still open."""

import ast
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT, cli

from qcc.cli import reference

RECIPES = (ROOT / "docs" / "recipes.md").read_text().split("\n## ")[1:]
STORED = Path(__file__).parent / "stored"


def run_blocks(text, folder):
    shutil.copytree(ROOT / "samples", folder / "samples")
    env = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for language, code in re.findall(r"```(python|sh)\n(.*?)```", text, re.DOTALL):
        command = [sys.executable, "-c", code] if language == "python" else ["bash", "-eo", "pipefail", "-c", code]
        yield subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True)


@pytest.mark.parametrize("recipe", RECIPES, ids=lambda recipe: recipe.splitlines()[0])
def test_a_recipe_runs(tmp_path, recipe):
    runs = list(run_blocks(recipe, tmp_path))
    assert runs
    assert [run.stderr for run in runs if run.returncode] == []


def test_the_readme_shows_what_its_example_prints(tmp_path):
    command, shown = re.search(r"```console\n\$ (.*?)\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL).groups()
    (run,) = run_blocks(f"```sh\n{command}\n```", tmp_path)
    assert run.stderr == shown


def test_the_readme_leads_from_a_circuit_to_counts(tmp_path):
    (run,) = run_blocks(re.search(r"```python\n.*?```", (ROOT / "README.md").read_text(), re.DOTALL)[0], tmp_path)
    counts = ast.literal_eval(run.stdout)
    assert (set(counts), run.stderr) == ({"00", "11"}, "")
    assert abs(counts["11"] - 194) < 70


def test_the_command_reference_is_current():
    assert (ROOT / "docs" / "commands.md").read_text() == reference.page(), "run make docs"


def test_a_stored_file_and_report_of_schema_1_open():
    report = cli("count", STORED / "schema1.qasm", "--json", "--baseline", STORED / "schema1.json")
    assert (report.returncode, report.stdout) == (0, (STORED / "schema1.json").read_text())
    assert cli("verify", STORED / "source.qasm", STORED / "schema1.qasm", "--shots", 2).returncode == 0
