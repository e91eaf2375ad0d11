package org.landloom.cli.analysis;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of the commands that sum over polygons. */
final class ZoneFlags {
  @Option(
      names = {"--zones"},
      descriptionKey = "zones.path",
      paramLabel = "FILE",
      order = 30,
      description = "Polygons to sum over, such as NUTS regions.")
  @Nullable String zones;

  @Option(
      names = "--zones-field",
      descriptionKey = "zones.field",
      paramLabel = "NAME",
      order = 31,
      description = "The field that names each zone.")
  @Nullable String field;
}
