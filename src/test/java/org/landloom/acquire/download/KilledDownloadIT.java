package org.landloom.acquire.download;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.testing.Desk;
import org.landloom.testing.FakeHub;
import org.landloom.testing.HubProduct;
import org.landloom.testing.Packaged;
import org.landloom.testing.Program;
import org.landloom.testing.Texts;

class KilledDownloadIT {
  @Test
  void killedDownloadGoesOnWithoutSparkAndFetchesNothingTwice(@TempDir Path folder) {
    List<HubProduct> products =
        IntStream.rangeClosed(1, 4).mapToObj(day -> HubProduct.noise(day, 300_000)).toList();
    CompletableFuture<Void> killed = new CompletableFuture<>();
    try (FakeHub hub = new FakeHub("dhus", products)) {
      hub.sender =
          (number, file, call, exchange) -> {
            FakeHub.send(file, call, exchange, number == 3 ? 100_000 : file.length);
            if (number == 3) {
              killed.join();
            }
          };
      Desk desk = Desk.with(folder, hub.config("a", 1));
      desk.run("search", "--tiles", "33UUU").ok();
      try (Program first =
          new Program(new ProcessBuilder(Program.words(Packaged.LAUNCHER, desk.command("get"))))) {
        File partial =
            folder
                .resolve(
                    "downloads/.downloading/%1$s/a/%1$s.zip.part".formatted(products.get(2).name()))
                .toFile();
        Program.await(
            "a part of the third product",
            () ->
                !first.process().isAlive()
                    || (partial.length() == 100_000
                        && Files.exists(desk.download(products.get(0)))
                        && Files.exists(desk.download(products.get(1)))));
      }
      killed.complete(null);
      ProcessBuilder again =
          new ProcessBuilder(
              Program.words(Packaged.LAUNCHER, desk.command("get", "--set", "log-level=debug")));
      again.environment().put("JAVA_OPTS", "-Xlog:class+load:file=" + folder.resolve("classes"));

      assertThat(Program.run(again).ok().err()).doesNotContain("s3cret", "Basic ");

      desk.assertHolds(products);
      assertThat(hub.server().calls("$value"))
          .extracting(call -> call.header("Range"))
          .containsExactly("", "", "", "bytes=100000-", "");
      assertThat(Texts.read(folder.resolve("classes")))
          .contains("DownloadJob")
          .doesNotContain("org.apache.spark.SparkEnv ");
    }
  }
}
