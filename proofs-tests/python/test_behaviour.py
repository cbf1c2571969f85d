"""Threads, signals, time limits and forks. A fault shows as a hang, not as a slow run."""

import io
import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import menusmith

# On the game below, this goes on until it is stopped.
ENDLESS = {"among": "general", "gap": 0, "time_limit": 3600}
unix = pytest.mark.skipif(os.name != "posix", reason="needs signals and fork")


@pytest.fixture
def hard():
    return menusmith.generate("rivals", 10, 10, 10, 1)


class Enough(Exception):
    pass


def test_solves_do_not_wait_for_one_in_another_thread(hard):
    started, done = threading.Event(), threading.Event()

    def progress(_):
        started.set()
        if done.is_set():
            raise Enough

    with ThreadPoolExecutor() as pool:
        solving = pool.submit(menusmith.solve, hard, **ENDLESS, progress=progress)
        assert started.wait(60)
        values = pool.map(
            lambda seed: menusmith.solve(menusmith.generate("ties", 3, 3, 3, seed)).exact,
            range(200),
        )
        assert any(list(values))
        done.set()
        assert isinstance(solving.exception(60), Enough)


def test_progress_gives_certified_bounds_and_may_solve_too(hard, pricing):
    seen = []

    def progress(now):
        assert menusmith.solve(pricing).lower == 6
        seen.append(now)
        if now.lower is not None:
            raise Enough

    with pytest.raises(Enough):
        menusmith.solve(hard, **ENDLESS, progress=progress)
    assert menusmith.solve(hard).lower <= seen[-1].upper
    assert seen[-1].lower < seen[-1].upper
    assert seen[-1].steps > 0


def test_a_time_limit_returns_the_best_bounds(hard, capsys):
    solution = menusmith.solve(hard, among="general", gap=0, time_limit=4, progress=True)
    assert (solution.status, solution.exact) == ("time-limit", False)
    assert menusmith.check(solution.certificate, hard).lower == solution.lower < solution.upper
    assert pickle.loads(pickle.dumps(solution)).status == "time-limit"
    assert "the optimum is between" in capsys.readouterr().err

    assert menusmith.compare(hard, gap=0, time_limit=1)["general"].status == "time-limit"
    for call in (menusmith.solve, menusmith.compare, menusmith.stackelberg):
        with pytest.raises(TimeoutError):
            call(hard, time_limit=0)


@unix
@pytest.mark.parametrize(
    "call",
    [
        f"menusmith.solve(game, **{ENDLESS})",
        "menusmith.solve(game, among='general', gap=0, time_limit=3600, horizon=100)",
        "menusmith.compare(game, gap=0, time_limit=3600)",
        "menusmith.play(game, *sides, 10**15)",
        "menusmith.play(game, *sides, 10**15, transcript=True)",
        "os.dup2(os.pipe()[0], 0); menusmith.read('-')",
    ],
)
def test_ctrl_c_leaves_nothing_running(script, call):
    printed = script(f"""
import os, signal, threading, time, menusmith
from menusmith import learn
signal.signal(signal.SIGINT, signal.default_int_handler)
game = menusmith.generate("rivals", 10, 10, 10, 1)
sides = learn.Hedge(game), learn.RandomOpponent(game, 1)
threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    {call}
except KeyboardInterrupt:
    before = time.process_time()
    time.sleep(0.5)
    print(time.process_time() - before, menusmith.solve(game).exact)
""")
    work_while_asleep, solves_again = printed.split()
    assert float(work_while_asleep) < 0.1
    assert solves_again == "True"


@unix
def test_a_forked_worker_solves_after_its_parent(script):
    printed = script("""
import multiprocessing, menusmith
from menusmith import learn

def work(seed):
    game = menusmith.generate("rivals", 25, 25, 20, seed)
    solution = menusmith.solve(game)
    wide = menusmith.generate("rivals", 150, 150, 8, seed)
    move = learn.BlackwellAbort(wide, [900] * 8).next_move()
    return solution, move, menusmith.compare(menusmith.generate("ties", 3, 3, 3, seed))

ours = work(1)
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.map(work, [1, 1]) == [ours, ours])
""")
    assert printed == "True\n"


def test_python_goes_on_and_exits_while_a_thread_solves(script):
    """The main thread wakes only if the solve has released the GIL."""
    printed = script(f"""
import threading, time, menusmith
game = menusmith.generate("rivals", 10, 10, 10, 1)
threading.Thread(target=lambda: menusmith.solve(game, **{ENDLESS}), daemon=True).start()
time.sleep(0.5)
print("done")
""")
    assert printed == "done\n"


def test_python_exits_while_threads_come_and_go(script):
    code = """
import threading, time, menusmith
def sweep():
    while True:
        menusmith.solve(menusmith.generate("rivals", 3, 3, 3, 1))
for _ in range(3):
    threading.Thread(target=sweep, daemon=True).start()
time.sleep(0.1)
print("done")
"""
    assert [script(code) for _ in range(5)] == ["done\n"] * 5


def test_an_exit_handler_may_wait_for_a_solve(script):
    printed = script(f"""
import atexit, threading
atexit.register(lambda: thread.join())
import menusmith
game = menusmith.generate("rivals", 10, 10, 10, 1)
keywords = {{**{ENDLESS}, "time_limit": 0.5}}
solve = lambda: print(menusmith.solve(game, **keywords).status)
thread = threading.Thread(target=solve, daemon=True)
thread.start()
""")
    assert printed == "time-limit\n"


@unix
def test_the_command_answers_ctrl_c_itself(root):
    game = root / "examples/games/pricing.json"
    flags = ["--learner", "hedge", "--opponent", "stdin", "--rounds", "9", "--json"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(
        [sys.executable, "-m", "menusmith", "play", game, *flags], text=True, **pipes
    ) as child:
        child.stdout.readline()
        print("$2", file=child.stdin, flush=True)
        child.stdout.readline()
        child.send_signal(signal.SIGINT)
        assert child.wait(60) == 3
        assert '"status":"cancelled"' in child.stdout.read()
        assert "Traceback" not in child.stderr.read()


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
def test_every_answer_prints_in_a_narrow_encoding(example, monkeypatch, encoding):
    plain = example("table-1")
    game = menusmith.Game(plain.learner, {"τ₁": plain.payoffs[0]}, title="Ω")
    solution = menusmith.solve(game)
    answers = [
        game,
        solution,
        solution.explain(),
        menusmith.check(solution.certificate, time_limit=60),
        menusmith.compare(game),
        menusmith.evaluate(game, solution.played_menu),
        menusmith.exploit(game),
        menusmith.stackelberg(game),
        menusmith.validity(game, [1]),
    ]
    assert "≈" in str(solution)

    console = io.TextIOWrapper(io.BytesIO(), encoding=encoding, write_through=True)
    monkeypatch.setattr(sys, "stdout", console)
    for answer in answers:
        print(answer, repr(answer))
    assert b"969/140" in console.buffer.getvalue()


def test_a_check_obeys_its_time_limit(pricing):
    with pytest.raises(TimeoutError):
        menusmith.check(menusmith.solve(pricing).certificate, time_limit=0)
