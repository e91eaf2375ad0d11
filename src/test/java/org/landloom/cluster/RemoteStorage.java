package org.landloom.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.apache.hadoop.fs.FileUtil;
import org.landloom.cli.Cli;
import org.landloom.storage.ByteSource;
import org.landloom.storage.Checksum;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;
import org.landloom.testing.Campaign;
import org.landloom.testing.Desk;
import org.landloom.testing.FakeHub;
import org.landloom.testing.HubProduct;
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
    assertDownloadsAndStore(root, products, folder);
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
    assertOverwrite(storage, root, run);
  }

  /** Files, a folder of files and a tree each take the place of an older one. */
  private static void assertOverwrite(
      Storage storage, String root, Function<List<String>, Outcome> run) {
    org.apache.hadoop.fs.Path notes = storage.path(root + "/v1/shards/notes.txt");
    storage.writeText(notes, "mine");
    List<String> export =
        Program.words(
            "export",
            root + "/archive",
            "--format",
            "bigearthnet-v1",
            "--where",
            "x = 1 AND y = 0",
            "--extract",
            "--out");
    run.apply(Program.words(export, root + "/v1")).fails(2, "--overwrite");
    run.apply(Program.words(export, root + "/v1", "--overwrite")).ok();
    run.apply(Program.words(export, root + "/fresh")).ok();
    assertThat(storage.readText(notes)).isEqualTo("mine");
    storage.delete(notes);
    assertThat(checksums(storage, root + "/v1"))
        .isNotEmpty()
        .isEqualTo(checksums(storage, root + "/fresh"));
  }

  private static Map<String, Checksum> checksums(Storage storage, String folder) {
    Map<String, Checksum> checksums = new TreeMap<>();
    FileLocation.tree(storage, storage.path(folder))
        .forEach(
            (name, file) -> {
              try (ByteSource source = file.open(storage)) {
                checksums.put(name, Checksum.of(source));
              }
            });
    return checksums;
  }

  private static void assertDownloadsAndStore(String root, Path[] products, Path folder) {
    String name = products[1].getFileName().toString().replace(".SAFE", "");
    HubProduct zipped =
        new HubProduct(name, 0, Map.of("zip", Texts.bytes(folder.resolve("second.zip"))));
    try (FakeHub hub = new FakeHub("odata", List.of(zipped))) {
      Desk desk =
          Desk.with(
              folder.resolve("desk"),
              hub.config("a", 1),
              "download.staging = \"" + folder.resolve("staging") + "\"");
      desk.run("search", "--tiles", "32UUU").ok();
      desk.run("get", "--out", root + "/store").ok();
      assertThat(
              desk.run(
                      "store",
                      "upload",
                      root + "/store",
                      "--input",
                      products[0].getParent(),
                      "--to",
                      "2024-06-01")
                  .ok()
                  .count("Products copied"))
          .isEqualTo(1);
      assertThat(desk.listed().findValuesAsText("path"))
          .hasSize(2)
          .allMatch(path -> path.startsWith(root + "/store/"));
      assertThat(
              desk.run("store", "download", root + "/store", "--move").ok().count("Products moved"))
          .isEqualTo(2);
      assertThat(desk.download(zipped)).hasBinaryContent(zipped.zip());
      assertThat(desk.run("list").ok().count("Products")).isEqualTo(2);
      assertThat(desk.run("store", "list", root + "/store").ok().out()).doesNotContain("S2B");
    }
  }
}
