package org.landloom.testing;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;

/** GDAL as the judge of rasters. */
public final class Gdal {
  private Gdal() {}

  /** Runs Python with GDAL and NumPy imported, and returns what it prints. */
  public static String python(String program, Object... arguments) {
    return Program.run(
            Shared.python(),
            "-c",
            "import json, sys\n"
                + "import numpy as np\n"
                + "from osgeo import gdal, osr\n"
                + "gdal.UseExceptions()\n"
                + program,
            List.of(arguments))
        .ok()
        .out()
        .strip();
  }

  /**
   * Asserts that GDAL's validator has neither error nor warning, and returns gdalinfo's JSON with
   * the CRS as proj4.
   */
  public static JsonNode validCog(Path file) {
    return Texts.json(
        python(
            """
            from osgeo_utils.samples.validate_cloud_optimized_geotiff import validate
            warnings, errors, _ = validate(sys.argv[1], full_check=True)
            assert not warnings + errors, warnings + errors
            info = gdal.Info(sys.argv[1], format='json', reportProj4=True)
            assert info['metadata']['IMAGE_STRUCTURE']['LAYOUT'] == 'COG'
            print(json.dumps(info))
            """,
            file));
  }
}
