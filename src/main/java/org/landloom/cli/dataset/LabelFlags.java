package org.landloom.cli.dataset;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of every command that labels. */
public final class LabelFlags {
  @Option(
      names = "--labels",
      descriptionKey = "labels.path",
      paramLabel = "[NAME=]PATH",
      order = 10,
      description =
          "A label layer: polygons, a class raster or a folder of its tiles. Can be repeated.")
  List<String> paths = new ArrayList<>();

  @Option(
      names = "--labels-field",
      descriptionKey = "labels.field",
      paramLabel = "[NAME=]FIELD",
      order = 10,
      description = "Its class field or band, if it is not detected; none for one class.")
  List<String> fields = new ArrayList<>();

  @Option(
      names = "--labels-layer",
      descriptionKey = "labels.layer",
      paramLabel = "[NAME=]LAYER",
      order = 10,
      description = "Its layer in the file, if there are several.")
  List<String> layers = new ArrayList<>();

  @Option(
      names = "--legend",
      descriptionKey = "labels.legend",
      paramLabel = "[NAME=]LEGEND",
      order = 10,
      description =
          "Its legend, if it is not recognised: a built-in one such as worldcover, a CSV, or none.")
  List<String> legends = new ArrayList<>();

  @Option(
      names = "--polygons",
      descriptionKey = "polygons.path",
      paramLabel = "FILE",
      order = 15,
      description = "The same as --labels polygon=FILE, without recognising a legend.")
  @Nullable String polygons;

  @Option(
      names = "--polygons-field",
      descriptionKey = "polygons.field",
      paramLabel = "NAME",
      order = 15,
      description = "Their class field.")
  @Nullable String field;

  @Mixin @Nullable CorineFlags corine;

  @Option(
      names = "--nuts",
      descriptionKey = "nuts.path",
      paramLabel = "FILE",
      order = 13,
      description = "NUTS regions, in any of the same formats.")
  @Nullable String nuts;

  @Option(
      names = "--min-share",
      descriptionKey = "labels.min-share",
      paramLabel = "SHARE",
      order = 14,
      description = "A class is a label when its share (0 to 1) is above this.")
  @Nullable String minShare;
}
