package org.landloom.cli.dataset;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code patches} and {@code run} for shadow and for sparse labels. */
public final class ScreeningFlags {
  @Option(
      names = "--min-labelled",
      descriptionKey = "patches.min-labelled",
      paramLabel = "PERCENT",
      order = 16,
      description = "Drop patches of which no --labels layer covers this much.")
  @Nullable String minLabelled;

  @Option(
      names = "--keep-unlabelled",
      descriptionKey = "patches.keep-unlabelled",
      paramLabel = "PERCENT",
      order = 16,
      description = "Keep this share of the patches that no label touches, as negatives.")
  @Nullable String keepUnlabelled;

  @Option(
      names = "--instances",
      descriptionKey = "patches.instances",
      order = 16,
      description = "Also map which polygon lies under each pixel, and keep each within one split.")
  boolean instances;

  @Option(
      names = "--max-shadow",
      descriptionKey = "patches.max-shadow",
      paramLabel = "PERCENT",
      order = 22,
      description = "Drop patches with more cloud shadow.")
  @Nullable String maxShadow;
}
