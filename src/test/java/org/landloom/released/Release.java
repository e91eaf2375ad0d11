package org.landloom.released;

import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.landloom.cli.Cli;
import org.landloom.testing.Outcome;
import org.landloom.testing.Texts;

/** A copy of what e855761 wrote. The README.md beside the original gives the inputs' values. */
record Release(Path folder) {
  static final Path ORIGINAL = Path.of("src/test/resources/released/e855761");
  static final String FIRST = "S2B_MSIL2A_20240601T101500_N0510_R022_T33UUU_20240601T130000";
  static final String SECOND = "S2B_MSIL2A_20240611T101500_N0510_R022_T33UUU_20240611T130000";

  static Release copyTo(Path folder) {
    Texts.tree(ORIGINAL)
        .forEach((name, file) -> Texts.write(folder.resolve(name), Texts.bytes(file)));
    return new Release(folder);
  }

  Path file(String name) {
    return folder.resolve(name);
  }

  /** Runs a command, in which a word that starts with @ is a path within the copy. */
  Outcome run(String command) {
    return Cli.run(
        Stream.of(command.split(" "))
            .map(word -> word.startsWith("@") ? file(word.substring(1)) : word)
            .toList());
  }

  List<String> sql(String query) {
    return Cli.lines(file("archive"), query);
  }

  /** Returns the checksum of each file below a folder. */
  SortedMap<String, String> checksums(String name) {
    SortedMap<String, String> sums = new TreeMap<>();
    Texts.tree(file(name))
        .forEach((own, file) -> sums.put(own, DigestUtils.sha256Hex(Texts.bytes(file))));
    return sums;
  }
}
