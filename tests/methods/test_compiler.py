"""Kernels, their cache, and solves that come before the compiler."""

import errno
import importlib
import sys
from itertools import count

import numba
import numpy as np
import pytest

from benchmarks.recipe import recipe_case
from slscc_core import solve
from slscc_core.methods import compact, jit, lot_path
from slscc_core.methods.base import Monitor
from slscc_core.methods.compiler import COMPILING, Compiler
from slscc_core.methods.jit import Kernel
from slscc_core.plant.model import Plant
from slscc_core.plant.parts import PlantItem, Resource
from slscc_core.plant.search import stages
from slscc_core.plant.search.arrays import PlantArrays
from slscc_core.runtime.progress import Watch
from tests import known

KERNEL = """
from slscc_core.methods.jit import Kernel

@Kernel
def first(values):
    return values[0] + {}
"""
PACKAGE = """
import numpy as np
from slscc_core.methods.compiler import Compiler
from toy.kernels import first

COMPILER = Compiler(__name__, lambda: first(np.ones(1)))
"""


@pytest.fixture
def fresh(tmp_path, monkeypatch):
    """Imports a package with one kernel as a new process would, with its cache in `tmp_path`."""
    (tmp_path / "toy").mkdir()
    (tmp_path / "toy" / "__init__.py").write_text(PACKAGE)
    (tmp_path / "toy" / "kernels.py").write_text(KERNEL.format(1))
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))

    def load():
        monkeypatch.setattr(Kernel, "every", [])
        for name in ("toy", "toy.kernels"):
            sys.modules.pop(name, None)
        return importlib.import_module("toy")

    return load


def flipped(content):
    middle = len(content) // 2
    return content[:middle] + bytes([content[middle] ^ 255]) + content[middle + 1 :]


def full_disk(*_):
    raise OSError(errno.ENOSPC, "No space left on device")


@pytest.mark.parametrize(
    ("pattern", "damage"),
    [
        ("*.nbi", lambda content: b""),
        ("*.nbi", lambda content: content[:-40]),
        ("*.nbc", lambda content: b""),
        ("*.nbc", flipped),
    ],
)
def test_a_damaged_cache_is_compiled_again(fresh, tmp_path, pattern, damage):
    fresh().COMPILER.compile()
    assert fresh().COMPILER.load()
    (file,) = tmp_path.rglob(pattern)
    file.write_bytes(damage(file.read_bytes()))
    next(tmp_path.rglob("*.lock")).write_bytes(b"damaged too" * 100)
    toy = fresh()
    assert not toy.COMPILER.load() and toy.first(np.ones(1)) == 2
    toy.COMPILER.compile()
    toy = fresh()
    assert toy.COMPILER.load() and toy.first(np.ones(1)) == 2


def test_a_disk_that_fills_after_the_index_never_gives_older_code(fresh, tmp_path, monkeypatch):
    fresh().COMPILER.compile()
    (tmp_path / "toy" / "kernels.py").write_text(KERNEL.format(10))
    monkeypatch.setattr(jit._CheckedFiles, "_save_data", full_disk)
    for _ in range(2):
        toy = fresh()
        assert not toy.COMPILER.load()
        toy.COMPILER.compile()
        assert toy.first.ready and toy.first(np.ones(1)) == 11


def test_a_child_process_fills_the_cache_while_the_solve_waits(fresh):
    toy, events = fresh(), []
    assert toy.COMPILER.wait(Monitor(watch=Watch(events.append)))
    assert events == [COMPILING]
    assert toy.first(np.ones(1)) == 2
    assert toy.first.seconds_interpreted == 0 and not toy.first.compiled.stats.cache_misses
    toy.COMPILER._child.wait()


@pytest.mark.parametrize("fault", ["read-only", "no child"])
def test_a_thread_compiles_where_a_child_cannot(fresh, monkeypatch, fault):
    if fault == "read-only":
        monkeypatch.setattr("numba.core.caching._CacheLocator.ensure_cache_path", full_disk)
    else:
        monkeypatch.setattr(Compiler, "_start_child", full_disk)
    toy = fresh()
    assert toy.COMPILER.wait(Monitor())
    assert toy.first.compiled.signatures and toy.first(np.ones(1)) == 2


@pytest.fixture
def never_compiled(monkeypatch):
    for kernel in (*lot_path.COMPILER.kernels, *compact.COMPILER.kernels):
        monkeypatch.setattr(kernel, "ready", False)
        monkeypatch.setattr(kernel, "cached", list)
    monkeypatch.setattr(Compiler, "_keep_compiling", lambda self: None)


@pytest.mark.parametrize("name", ["unequal_1.json", "speculative_2.json", "initial_stock_3.json"])
def test_plain_python_finds_the_same_optimum(never_compiled, name):
    assert solve(known.load(name), gap=0).cost == pytest.approx(known.EXPECTED[name]["cost"])


@pytest.mark.parametrize("case", [recipe_case(52, 1_000, 0.9), recipe_case(8, 12, 0.9).replace(min_lot=400)])
def test_waiting_for_the_compiler_says_so_and_can_be_ended(never_compiled, case):
    events, looks = [], count()
    result = solve(case, watch=Watch(events.append, lambda: COMPILING in events and next(looks) > 1))
    assert result.status == "cancelled" and result.service_level >= 0.9


def wait_in_a_plant(monitor):
    item = PlantItem(recipe_case(24, 50, 0.9).replace(name="item", min_lot=400))
    stages._wait_for_kernels(PlantArrays(Plant([item], [Resource("line", 1)])), monitor)


@pytest.mark.parametrize("wait", [lot_path.COMPILER.wait_off_the_clock, wait_in_a_plant])
def test_waiting_for_the_compiler_does_not_use_up_the_time_limit(never_compiled, wait):
    monitor = Monitor(time_limit=3600)
    waits = count()

    def cancelled():
        seen.add(monitor.seconds)
        return next(waits) > 2

    seen, monitor.watch = set(), Watch(cancelled=cancelled)
    assert not wait(monitor)
    assert len(seen) == 1


def test_solves_call_each_kernel_with_the_types_that_were_compiled():
    lot_path.warm_up()
    compact.warm_up()
    for name in known.EXPECTED:
        solve(known.load(name), "compact", gap=0)
    assert {len(k.compiled.signatures) for m in (lot_path, compact) for k in m.COMPILER.kernels} == {1}
