package org.landloom.cli.dataset;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of every command that labels. */
final class LabelFlags {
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
