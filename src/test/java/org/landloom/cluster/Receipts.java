package org.landloom.cluster;

import java.nio.file.Path;
import java.util.stream.Stream;

/** Watches a running job's work folder, whose files come and go. */
final class Receipts {
  private Receipts() {}

  static long count(Path out, String job) {
    return Stream.ofNullable(out.resolve(".landloom/" + job).toFile().listFiles())
        .flatMap(Stream::of)
        .flatMap(plan -> Stream.ofNullable(plan.list()).flatMap(Stream::of))
        .filter(name -> name.endsWith(".receipt.json"))
        .count();
  }
}
