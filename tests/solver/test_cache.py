import shutil
import subprocess
import sys
import threading

from structrel.frames.dynamics import compile_solver
from structrel.frames.solver import compiled


def test_a_second_process_compiles_nothing():
    compile_solver()
    code = (
        "from structrel.frames.solver.compiled import kernels\n"
        "print(sum(len(kernel.stats.cache_misses) for kernel in kernels()))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "0"


def test_an_edit_to_any_kernel_file_changes_the_cache(tmp_path, monkeypatch):
    shutil.copytree(compiled._SOURCES, tmp_path / "copy", ignore=shutil.ignore_patterns("__py*"))
    monkeypatch.setattr(compiled, "_SOURCES", tmp_path / "copy")
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    before = compiled._cache_folder()
    assert compiled._cache_folder() == before
    with (tmp_path / "copy" / "laws.py").open("a") as file:
        file.write("\n")
    assert compiled._cache_folder() != before


def test_an_install_that_cannot_be_written_to_uses_the_users_cache(tmp_path, monkeypatch):
    (tmp_path / "__pycache__").touch()  # a file in the folder's place stops even an administrator
    monkeypatch.setattr(compiled, "_SOURCES", tmp_path)
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path / "user"))
    assert compiled._cache_folder().parent == tmp_path / "user" / "structrel"


def test_the_lock_makes_others_wait(tmp_path):
    entered = threading.Event()

    def enter():
        with compiled._locked(tmp_path):
            entered.set()

    with compiled._locked(tmp_path):
        other = threading.Thread(target=enter)
        other.start()
        assert not entered.wait(0.2)
    other.join()
    assert entered.is_set()
