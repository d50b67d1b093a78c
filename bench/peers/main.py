"""Reads the problem from standard input, and prints each peer's time and answer."""

import json
import os
import sys
from importlib import import_module

import numpy as np
import numpy_textbook
import numpy_tuned
from model import Problem

# JAX has no setting that keeps all of its work on one thread.
if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})

given = json.load(sys.stdin)
problem = Problem(given)
versions = [f"NumPy {np.__version__}"]
timed = {
    "textbookUkf": problem.time(5, lambda: lambda: numpy_textbook.ukf(problem)),
    "textbookBound": problem.time(5, lambda: lambda: numpy_textbook.bound(problem)),
    "tunedUkf": problem.time(20, lambda: lambda: numpy_tuned.ukf(problem)),
    "tunedBound": problem.time(20, lambda: lambda: numpy_tuned.bound(problem)),
}
answers: dict = {"timed": timed, "logWeights": {}}

try:
    import filterpy
    import with_filterpy
except ImportError as error:
    versions.append(f"no filterpy ({error})")
else:
    versions.append(f"filterpy {filterpy.__version__}")
    timed["filterpy"] = problem.time(3, lambda: lambda: with_filterpy.ukf(problem))

sample = np.reshape(given["sample"], (-1, problem.size))
for package, modules in (("particles", ["with_particles"]), ("numba", ["numba_loop", "numba_tuned"]), ("jax", ["with_jax"])):
    try:
        versions.append(f"{package} {import_module(package).__version__}")
    except ImportError as error:
        versions.append(f"no {package} ({error})")
        continue
    for name in modules:
        peer = import_module(name)
        timed[name] = problem.time(10, lambda: peer.bootstrap(problem, given["particles"]))
        answers["logWeights"][name] = peer.log_likelihood(problem.departures[0], sample).tolist()

json.dump({**answers, "versions": ", ".join(versions)}, sys.stdout)
