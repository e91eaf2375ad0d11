package org.landloom.testing;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Assumptions;

/** Real data and Debian's tools. A test that lacks one is skipped, but fails when CI=true. */
public final class Shared {
  private static final Path ROOT = Path.of("..", "shared").toAbsolutePath().normalize();

  private Shared() {}

  public static Path file(String name) {
    Path file = ROOT.resolve(name);
    require(Files.exists(file), "needs ../shared/" + name);
    return file;
  }

  public static String program(String name, String debianPackage) {
    require(
        Files.isExecutable(Path.of(name)),
        "needs " + name + " from the Debian package " + debianPackage);
    return name;
  }

  public static String gdal(String tool) {
    return program("/usr/bin/" + tool, "gdal-bin");
  }

  /** Returns Debian's Python, if it has the geospatial modules. */
  public static String python() {
    String python = program("/usr/bin/python3", "python3");
    for (String module : List.of("rasterio", "geopandas", "rtree")) {
      require(
          Files.exists(Path.of("/usr/lib/python3/dist-packages", module)),
          "needs the Debian package python3-" + module);
    }
    return python;
  }

  public static void require(boolean present, String reason) {
    if (!present && "true".equals(System.getenv("CI"))) {
      throw new AssertionError(reason);
    }
    Assumptions.assumeTrue(present, reason);
  }
}
