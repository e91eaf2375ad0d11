package org.landloom.acquire.correct;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.demo.SyntheticProduct;
import org.landloom.run.Failure;
import org.landloom.run.Journal;
import org.landloom.run.TaskRetries;
import org.landloom.scene.input.SceneInput;
import org.landloom.storage.PendingFolder;
import org.landloom.storage.Storage;
import org.landloom.testing.Fixtures;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;

/** {@code correct} in a session that gives a task three attempts. */
class RepeatedTaskTest {
  /** Like Sen2Cor, it names each result differently. It always fails on the product of day 3. */
  private static final String STAND_IN =
      """
      here=$(dirname "$0"); day=$(basename "$3" | cut -c18-19)
      echo x >>"$here/runs-$day"; run=$(wc -l <"$here/runs-$day")
      echo "run $run"
      [ "$day" != 03 ] && cp -r "$here"/results/*_202406${day}T*_20250101T00000$run.SAFE "$2"
      """;

  /** The local disk as {@code flaky:}, which fails to finish the folders of some days' results. */
  public static final class Flaky extends RawLocalFileSystem {
    static final Map<String, Integer> FAULTS = new ConcurrentHashMap<>();

    @Override
    public URI getUri() {
      return URI.create("flaky:///");
    }

    @Override
    public void setPermission(org.apache.hadoop.fs.Path path, FsPermission permission) {}

    /** The marker goes, but the answer is lost: the attempt fails with its result complete. */
    @Override
    public boolean delete(org.apache.hadoop.fs.Path path, boolean recursive) throws IOException {
      boolean deleted = super.delete(path, recursive);
      if (PendingFolder.isMarker(path)
          && FAULTS.merge(path.getParent().getName().substring(17, 19), -1, Integer::sum) >= 0) {
        throw new IOException("Connection reset");
      }
      return deleted;
    }
  }

  private static SparkSession spark;

  @TempDir Path folder;

  @BeforeAll
  static void startASessionThatRetries() {
    SparkConf usual = TestSpark.session().sparkContext().getConf();
    TestSpark.session().stop();
    spark =
        SparkSession.builder()
            .config(usual.remove("spark.driver.port"))
            .master("local[2,3]")
            .config("spark.hadoop.fs.flaky.impl", Flaky.class.getName())
            .getOrCreate();
  }

  @AfterAll
  static void makeWayForTheUsualSession() {
    spark.stop();
  }

  private static String l2a(int day, int run) {
    return l1c(day)
        .name()
        .replace("L1C", "L2A")
        .replaceFirst("_\\d{8}T\\d{6}$", "_20250101T00000" + run);
  }

  private static SyntheticProduct l1c(int day) {
    return Fixtures.product("L1C", day, Fixtures.EPSG, Fixtures.ULX, Fixtures.ULY, 240);
  }

  private org.apache.hadoop.fs.Path input(int day) {
    for (int run = 1; run <= 3; run++) {
      Fixtures.write(
          new SyntheticProduct(
              l2a(day, run), Fixtures.EPSG, Fixtures.ULX, Fixtures.ULY, 240, -1000),
          folder.resolve("results"));
    }
    return TestSpark.hadoop(Fixtures.write(l1c(day), folder.resolve("in")));
  }

  private CorrectSettings settings(String scheme) {
    return new CorrectSettings(
        scheme + folder.resolve("out"),
        CorrectSettings.SEN2COR,
        List.of("sh", Texts.write(folder.resolve("L2A_Process"), STAND_IN).toString()),
        Duration.ofMinutes(5),
        1,
        null,
        0.01);
  }

  @Test
  void storageFaultsAreRetriedAndEachSourceGivesOneProduct() {
    Flaky.FAULTS.putAll(Map.of("01", 1, "02", 99));
    CorrectJob.Result result =
        CorrectJob.run(
            spark,
            List.of(input(1), input(2), input(3), input(4)),
            List.of(),
            settings("flaky://"),
            new Journal(line -> {}));

    assertThat(result.pairs())
        .extracting(CorrectJob.Pair::product)
        .containsExactlyInAnyOrder(l2a(1, 2), l2a(4, 1));
    assertThat(folder.resolve("out").toFile().list())
        .containsExactlyInAnyOrder(
            l2a(1, 2) + ".SAFE", l2a(4, 1) + ".SAFE", "logs", "corrections.csv", ".locks");
    assertThat(Texts.read(folder.resolve("out/logs/" + l1c(1).name() + ".log"))).contains("run 2");
    Map<String, String> causes =
        result.failures().stream().collect(Collectors.toMap(Failure::product, Failure::cause));
    assertThat(causes).hasSize(2);
    assertThat(causes.get(l1c(2).name())).contains("Connection reset");
    assertThat(causes.get(l1c(3).name())).contains("Sen2Cor ended with code 1", "out/logs/");
    assertThat(
            Stream.of("01", "02", "03", "04")
                .map(day -> Texts.read(folder.resolve("runs-" + day)).lines().count()))
        .containsExactly(2L, 3L, 1L, 1L);
  }

  @Test
  void attemptsThatBothSucceedPublishNothingAndAreClearedByTheNextRun() {
    org.apache.hadoop.fs.Path input = input(1);
    CorrectSettings settings = settings("");
    Storage storage = TestSpark.STORAGE;
    Correction correction =
        new Correction(storage, storage.path(settings.out()), settings, TaskRetries.of(spark));
    for (int attempt = 0; attempt < 2; attempt++) {
      assertThat(correction.make(input, SceneInput.of(input).summary(storage)).failure()).isNull();
    }
    assertThat(folder.resolve("out").toFile().list()).containsExactly(".correcting");

    CorrectJob.run(spark, List.of(input), List.of(), settings, new Journal(line -> {}));
    assertThat(folder.resolve("out").toFile().list())
        .containsExactlyInAnyOrder(l2a(1, 3) + ".SAFE", "logs", "corrections.csv", ".locks");
  }
}
