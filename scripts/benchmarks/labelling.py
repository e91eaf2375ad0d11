"""`label` against PostGIS, on ten differently shifted copies of the Flanders footprints."""
from bench import LANDLOOM, TOOLS, run, shares

HEADER = "id,epsg,ulx,uly,lrx,lry"


def shifted(source):
    for copy in range(10):
        for line in source.read_text().splitlines()[1:]:
            name, epsg, *corners = line.split(",")
            moved = (int(value) + shift for value, shift in zip(corners, (113 * copy, -71 * copy) * 2))
            yield ",".join([f"{name}_{copy}", epsg, *map(str, moved)])


def run_landloom(bench, footprints, polygons):
    prepared, out = bench.fresh("flanders-prepared"), bench.work / "labels.jsonl"
    bench.once("reference prepare, Flanders", LANDLOOM, "reference", "prepare", "--corine", polygons, "--out", prepared)
    [seconds] = bench.in_turn({"label, 248,430 footprints": lambda: (
        LANDLOOM, "label", "--footprints", footprints, "--corine", prepared, "--overwrite", "--out", out)})
    return seconds, shares(out.read_text().splitlines(), "corine_shares")


def run_all(bench):
    polygons = bench.workload() / "flanders.gpkg"
    rows = list(shifted(bench.workload() / "flanders.csv"))
    footprints, sample = bench.work / "footprints.csv", bench.work / "sample.csv"
    footprints.write_text("\n".join([HEADER, *rows]) + "\n")
    sample.write_text("\n".join([HEADER, *rows[::31]]) + "\n")

    seconds, found = run_landloom(bench, footprints, polygons)
    peer = {name: float(time) for name, time in map(str.split, run(TOOLS / "peer-postgis", polygons, footprints).out.splitlines())}
    print("PostGIS: " + ", ".join(f"{name} {time:.1f} s" for name, time in peer.items()))
    bench.ratio("speed over PostGIS, a query per patch", peer["per_patch"] / seconds, at_least=15)
    bench.ratio("speed over PostGIS, its tuned join alone", peer["shares"] / seconds, at_least=1.5)
    # The PostGIS script keeps no answers, so GEOS, which computes them for it, is asked directly.
    expected = shares(run(TOOLS / "expected-labels", sample, polygons, "Code_18").out.splitlines(), "shares")
    bench.check("a row for every footprint", len(found) == len(rows))
    bench.check_shares("shares with GEOS", found, expected)
