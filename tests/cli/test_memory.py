"""Playing a student's code cannot take all of the machine's memory."""

import itertools
import shutil
import struct
import sys
from types import SimpleNamespace

import pytest

from ghostbusters.submission import memory
from tests.autograder.catalogue import PLAIN
from tests.support import FIXTURES, ROOT, run, run_json

# Each case below would end by itself in under a gigabyte, so a broken guard harms nothing.
HOST = """
import sys
sys.path.append({root!r})
{system}
from ghostbusters import InputError
from ghostbusters.submission import memory, tracebacks
try:
    with memory.limited(20_000_000, ["student.py"]):
        exec(compile({code!r}, "student.py", "exec"), {{}})
except InputError as error:
    print(tracebacks.explain_error(error, ["student.py"]))
"""
NO_RESOURCE = "sys.modules['resource'] = None"
NOT_ENFORCED = "import resource; resource.setrlimit = lambda *arguments: None"
SWALLOWED = """
for k in range(10**7):
    try: kept.append((k, k))
    except MemoryError: pass"""
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits")


def outcome(folder, code, system=""):
    code = f"from itertools import *; kept = []\n{code}"
    (folder / "host.py").write_text(HOST.format(root=str(ROOT), code=code, system=system), "utf-8")
    result = run("host", cwd=folder)
    assert result.stderr == ""
    return result.stdout


@pytest.mark.parametrize(
    ("code", "system"),
    [
        ("set(product(range(50), repeat=4))", NO_RESOURCE),
        ("list(map(list, permutations(range(50), 4)))", NO_RESOURCE),
        ("list(islice(cycle('ab'), 5 * 10**7))", NO_RESOURCE),
        ("[(a, b) for a in range(2500) for b in range(2500)]", NO_RESOURCE),
        (SWALLOWED, NO_RESOURCE),
        pytest.param("set(product(range(50), repeat=4))", NOT_ENFORCED, marks=linux_only),
        pytest.param("bytes(10**12)", "", marks=linux_only),
    ],
)
def test_growth_is_stopped_at_the_students_line(code, system, tmp_path):
    message = outcome(tmp_path, f"{code}; print('finished')" if code != SWALLOWED else code, system)
    assert message.startswith("Your code ran out of memory")
    assert 'File "student.py", line ' in message


def test_a_vast_product_that_is_not_listed_is_fine(tmp_path):
    code = "print(list(islice(product(iter('ab'), range(10**3), repeat=4), 2))[1][-3:])"
    assert outcome(tmp_path, code) == "(0, 'a', 1)\n"


def test_itertools_gives_the_same_items_and_is_put_back():
    before = dict(vars(itertools))
    with memory.limited(10**12, []):
        assert sorted(itertools.product("ab", [1])) == [("a", 1), ("b", 1)]
        assert list(itertools.combinations("abc", r=2)) == [("a", "b"), ("a", "c"), ("b", "c")]
        assert list(zip(itertools.count(5), itertools.repeat("a", 1), strict=False)) == [(5, "a")]
    assert vars(itertools) == before


@pytest.mark.parametrize(
    "where",
    ["ours", *(pytest.param(x, marks=pytest.mark.slow) for x in ("replay", "berkeley", "handout"))],
)
def test_a_start_that_lists_every_tuple_says_so(where, tmp_path):
    flags, folder = ["-l", "bigHunt", "--student-code", PLAIN], ROOT
    if where == "replay":
        run("ghostbusters", "-l", "bigHunt", "--max-turns", 1, "--record", tmp_path / "r.json")
        flags[:2] = ["replay", tmp_path / "r.json"]
    elif where == "berkeley":
        shutil.copy(FIXTURES / "berkeley" / "inference2018.py.txt", tmp_path / "inference.py")
        flags[-1] = tmp_path
    elif where == "handout":
        run("autograder", "handout", tmp_path)
        flags, folder = flags[:2], shutil.copytree(PLAIN, tmp_path, dirs_exist_ok=True)
    result = run("ghostbusters", *flags, "--inference", "joint", cwd=folder)
    assert result.returncode == 2
    assert f"lists all {314**4:,} tuples" in result.stderr
    assert "product(" in result.stderr.partition(", line ")[2]


@pytest.mark.slow
def test_a_small_product_plays():
    flags = ["-l", "crowd", "--inference", "joint", "--student-code", PLAIN]
    assert run_json("ghostbusters", *flags, "-f")["wins"] == 1


def test_the_allowance_grows_with_the_particles_but_stays_within_the_machine(monkeypatch):
    monkeypatch.setattr("os.sysconf", lambda name: 2**17, raising=False)  # 16 GiB in all.
    assert memory.allowance(300, 4, 600) < 2 * 10**9
    assert memory.allowance(300, 4, 10**7) > 10**7 * 1000
    assert memory.allowance(300, 100, 10**7) < 2**34


def test_the_memory_in_use_rises_and_falls():
    before = memory.memory_in_use()
    block = b"x" * 50_000_000
    assert memory.memory_in_use() - before > 40_000_000
    del block
    assert memory.memory_in_use() - before < 10_000_000


def test_on_a_simulated_macos_the_current_footprint_is_read_and_not_the_peak(monkeypatch):
    footprints = [900, 200]

    def proc_pid_rusage(pid, flavor, buffer):
        # In <sys/resource.h>, rusage_info_v0 has 96 bytes, and ri_phys_footprint is at offset 72.
        assert (flavor, memoryview(buffer).nbytes) == (0, 96)
        struct.pack_into("=Q", buffer, 72, footprints.pop(0))
        return 0

    library = SimpleNamespace(proc_pid_rusage=proc_pid_rusage)
    monkeypatch.setattr(memory, "_system_library", lambda name: library)
    monkeypatch.setattr(memory, "sys", SimpleNamespace(platform="darwin"))
    assert [memory.memory_in_use(), memory.memory_in_use()] == [900, 200]
