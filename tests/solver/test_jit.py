import numba
import numpy as np

from solver import jit


def test_compiling_a_kernel_leaves_other_code_its_negative_indices():
    def last(values):
        return values[-1 + values[0]]

    values = np.array([0, 5, 7])
    with jit._for_scattered_access():
        pass
    assert numba.njit(last)(values) == 7


def test_kernels_get_a_private_cache_where_the_usual_one_cannot_be_made(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file" / "cache"))
    folder = jit._cache_folder(tmp_path)
    assert folder.is_dir()
    assert not folder.is_relative_to(tmp_path)
    folder.rmdir()


def test_a_change_to_any_file_of_a_package_changes_its_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    folders = set()
    for text in ("a = 1", "a = 2"):
        (tmp_path / "inlined.py").write_text(text)
        folders.add(jit._cache_folder.__wrapped__(tmp_path))
    assert len(folders) == 2
