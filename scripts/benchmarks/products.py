"""`patches` on full products, against GDAL's decoding of them."""
import hashlib
import os
import shutil
import sys
import zipfile

import rasterio

import gdal_decode
from bench import LANDLOOM, TOOLS, Run, query, run, shares


def copies(bench, count):
    """Returns the workload's product under the names of different days, as hard links."""
    source = next(bench.workload().glob("*.SAFE"))
    names = (source.name.replace("20221005", f"202210{day:02}") for day in range(1, count + 1))
    return [bench.kept(name, lambda path: shutil.copytree(source, path, copy_function=os.link)) for name in names]


def patches(bench, name, inputs, *flags):
    archive = bench.fresh("archive")
    result = bench.once(name, LANDLOOM, "patches", "--input", *inputs,
                        "--corine", bench.workload() / "corine.gpkg", *flags, "--out", archive)
    return result, archive


def check_archive(bench, archive, product):
    columns = ", ".join(f"sha2({band}.data, 256) {band}" for band in gdal_decode.RESOLUTIONS)
    rows = query(archive, f"SELECT patch_id, x, y, ulx, uly, lrx, lry, corine_shares, {columns}"
                          " FROM patches JOIN pixels USING (patch_id)")
    same = True
    for band, resolution in gdal_decode.RESOLUTIONS.items():
        pixels, size = gdal_decode.decode(product, band), 1200 // resolution
        same &= all(row[band] == hashlib.sha256(pixels[row["y"] * size:, row["x"] * size:][:size, :size].tobytes()).hexdigest()
                    for row in rows)
    bench.check(f"every pixel of {len(rows):,} patches with GDAL", same and len(rows) > 0)
    sample = bench.work / "sample.csv"
    sample.write_text("id,epsg,ulx,uly,lrx,lry\n" + "".join(
        "{patch_id},32629,{ulx},{uly},{lrx},{lry}\n".format(**row) for row in rows[::11]))
    expected = run(TOOLS / "expected-labels", sample, bench.workload() / "corine.gpkg", "Code_18")
    bench.check_shares("shares with GEOS", {row["patch_id"]: row["corine_shares"] for row in rows},
                       shares(expected.out.splitlines(), "shares"))


def run_four(bench):
    inputs = copies(bench, 4)
    gdal = bench.once("GDAL, only decoding four products", sys.executable, gdal_decode.__file__, *inputs)
    whole, archive = patches(bench, "patches, four products", inputs)
    print(whole.out, end="")
    bench.ratio("time over GDAL's decoding", whole.seconds / gdal.seconds, at_most=1.3)
    check_archive(bench, archive, inputs[0])
    clear, archive = patches(bench, "patches, four products, --max-cloud 10", inputs, "--max-cloud", 10)
    bench.ratio("time over GDAL's decoding", clear.seconds / gdal.seconds, at_most=1)
    print(f"  kept {query(archive, 'SELECT count(*) n FROM patches')[0]['n']:,} patches")


def run_export(bench):
    inputs, out = copies(bench, 4), bench.fresh("export")
    peers = [run(TOOLS / "peer-gdal", product, bench.workload() / "corine.gpkg", bench.fresh("peer")) for product in inputs]
    peer = bench.show("peer-gdal, four products", Run(sum(r.seconds for r in peers), sum(r.cpu_seconds for r in peers),
                                                      max(r.megabytes for r in peers), ""))
    cut, archive = patches(bench, "patches, four products", inputs)
    export = bench.once("export --format bigearthnet-v2", LANDLOOM, "export", archive, "--format", "bigearthnet-v2", "--out", out)
    print(export.out, end="")
    bench.ratio("time of both over peer-gdal", (cut.seconds + export.seconds) / peer.seconds, at_most=1)
    ours, theirs = red_bands(out.glob("shards/*20221004*.zip"), 0), red_bands((bench.work / "peer").glob("*.zip"), 1000)
    bench.check(f"B04 of {len(ours):,} patches with peer-gdal's", len(ours) > 0 and ours.items() <= theirs.items())


def red_bands(zips, offset):
    """Returns each patch's corner and its pixels less an offset, by column and row."""
    found = {}
    for path in zips:
        with zipfile.ZipFile(path) as shard:
            for name in (name for name in shard.namelist() if name.endswith("_B04.tif")):
                with rasterio.MemoryFile(shard.read(name)) as file, file.open() as image:
                    pixels = (image.read(1).astype(int) - offset).clip(1)
                    found[tuple(map(int, name.split("_")[-3:-1]))] = image.transform, hash(pixels.tobytes())
    return found


def run_scale(bench):
    one, _ = patches(bench, "patches, one product, 2 GB heap", copies(bench, 1))
    print(one.out, end="")
    ten, _ = patches(bench, "patches, ten products, 2 GB heap", copies(bench, 10))
    bench.ratio("time of ten over one", ten.seconds / one.seconds, at_most=11)
