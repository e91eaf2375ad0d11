package org.landloom.cli.acquire;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of the commands that download. */
final class DownloadFlags {
  @Mixin @Nullable FilterFlags filter;
  @Mixin @Nullable MirrorFlag mirrors;

  @Option(
      names = "--connections",
      descriptionKey = "download.connections",
      paramLabel = "N",
      order = 61,
      description = "The most downloads at once, over all mirrors.")
  @Nullable String connections;

  @Mixin @Nullable ListFlag list;

  @Option(
      names = "--out",
      descriptionKey = "download.out",
      paramLabel = "DIR",
      order = 80,
      description = "A folder on disk, HDFS or S3; by default downloads.")
  @Nullable String out;
}
