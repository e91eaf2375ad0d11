package org.landloom.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.hadoop.hdfs.protocol.HdfsConstants;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.testing.Campaign;
import org.landloom.testing.Outcome;
import org.landloom.testing.Shared;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;

class HdfsIT {
  @TempDir static Path shared;
  private static MiniHdfs hdfs;

  @TempDir Path folder;

  @BeforeAll
  static void start() throws IOException {
    hdfs = MiniHdfs.start(shared);
  }

  @AfterAll
  static void stop() {
    if (hdfs != null) {
      hdfs.close();
    }
  }

  @Test
  void everythingOnHdfs() {
    RemoteStorage.assertSameAsLocal(TestSpark.STORAGE, hdfs.root() + "/all", folder, Cli::run);
  }

  @Test
  void geoPackageAndConfigOnHdfs() {
    RemoteStorage.upload(TestSpark.STORAGE, Shared.file("data/lanjaron/clc.gpkg"), hdfs.root());
    RemoteStorage.upload(
        TestSpark.STORAGE,
        Texts.write(folder.resolve("a.conf"), "corine.path = \"" + hdfs.root() + "/clc.gpkg\""),
        hdfs.root());
    Outcome outcome =
        Cli.run(
            "label",
            "--config",
            hdfs.root() + "/a.conf",
            "--footprints",
            Shared.file("expected/lanjaron.csv"),
            "--out",
            hdfs.root() + "/a.jsonl");
    assertThat(outcome.ok().count("labelled"))
        .isEqualTo(
            Texts.read(Shared.file("expected/lanjaron.jsonl"))
                .lines()
                .filter(line -> !line.contains("{}"))
                .count());
  }

  @Test
  void exhaustedQuotaLosesNothing() throws IOException {
    Campaign campaign = Campaign.write(folder, 2);
    Cli.run(campaign.command(folder.resolve("local"))).ok();
    String archive = hdfs.root() + "/quota";
    org.apache.hadoop.fs.Path path = new org.apache.hadoop.fs.Path("/quota");
    hdfs.cluster().getFileSystem().mkdirs(path);
    // An open file takes a whole block at each of its three replicas: room for one writer, not two.
    hdfs.cluster()
        .getFileSystem()
        .setQuota(path, HdfsConstants.QUOTA_DONT_SET, 3 * (128L << 20) + 20_000);
    Cli.run(campaign.command(archive)).fails(1, "cannot write", "quota");
    hdfs.cluster()
        .getFileSystem()
        .setQuota(path, HdfsConstants.QUOTA_DONT_SET, HdfsConstants.QUOTA_RESET);
    Cli.run(campaign.command(archive)).ok();
    assertThat(Campaign.content(TestSpark.STORAGE, archive))
        .isEqualTo(Campaign.content(folder.resolve("local")));
  }
}
