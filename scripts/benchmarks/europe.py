"""A generated layer the size of CORINE: 2.4 million polygons, and a sea with 500,000 vertices."""
import sqlite3
import struct

import numpy as np
from osgeo import ogr, osr

from bench import LANDLOOM, TOOLS, run, shares

SIDE, CELL, WEST, SOUTH, STEPS = 1556, 2000, 2_700_000, 1_600_000, 12
SEA_X, SEA_Y, SEA_CELLS = 4_300_000, 3_200_000, 70
CODES = ["112", "211", "231", "242", "311", "312", "324", "512"]
TILE = 32632, 520_020, 5_800_020  # half land and half sea


def parcels():
    """Squares with wavy edges, which neighbours share exactly."""
    up, zeros = np.arange(STEPS), np.zeros(STEPS, int)
    east = np.concatenate([up, zeros + STEPS, STEPS - up, zeros, [0]])
    north = np.concatenate([zeros, up, zeros + STEPS, STEPS - up, [0]])
    for row in range(SIDE):
        x = WEST + (np.arange(SIDE)[:, None] * STEPS + east) * (CELL / STEPS)
        y = np.broadcast_to(SOUTH + (row * STEPS + north) * (CELL / STEPS), x.shape)
        rings = np.stack([x + 60 * np.sin(y / 130), y + 60 * np.sin(x / 170)], axis=2)
        for column, ring in enumerate(rings):
            if max(abs(x[column, 0] + CELL / 2 - SEA_X), abs(y[0, 0] + CELL / 2 - SEA_Y)) > SEA_CELLS * CELL:
                yield CODES[(row * row + column * 3 + column // 7) % len(CODES)], [ring]


def circle(x, y, radius, vertices):
    angle = np.arange(vertices + 1) % vertices * (2 * np.pi / vertices)
    reach = radius * (1 + 0.02 * np.sin(angle * (vertices // 400)))
    return np.stack([x + reach * np.cos(angle), y + reach * np.sin(angle)], axis=1)


def sea():
    islands = [circle(SEA_X + i * 3000, SEA_Y + j * 3000, 900, 32) for i in range(-28, 28) for j in range(-28, 28)]
    yield "523", [circle(SEA_X, SEA_Y, 135_000, 400_000), *islands]
    yield from (("322", [island]) for island in islands)


def write_layer(path):
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(3035)
    source = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    layer = source.CreateLayer("clc", crs, ogr.wkbPolygon, ["GEOMETRY_NAME=Shape", "FID=OBJECTID", "SPATIAL_INDEX=NO"])
    layer.CreateField(ogr.FieldDefn("Code_18", ogr.OFTString))
    layer = source = None
    head = struct.pack("<2sBBi", b"GP", 0, 1, 3035)
    with sqlite3.connect(path) as database:
        database.executemany("INSERT INTO clc (Code_18, Shape) VALUES (?, ?)", (
            (code, head + struct.pack("<BII", 1, 3, len(rings)) + b"".join(struct.pack("<I", len(r)) + r.tobytes() for r in rings))
            for part in (parcels(), sea()) for code, rings in part))
    database.close()
    run("ogrinfo", path, "-sql", "SELECT CreateSpatialIndex('clc', 'Shape')")


def write_footprints(path, corners):
    path.write_text("id,epsg,ulx,uly,lrx,lry\n" + "".join(
        f"{n},{epsg},{x},{y},{x + 1200},{y - 1200}\n" for n, (epsg, x, y) in enumerate(corners)))
    return path


def label(bench, footprints, corine, name, *flags):
    return LANDLOOM, "label", "--footprints", footprints, "--corine", corine, *flags, "--overwrite", "--out", bench.work / name


def run_all(bench):
    raw, prepared = bench.kept("europe.gpkg", write_layer), bench.fresh("europe-prepared")
    result = bench.once(f"reference prepare, {raw.stat().st_size / 1e9:.1f} GB, 4 GB heap",
                        LANDLOOM, "reference", "prepare", "--corine", raw, "--out", prepared, heap="4g")
    print(result.out, end="")

    epsg, left, top = TILE
    tile = write_footprints(bench.work / "tile.csv", ((epsg, left + x * 1200, top - y * 1200) for y, x in np.ndindex(91, 91)))
    own = bench.kept("tile.gpkg", lambda path: run(
        "ogr2ogr", "-preserve_fid", "-spat_srs", f"EPSG:{epsg}", "-spat", left, top - 109_800, left + 109_800, top, path, raw))
    own_prepared = bench.fresh("tile-prepared")
    run(LANDLOOM, "reference", "prepare", "--corine", own, "--out", own_prepared)
    europe, alone, _ = bench.in_turn({
        "label one tile, prepared Europe": lambda: label(bench, tile, prepared, "a.jsonl"),
        "label one tile, its own polygons prepared": lambda: label(bench, tile, own_prepared, "b.jsonl"),
        "label one tile, raw Europe": lambda: label(bench, tile, raw, "c.jsonl")})
    bench.ratio("time against Europe over against the tile alone", europe / alone, at_most=1.5)
    answers = {(bench.work / name).read_text() for name in ("a.jsonl", "b.jsonl", "c.jsonl")}
    bench.check("all three, byte for byte", len(answers) == 1)
    sample = bench.work / "sample.csv"
    sample.write_text("\n".join(tile.read_text().splitlines()[::97]))
    bench.check_shares("shares with GEOS", shares(answers.pop().splitlines(), "corine_shares"),
                       shares(run(TOOLS / "expected-labels", sample, own, "Code_18").out.splitlines(), "shares"))

    random = np.random.default_rng(1)
    spread = write_footprints(bench.work / "spread.csv", zip(
        random.integers(32629, 32636, 100_000), random.integers(250_000, 750_000, 100_000), random.integers(4_200_000, 7_200_000, 100_000)))
    print(bench.once("label 100,000 footprints in 7 zones", *label(bench, spread, prepared, "spread.jsonl")).out, end="")
    check_batches(bench, spread, prepared)


def check_batches(bench, spread, prepared):
    """Labels a few of the spread footprints again, so few that they need no batches."""
    few = bench.work / "few.csv"
    few.write_text("\n".join(spread.read_text().splitlines()[::2000]))
    single = run(*label(bench, few, prepared, "few.jsonl", "--set", "labels.broadcast-budget=1g"))
    lines = set((bench.work / "few.jsonl").read_text().splitlines())
    bench.check(f"{len(lines)} of them with a run without batches, byte for byte",
                "batches" not in single.out and lines <= set((bench.work / "spread.jsonl").read_text().splitlines()))
