"""Times Python's arch for benchmark.R: a line of name, milliseconds and log-likelihood a model."""

import statistics
import sys
import time

import pandas
from arch import arch_model

MODELS: dict[str, dict[str, object]] = {
    "GARCH-normal": {},
    "GJR-t": {"o": 1, "dist": "t"},
    "EGARCH-t": {"vol": "EGARCH", "o": 1, "dist": "t"},
    "APARCH-t": {"vol": "APARCH", "o": 1, "dist": "t"},
}


def time_fit(returns: pandas.Series, options: dict[str, object]) -> tuple[float, float]:
    started = time.perf_counter()
    fit = arch_model(returns, **options).fit(disp="off")
    _ = fit.std_err  # Computed only on request.
    return 1000 * (time.perf_counter() - started), fit.loglikelihood


def main(path: str) -> None:
    returns = 100 * pandas.read_csv(path).iloc[:, 1]
    for name, options in MODELS.items():
        runs = [time_fit(returns, options) for _ in range(10)][1:]
        print(name, statistics.median(ms for ms, _ in runs), runs[-1][1], sep=",")


if __name__ == "__main__":
    main(sys.argv[1])
