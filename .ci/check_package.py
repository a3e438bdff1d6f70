"""Install the wheel, the sdist or a git URL into a clean environment, and use it there."""

import os
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

SCRIPT = """
import importlib.resources, multiprocessing
import ciaxioms as ci

def tests_in_a_study():
    return int(ci.run_study("figure7", sizes=[3], degrees=[2], runs=1).runs["tests"].sum())

if __name__ == "__main__":
    multiprocessing.set_start_method("spawn")
    assert tests_in_a_study() == 18
    with multiprocessing.Pool(1) as pool:
        assert pool.apply(ci.count_models, ("pearl", 3)) == 8
    assert importlib.resources.files("ciaxioms").joinpath("py.typed").is_file()
    assert "<svg" in ci.explore(ci.random_network(4))
"""


def requirement(kind: str, folder: Path) -> str:
    if kind == "git":
        return f"git+{ROOT.as_uri()}"
    # With no flag, the wheel is built from the sdist, so a file that it lacks shows up too.
    command = [sys.executable, "-m", "build", "--outdir", folder / "dist", ROOT]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return str(next((folder / "dist").glob("*.whl" if kind == "wheel" else "*.tar.gz")))


def check(kind: str, folder: Path) -> None:
    environment, work = folder / "environment", folder / "work"
    venv.create(environment, with_pip=True)
    install = ["install", "--quiet", "--constraint", ROOT / "constraints.txt"]
    subprocess.run([environment / "bin/pip", *install, requirement(kind, folder)], check=True)
    subprocess.run(["chmod", "-R", "a-w", environment], check=True)
    # Root ignores permissions unless it gives that power up.
    obey = ["setpriv", "--bounding-set=-dac_override"] * (
        os.geteuid() == 0 and bool(shutil.which("setpriv"))
    )

    def run(program: str, *arguments: str, status: int = 0) -> str:
        command = [*obey, environment / "bin" / program, *arguments]
        done = subprocess.run(command, cwd=work, capture_output=True, text=True)
        assert done.returncode == status, done.stderr
        return done.stdout + done.stderr

    work.mkdir()
    (work / "facts.txt").write_text("A _||_ B | C\nnot B _||_ D | C\n")
    (work / "script.py").write_text(SCRIPT)
    assert "Transitivity" in run("ciaxioms", "prove", "facts.txt", "A _||_ D | C")
    run("ciaxioms", "study", "figure7", "--sizes", "2-5", "--cross-check", "--out", "out")
    assert (work / "out" / "figure7.png").exists()
    run("python", "script.py")
    assert 'pip install "pgmpy' in run("ciaxioms", "sample", "--bif", "alarm", status=2)
    print(f"The {kind} installs and works.")


if __name__ == "__main__":
    for kind in sys.argv[1:]:
        with tempfile.TemporaryDirectory() as folder:
            check(kind, Path(folder))
