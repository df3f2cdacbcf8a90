"""Warm SARIMA fits, standard errors included, against R, statsmodels and statsforecast.

    python benchmarks/sarima_speed.py [--peer-python PYTHON] [--full]

`--peer-python` names an interpreter that has statsforecast, if this one has not. Each tool runs in
a process of its own, with its default method, and the figures are medians of CPU time. A second
table shows how time and memory grow with the length of the series.
"""

import argparse
import json
import os
import subprocess
import sys
import time
import tracemalloc
import warnings
from functools import partial
from statistics import geometric_mean, median

# Idle BLAS threads spin, which would count as CPU time.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np

TARGET = 5
R_SCRIPT = """
for (line in readLines(file("stdin"))) {
  v <- as.numeric(strsplit(line, " ")[[1]]); x <- v[-(1:8)]
  run <- function() sqrt(diag(arima(x, v[2:4], list(order = v[5:7], period = v[8]))$var.coef))
  clock <- function(k) system.time(for (i in 1:k) run(), gcFirst = FALSE)[1:2] %*% c(1, 1) / k
  run(); run()
  k <- ceiling(v[1] / 5 / max(clock(2), 0.001))  # R's clock counts whole milliseconds
  cat(median(replicate(5, clock(k))), "\\n")
}
"""


def with_refts(x, order, seasonal):
    from refts import numeric

    return numeric.fit_sarima(x, order, seasonal).se


def with_statsmodels(x, order, seasonal):
    from statsmodels.tsa.arima.model import ARIMA

    return ARIMA(x, order=order, seasonal_order=seasonal).fit().bse


def with_statsforecast(x, order, seasonal):
    from statsforecast.arima import arima

    season = {"order": tuple(seasonal[:3]), "period": seasonal[3] or 1}
    return arima(x, tuple(order), season, method="CSS-ML")["var_coef"]


TOOLS = {"refts": with_refts, "statsmodels": with_statsmodels, "statsforecast": with_statsforecast}


def cpu_time(run, budget):
    run()
    times = []
    while len(times) < 3 or sum(times) < budget:
        began = time.process_time()
        run()
        times.append(time.process_time() - began)
    return median(times)


def work(tool):
    """Time the fits given on standard input, one to a line."""
    warnings.simplefilter("ignore")
    for line in sys.stdin:
        budget, *values = map(float, line.split())
        orders, x = [int(value) for value in values[:7]], np.array(values[7:])
        print(json.dumps(cpu_time(partial(TOOLS[tool], x, orders[:3], orders[3:]), budget)))


def compare(peer_python, budget):
    from refts import numeric

    none = (0, 0, 0, 0)
    cases = {
        "Nottingham": (numeric.dataset("nottem")[:204], (1, 0, 0), (2, 1, 0, 12)),
        "airline": (np.log(numeric.dataset("AirPassengers")), (0, 1, 1), (0, 1, 1, 12)),
        "Lake Huron": (numeric.dataset("LakeHuron").values, (1, 0, 1), none),
        "10,000 points": (simulated(10_000), (2, 0, 1), none),
    }
    lines = "".join(
        " ".join(map(str, [budget, *order, *seasonal, *x.tolist()])) + "\n"
        for x, order, seasonal in cases.values()
    )
    commands = {tool: [sys.executable, __file__, "--worker", tool] for tool in TOOLS}
    commands["statsforecast"][0], commands["R"] = peer_python, ["Rscript", "-e", R_SCRIPT]
    times = {}
    for tool, command in commands.items():
        try:
            done = subprocess.run(command, input=lines, capture_output=True, text=True, check=True)
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(f"{tool} could not be run.\n{getattr(error, 'stderr', error)}")
        times[tool] = [1000 * float(value) for value in done.stdout.split()]
    print(f"{'ms':15}" + "".join(f"{name:>15}" for name in [*times, "fastest/refts"]))
    ratios = []
    for name, ours, *theirs in zip(cases, *times.values(), strict=True):
        ratios.append(min(theirs) / ours)
        print(f"{name:15}" + "".join(f"{value:15.2f}" for value in [ours, *theirs, ratios[-1]]))
    print(f"geometric mean {geometric_mean(ratios):.1f} (target {TARGET}), least {min(ratios):.1f}")
    return geometric_mean(ratios) >= TARGET and min(ratios) >= 1


def simulated(n):
    from refts import numeric

    return numeric.simulate_arma([0.6, -0.3], [0.4], n, mean=10, seed=1)


def growth(lengths):
    print(f"\n{'ARMA(2,1), n':>15}{'µs a point':>15}{'bytes a point':>15}")
    for n in lengths:
        run = partial(with_refts, simulated(n), (2, 0, 1), None)
        seconds = cpu_time(run, 0.2)
        tracemalloc.start()
        run()
        print(f"{n:15,}{1e6 * seconds / n:15.2f}{tracemalloc.get_traced_memory()[1] / n:15.0f}")
        tracemalloc.stop()


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--peer-python", default=sys.executable)
    parser.add_argument("--full", action="store_true", help="time for longer, and a million points")
    parser.add_argument("--worker", choices=TOOLS, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.worker:
        return work(options.worker)
    met = compare(options.peer_python, 3.0 if options.full else 0.5)
    growth([10**k for k in range(3, 7 if options.full else 6)])
    return int(not met)


if __name__ == "__main__":
    raise SystemExit(main())
