"""Only decodes the 13 bands of each product, as the first stage of peer-gdal does, on every core."""
import os
import sys
from pathlib import Path

import rasterio

RESOLUTIONS = {"B02": 10, "B03": 10, "B04": 10, "B08": 10, "B05": 20, "B06": 20, "B07": 20,
               "B8A": 20, "B11": 20, "B12": 20, "SCL": 20, "B01": 60, "B09": 60}


def decode(product, band):
    with rasterio.Env(GDAL_NUM_THREADS=str(os.cpu_count())):
        with rasterio.open(next(Path(product).rglob(f"*_{band}_{RESOLUTIONS[band]}m.jp2"))) as image:
            return image.read(1)


if __name__ == "__main__":
    for path in sys.argv[1:]:
        for name in RESOLUTIONS:
            decode(path, name)
