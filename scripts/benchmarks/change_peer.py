"""The work of `landloom change` and `index` as a careful user would write it with rasterio and NumPy.

    change_peer.py change|index SCENES OUT

Windows are computed on both cores into uncompressed files, which GDAL's COG driver then copies, two at a time.
"""
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import rasterio
import rasterio.shutil

COLOURS = {value: (value * 5, 255 - value * 5, 128, 255) for value in range(45)}


def blocks(scene, bands):
    """Yields each window's reflectances and its mask."""
    files = [rasterio.open(next(scene.glob(f"*_{band}.TIF"))) for band in ("QA_PIXEL", *bands)]
    for window in squares(files[0]):
        quality, *stored = (file.read(1, window=window) for file in files)
        bad = quality & 31 > 0
        for values in stored:
            bad |= values == 0
        yield window, [values * 2.75e-5 - 0.2 for values in stored], bad


def squares(file):
    for row in range(0, file.height, 512):
        for column in range(0, file.width, 512):
            yield rasterio.windows.Window(column, row, min(512, file.width - column), min(512, file.height - row))


def scratch(like, path, dtype, nodata):
    with rasterio.open(like) as file:
        return rasterio.open(path.with_suffix(".tmp"), "w", "GTiff", file.width, file.height, 1, file.crs, file.transform,
                             dtype, nodata, tiled=True, blockxsize=512, blockysize=512)


def publish(path, resampling):
    rasterio.shutil.copy(path.with_suffix(".tmp"), path, driver="COG", compress="DEFLATE", level=1, resampling=resampling,
                         predictor="NO" if resampling == "NEAREST" else "FLOATING_POINT")
    if resampling == "NEAREST":
        with rasterio.open(path) as file, rasterio.open(path.with_suffix(".png"), "w", "PNG", 800, 800, 1, dtype="uint8") as picture:
            picture.write(file.read(1, out_shape=(800, 800)), 1)
            picture.write_colormap(1, COLOURS)


def date(scene):
    day = scene.name.split("_")[3]
    return f"{day[:4]}-{day[4:6]}-{day[6:]}"


def index(scene, out):
    path = out / f"ndvi_{date(scene)}.tif"
    with scratch(next(scene.glob("*B4.TIF")), path, "float32", np.nan) as file:
        for window, (red, nir), bad in blocks(scene, ("SR_B4", "SR_B5")):
            file.write(np.where(bad, np.nan, (nir - red) / (nir + red)).astype("float32"), 1, window=window)
    publish(path, "AVERAGE")


def classify(scene, out):
    path = out / f"classes_{date(scene)}.tif"
    with scratch(next(scene.glob("*B4.TIF")), path, "uint8", 0) as file:
        file.write_colormap(1, COLOURS)
        for window, (green, red, nir), bad in blocks(scene, ("SR_B3", "SR_B4", "SR_B5")):
            ndvi = (nir - red) / (nir + red)
            classes = np.uint8(2) + (ndvi >= 0.2) + (ndvi >= 0.5)
            classes[(green - nir) / (green + nir) > 0] = 1
            classes[bad] = 0
            file.write(classes, 1, window=window)
    return path


def compare(first, second, out):
    dates = first.stem[8:], second.stem[8:]
    path, counts = out / f"change_{dates[0]}_{dates[1]}.tif", np.zeros(45, int)
    with rasterio.open(first.with_suffix(".tmp")) as before, rasterio.open(second.with_suffix(".tmp")) as after, \
            scratch(first.with_suffix(".tmp"), path, "uint8", 0) as file:
        file.write_colormap(1, COLOURS)
        for _, window in before.block_windows():
            a, b = before.read(1, window=window), after.read(1, window=window)
            codes = (10 * a + b) * (a * b > 0)
            counts += np.bincount(codes.ravel(), minlength=45)
            file.write(codes, 1, window=window)
    publish(path, "NEAREST")
    return [f"{dates[0]},{dates[1]},{code // 10},{code % 10},{count},{count * 0.09:.4f}\n"
            for code, count in enumerate(counts) if code and count]


if __name__ == "__main__":
    np.seterr(all="ignore")
    scenes, out = sorted(Path(sys.argv[2]).iterdir()), Path(sys.argv[3])
    out.mkdir()
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        if sys.argv[1] == "index":
            list(pool.map(index, scenes, [out] * len(scenes)))
        else:
            paths = list(pool.map(classify, scenes, [out] * len(scenes)))
            pairs = [pool.submit(compare, a, b, out) for a, b in zip(paths, paths[1:])]
            list(pool.map(publish, paths, ["NEAREST"] * len(paths)))
            (out / "transitions.csv").write_text("from_date,to_date,from_class,to_class,pixels,hectares\n"
                                                 + "".join(line for pair in pairs for line in pair.result()))
    for temporary in out.glob("*.tmp"):
        temporary.unlink()
