"""exactextract's shares for a CSV of footprints, on all cores: exact_extract.py RASTER FOOTPRINTS OUT.jsonl"""
import csv
import json
import multiprocessing
import sys

import numpy as np
import rasterio
from exactextract import exact_extract
from rasterio.warp import transform

# Neighbours go to one call, which then reads each block of the raster once.
CELL_METRES = 24_000


def label(rows):
    corners = np.array([[float(row[key]) for key in ("ulx", "uly", "lrx", "lry")] for row in rows])
    with rasterio.open(sys.argv[1]) as raster:
        places = transform("EPSG:" + rows[0]["epsg"], raster.crs, corners[:, [0, 0, 2, 2, 0]].ravel(), corners[:, [1, 3, 3, 1, 1]].ravel())
        features = [{"type": "Feature", "properties": {}, "geometry": {"type": "Polygon", "coordinates": [ring]}}
                    for ring in np.column_stack(places).reshape(-1, 5, 2).tolist()]
        found = exact_extract(raster, features, ["unique", "frac"], strategy="raster-sequential")
    return "".join(json.dumps({"id": row["id"], "shares": dict(zip(map(str, own["properties"]["unique"].tolist()),
                                                                   own["properties"]["frac"].tolist()))}) + "\n"
                   for row, own in zip(rows, found))


if __name__ == "__main__":
    cells = {}
    with open(sys.argv[2]) as table:
        for row in csv.DictReader(table):
            cells.setdefault((row["epsg"], float(row["ulx"]) // CELL_METRES, float(row["uly"]) // CELL_METRES), []).append(row)
    with multiprocessing.Pool() as pool, open(sys.argv[3], "w") as out:
        out.writelines(pool.imap(label, cells.values()))
