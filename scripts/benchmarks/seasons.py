"""The curve fits against SciPy, and phenology on generated stacks of 684 dates."""
import datetime
import json
import time

import numpy as np
import rasterio
from scipy.optimize import least_squares

from bench import LANDLOOM, run
from small import JAVA, test_classes

DATES = [datetime.date(year, month, day) for year in range(1999, 2018) for month in range(1, 13) for day in (1, 11, 21)]
SIDE, SEA = 500, 0.4


def gaussian(p, t):
    left = t < p[2]
    return p[0] + p[1] * np.exp(-(abs(t - p[2]) / np.where(left, p[3], p[5])) ** np.where(left, p[4], p[6]))


def logistic(p, t):
    return p[0] + p[1] * (1 / (1 + np.exp((p[2] - t) / p[3])) - 1 / (1 + np.exp((p[4] - t) / p[5])))


def run_fits(bench):
    """Both sides get the same samples, first guesses and bounds, for the fit around each peak."""
    classes = test_classes(bench)
    for method, model in ("ag", gaussian), ("dl", logistic):
        path = bench.fresh("fits.json")
        run(*JAVA, "-cp", classes, "org.landloom.analysis.phenology.fit.FitBenchmark", method, path)
        ours = json.loads(path.read_text())
        problems = [{key: np.array(value) for key, value in problem.items()} for problem in ours["problems"]]
        started = time.monotonic()
        theirs = np.array([2 * least_squares(lambda p: np.sqrt(one["weights"]) * (model(p, one["times"]) - one["values"]),
                                             one["guess"], bounds=(one["lower"], one["upper"])).cost for one in problems])
        rate = len(problems) / (time.monotonic() - started)
        print(f"{method}, seasons a second on one core: {ours['fits_per_second']:,.0f}; SciPy {rate:,.0f}")
        bench.ratio("as fast", ours["fits_per_second"] / rate, at_least=30)
        print(f"{method}, from samples to parameters, with troughs and envelope: {ours['seasons_per_second']:,.0f}")
        bench.ratio("as fast as SciPy's single fit", ours["seasons_per_second"] / rate)
        own = np.array([one["squares"] for one in problems])
        print(f"  mean root of the squares {np.sqrt(own).mean():.6f}; SciPy {np.sqrt(theirs).mean():.6f}."
              f" By over 1%, {(own < 0.99 * theirs).sum()} fits are better and {(own > 1.01 * theirs).sum()} worse, of {len(own)}")
        bench.ratio("residuals", np.sqrt(own).mean() / np.sqrt(theirs).mean(), at_most=1)


def rise(width):
    """Returns each column's day of half height."""
    return 100 + np.arange(width) % SIDE / 10


def make_stack(root, width, height):
    """Noise, gaps and unflagged clouds on seasons that start later to the east. The top is sea."""
    root.mkdir()
    random = np.random.default_rng(1)
    for date in DATES:
        day = date.timetuple().tm_yday - rise(width)
        values = 0.2 + 0.5 * (1 / (1 + np.exp(-day / 10)) - 1 / (1 + np.exp((150 - day) / 10))) \
            + 0.02 * random.standard_normal((height, width), "float32")
        luck = random.random(values.shape, "float32")
        values = np.where(luck < 0.1, -0.3, np.where(luck < 0.2, values * (5 * luck - 0.2), values))
        values[:int(SEA * height)] = -0.3
        with rasterio.open(root / f"ndvi_{date}.tif", "w", "GTiff", width, height, 1, "EPSG:5070",
                           rasterio.Affine(1000, 0, 0, 0, -1000, 3e6), "int16", -3000, tiled=True, compress="deflate", zlevel=1) as file:
            file.write((1e4 * values).astype("int16"), 1)


def run_stacks(bench):
    def fit(method, width, height):
        stack = bench.kept(f"stack-{width}", lambda path: make_stack(path, width, height))
        out = bench.fresh("seasons")
        result = bench.once(f"{method}, {width:,} x {height:,} px, 684 dates", LANDLOOM, "phenology", "--input", stack,
                            "--scale", 0.0001, "--method", method, "--out", out)
        with rasterio.open(out / "seasons_2008.tif") as file:
            errors = abs(file.read(1) - rise(width) - 10 * np.log(3 / 7))[int(SEA * height):]
        bench.check(f"the known starts, by a median of {np.nanmedian(errors):.1f} days",
                    np.nanmedian(errors) < 5 and np.isnan(errors).mean() < 0.01)
        return result.seconds

    small, large = fit("sg", SIDE, SIDE), fit("sg", 5 * SIDE, 2 * SIDE)
    bench.ratio("time for ten times the area", large / small, at_most=11)
    for method in "ag", "dl":
        fit(method, SIDE, SIDE)
