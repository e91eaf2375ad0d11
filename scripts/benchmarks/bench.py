"""Running and timing commands, and printing what came of it."""
import json
import multiprocessing
import os
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

HOME = Path(__file__).resolve().parents[2]
TOOLS = HOME.parent / "shared/tools"
LANDLOOM = HOME / "scripts/landloom"


@dataclass
class Run:
    seconds: float
    cpu_seconds: float
    megabytes: float
    out: str


def run(*command, heap="2g", cwd=None):
    """Runs a command to its end, and stops the benchmark if it fails."""
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        started = time.monotonic()
        process = subprocess.Popen([str(word) for word in command], stdout=out, stderr=err, cwd=cwd,
                                   env={**os.environ, "LANDLOOM_HEAP": heap})
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.monotonic() - started
        out.seek(0)
        err.seek(0)
        if status:
            sys.exit(f"failed: {' '.join(map(str, command))}\n{err.read()[-3000:]}")
        return Run(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, out.read())


def query(archive, sql):
    return [json.loads(line) for line in run(LANDLOOM, "sql", "--archive", archive, "--format", "jsonl", sql).out.splitlines()]


class Bench:
    def __init__(self, work, runs):
        self.work, self.runs, self.disagreements = work, runs, 0
        work.mkdir(parents=True, exist_ok=True)
        run(LANDLOOM, "--version")

    def fresh(self, name):
        """Returns a path in the work folder at which there is nothing."""
        path = self.work / name
        shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)
        return path

    def kept(self, name, make):
        """Returns an input, which is made only the first time."""
        path = self.work / name
        if not path.exists():
            partial = self.fresh("partial-" + name)
            # In a process of its own, or every later command would inherit its peak memory.
            maker = multiprocessing.get_context("fork").Process(target=make, args=(partial,))
            maker.start()
            maker.join()
            if maker.exitcode:
                sys.exit(f"failed: making {name}")
            partial.rename(path)
        return path

    def workload(self):
        return self.kept("workload", lambda path: run(TOOLS / "make-workload", path))

    def once(self, name, *command, **options):
        return self.show(name, run(*command, **options))

    def in_turn(self, commands):
        """Times short commands alternately, so that a drifting machine hits all alike. Returns medians."""
        rounds = [[run(*command()) for command in commands.values()] for _ in range(self.runs)]
        ranked = [sorted(runs, key=lambda r: r.seconds) for runs in zip(*rounds)]
        return [self.show(name, runs[len(runs) // 2], f"  {runs[0].seconds:.1f} to {runs[-1].seconds:.1f} s").seconds
                for name, runs in zip(commands, ranked)]

    @staticmethod
    def show(name, result, spread=""):
        print(f"{name:<58}{result.seconds:8.1f} s  {result.cpu_seconds / result.seconds:4.2f} cores"
              f"  {result.megabytes:5.0f} MB{spread}", flush=True)
        return result

    @staticmethod
    def ratio(name, value, at_least=None, at_most=None):
        met = value >= at_least if at_least else value <= at_most if at_most else None
        target = f"at least {at_least}" if at_least else f"at most {at_most}"
        print(f"  {name:<56}{value:8.2f} x" + ("" if met is None else f"  {'met' if met else 'MISSED'}: {target}"), flush=True)

    def check(self, name, holds):
        self.disagreements += not holds
        print(f"  {'agrees' if holds else 'DISAGREES'}: {name}", flush=True)

    def check_shares(self, name, found, expected, within=1e-4):
        """Both map ids to shares by class."""
        worst = max(abs(found[key].get(code, 0) - shares.get(code, 0))
                    for key, shares in expected.items() for code in {*shares, *found[key]})
        self.check(f"{name}, {len(expected):,} footprints, largest difference {worst:.1e}", worst <= within)


def shares(lines, key):
    return {row["id"]: row[key] for row in map(json.loads, lines)}
