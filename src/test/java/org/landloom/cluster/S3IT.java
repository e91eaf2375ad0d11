package org.landloom.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.run.Journal;
import org.landloom.storage.FolderLock;
import org.landloom.storage.PendingFile;
import org.landloom.storage.Storage;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Packaged;
import org.landloom.testing.Program;
import org.landloom.testing.TestSpark;

class S3IT {
  @Test
  void everythingOnS3(@TempDir Path folder) throws IOException {
    try (S3Server server = new S3Server(folder)) {
      Configuration hadoop = TestSpark.session().sparkContext().hadoopConfiguration();
      server.settings().forEach(hadoop::set);
      Storage storage = new Storage(hadoop);
      RemoteStorage.assertSameAsLocal(storage, S3Server.BUCKET + "/all", folder, Cli::run);

      org.apache.hadoop.fs.Path abandoned = storage.path(S3Server.BUCKET + "/abandoned");
      try (PendingFile file = storage.create(abandoned)) {
        file.write(1);
      }
      assertThat(storage.status(abandoned)).isEmpty();

      List<String> flags =
          server.settings().entrySet().stream()
              .map(entry -> "--set=spark.hadoop." + entry)
              .toList();
      assertThat(
              Program.run(Packaged.LAUNCHER, "verify", S3Server.BUCKET + "/all/archive", flags)
                  .ok()
                  .count("Products"))
          .isEqualTo(2);
    }
  }

  @Test
  void abandonedUploadsAreAbortedUnderTheRunsOwnFolderOnly(@TempDir Path folder)
      throws IOException {
    try (S3Server server = new S3Server(folder)) {
      Configuration hadoop = TestSpark.session().sparkContext().hadoopConfiguration();
      server.settings().forEach(hadoop::set);
      Storage storage = new Storage(hadoop);
      server.abandonUpload("out/shards/a.tar");
      server.abandonUpload("out-2/b.tar");
      server.abandonUpload("archive/pixels/c.parquet");
      org.apache.hadoop.fs.Path out = storage.path(S3Server.BUCKET + "/out");
      List<String> lines = new ArrayList<>();

      new FolderLock(storage, out, new Journal(lines::add)).close();
      assertThat(server.unfinishedUploads()).as("no run died").hasSize(3);

      storage.writeText(
          storage.path(out + "/.locks/dead.json"),
          "{\"host\":\"%s\",\"pid\":%s,\"beat\":1}"
              .formatted(InetAddress.getLocalHost().getHostName(), Integer.MAX_VALUE));
      new FolderLock(storage, out, new Journal(lines::add)).close();
      assertThat(lines).singleElement().asString().contains("aborted 1 unfinished upload");
      assertThat(server.unfinishedUploads())
          .containsExactlyInAnyOrder("out-2/b.tar", "archive/pixels/c.parquet");

      Path product = Fixtures.write(Fixtures.product(1), folder);
      Cli.run(
              "patches",
              "--input",
              product,
              "--bands",
              "B01",
              "--out",
              S3Server.BUCKET + "/archive")
          .ok();
      assertThat(server.unfinishedUploads()).containsExactly("out-2/b.tar");
    }
  }

  /** Hadoop would keep the bucket's client, with the port of a server that is gone. */
  @AfterEach
  void forgetTheServer() throws IOException {
    FileSystem.get(
            URI.create(S3Server.BUCKET), TestSpark.session().sparkContext().hadoopConfiguration())
        .close();
  }
}
