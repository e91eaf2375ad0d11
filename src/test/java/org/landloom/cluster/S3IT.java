package org.landloom.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.storage.PendingFile;
import org.landloom.storage.Storage;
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
}
