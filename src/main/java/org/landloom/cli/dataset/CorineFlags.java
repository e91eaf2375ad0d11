package org.landloom.cli.dataset;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose the CORINE polygons. */
final class CorineFlags {
  @Option(
      names = "--corine",
      descriptionKey = "corine.path",
      paramLabel = "FILE",
      order = 10,
      description =
          "CORINE as polygons or as its 100 m GeoTIFF, zipped or not; or a prepared folder.")
  @Nullable String path;

  @Option(
      names = "--corine-layer",
      descriptionKey = "corine.layer",
      paramLabel = "NAME",
      order = 11,
      description = "Their layer, if it is not detected.")
  @Nullable String layer;

  @Option(
      names = "--corine-field",
      descriptionKey = "corine.field",
      paramLabel = "NAME",
      order = 12,
      description = "Their class field, if it is not detected.")
  @Nullable String field;
}
