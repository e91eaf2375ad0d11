package org.landloom.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.apache.hadoop.fs.FileUtil;
import org.landloom.cli.Cli;
import org.landloom.storage.Storage;
import org.landloom.testing.Campaign;
import org.landloom.testing.Outcome;
import org.landloom.testing.Program;
import org.landloom.testing.Texts;

/** What must hold on any remote file system, with products, references and archive all on it. */
final class RemoteStorage {
  private RemoteStorage() {}

  static void upload(Storage storage, Path file, String root) {
    org.apache.hadoop.fs.Path target = storage.path(root + "/" + file.getFileName());
    storage.attempt(
        "upload to",
        target,
        system -> FileUtil.copy(file.toFile(), system, target, false, storage.configuration()));
  }

  /** Runs the commands with the given extra arguments; the root is an empty folder's URI. */
  static void assertSameAsLocal(
      Storage storage, String root, Path folder, Function<List<String>, Outcome> run) {
    Campaign campaign = Campaign.write(folder, 2);
    Path local = folder.resolve("local");
    Cli.run(campaign.command(local)).ok();
    // One product as a folder, and one as a zip.
    Path[] products =
        Stream.of(campaign.inputs().toFile().listFiles())
            .map(File::toPath)
            .sorted()
            .toArray(Path[]::new);
    upload(storage, products[0], root + "/in");
    upload(
        storage,
        Texts.zip(products[1], folder.resolve("second.zip"), ZipEntry.DEFLATED),
        root + "/in");
    upload(storage, campaign.landCover(), root);

    run.apply(
            Program.words(
                "reference", "prepare", "--corine", root + "/clc.geojson", "--out", root + "/clc"))
        .ok();
    for (String input : List.of("/in/*.zip", "/in")) {
      Outcome outcome =
          run.apply(
              Program.words(
                  "patches",
                  "--input",
                  root + input,
                  "--bands",
                  "B01",
                  "--corine",
                  root + "/clc",
                  "--out",
                  root + "/archive"));
      assertThat(outcome.ok().count("Products done")).isEqualTo(1);
    }
    assertExports(storage, root, run);
    assertThat(Campaign.content(storage, root + "/archive")).isEqualTo(Campaign.content(local));
    assertThat(run.apply(Program.words("verify", root + "/archive")).ok().count("Patches"))
        .isEqualTo(2 * Campaign.PATCHES);
    assertThat(
            run.apply(
                    Program.words(
                        "sql",
                        "--archive",
                        root + "/archive",
                        "--format",
                        "csv",
                        "SELECT count(B01) n FROM pixels"))
                .ok()
                .out())
        .isEqualTo("n\n" + 2 * Campaign.PATCHES + "\n");
  }

  private static void assertExports(
      Storage storage, String root, Function<List<String>, Outcome> run) {
    run.apply(
            Program.words(
                "export",
                root + "/archive",
                "--format",
                "bigearthnet-v1",
                "--where",
                "x + y = 0",
                "--extract",
                "--out",
                root + "/v1"))
        .ok();
    assertThat(storage.list(storage.path(root + "/v1/BigEarthNet-v1.0"))).hasSize(2);
    run.apply(
            Program.words(
                "export",
                root + "/archive",
                "--format",
                "lmdb",
                "--where",
                "x + y = 0",
                "--out",
                root + "/lmdb"))
        .ok();
    assertThat(storage.existing(storage.path(root + "/lmdb/data.mdb")).getLen())
        .isGreaterThan(2 * 28_800);
  }
}
