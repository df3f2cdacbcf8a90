"""Automatic TBATS and BATS beside R's forecast package: the AIC reached, and the time taken.

    python benchmarks/tbats.py [--full]

The AICs are on R's scale, n ln Σε² − 2(λ − 1) Σ ln x + 2k, where k leaves out σ² and counts each
ARMA term twice. refts does not count what it does not estimate: the γ's of a season that it holds
fixed, and seeds that the data cannot tell apart. "strict" charges for those too. "radius" is the
largest eigenvalue of R's discount matrix, which R lets reach 1.01 and refts holds to 1.
Times are CPU times, once compiled. `--full` adds the whole half-hourly series, and takes minutes.
"""

import argparse
import math
import subprocess
import time

import numpy as np

from refts import numeric
from refts.numeric.tbats.stability import Stability
from refts.numeric.tbats.structure import Structure

# Electricity demand in England and Wales in 2000 (J. W. Taylor), which the forecast package holds.
HOURLY = "colMeans(matrix(taylor, 2))[1:672]"
CASES = [
    ("USAccDeaths", "tbats", "USAccDeaths", [12]),
    ("AirPassengers", "tbats", "AirPassengers", [12]),
    ("nottem", "tbats", "nottem", [12]),
    ("UKDriverDeaths", "tbats", "UKDriverDeaths", [12]),
    ("USAccDeaths", "bats", "USAccDeaths", [12]),
    ("taylor, hourly", "tbats", HOURLY, [24, 168]),
]
FULL_CASES = [("taylor", "tbats", "taylor", [48, 336])]
R_PROGRAM = """
suppressMessages(library(forecast))
x <- msts(as.numeric({series}), c({periods}))
seconds <- sum(system.time(fit <- {method}(x, use.parallel = FALSE))[1:2])
cat(as.character(fit), fit$AIC, seconds, sep = "\\n")
cat(fit$alpha, c(fit$beta, NA)[1], c(fit$damping.parameter, 1)[1], "\\n")
cat(fit$k.vector, "\\n")
cat(fit$gamma.values, fit$gamma.one.values, fit$gamma.two.values, "\\n")
cat(format(as.numeric(x), digits = 15), "\\n")
"""


def in_r(method, series, periods):
    """Return R's model, its AIC, its time, its largest eigenvalue, and the series."""
    program = R_PROGRAM.format(method=method, series=series, periods=str(periods)[1:-1])
    output = subprocess.run(["Rscript", "-e", program], capture_output=True, text=True, check=True)
    model, aic, seconds, *rest = output.stdout.replace("NA", "nan").splitlines()
    trend, harmonics, gammas, x = ([float(word) for word in line.split()] for line in rest)
    return model, float(aic), float(seconds), radius(periods, trend, harmonics, gammas), x


def radius(periods, trend, harmonics, gammas):
    alpha, beta, phi = trend
    sloped = not math.isnan(beta)
    counts = tuple(map(int, harmonics)) or None
    structure = Structure(tuple(periods) if gammas else (), counts, trend=sloped, damped=sloped)
    values = np.array([alpha, beta if sloped else 0, *gammas, phi, 1])
    return math.exp(Stability(structure)(values)[0].max())


def on_rs_scale(fit):
    """Return the AIC with the parameters that were estimated, and with R's count of them."""
    deviance = -2 * fit.loglik - fit.n * (math.log(2 * math.pi / fit.n) + 1)
    arma = sum(name.startswith(("ar", "ma")) for name in fit.params)
    counts = fit.n_params - 1, len(fit.params) + len(fit.initial)
    return [deviance + 2 * (count + arma) for count in counts]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--full", action="store_true")
    numeric.fit_tbats(numeric.dataset("lh"))  # compiles
    for name, method, series, periods in CASES + FULL_CASES * parser.parse_args().full:
        model, aic, seconds, largest, x = in_r(method, series, periods)
        start = time.process_time()
        fit = getattr(numeric, f"fit_{method}")(x, periods)
        ours = time.process_time() - start
        counted, strict = on_rs_scale(fit)
        print(f"{name}: {seconds / ours:.1f} times as fast, AIC {counted - aic:+.2f}")
        print(f"  R     {seconds:7.2f} s  AIC {aic:9.2f}  radius {largest:9.4f}  {model}")
        print(
            f"  refts {ours:7.2f} s  AIC {counted:9.2f}  strict {strict:9.2f}  {fit.model}",
            flush=True,
        )


if __name__ == "__main__":
    main()
