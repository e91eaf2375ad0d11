package org.landloom.cli.command;

import java.util.List;
import java.util.Set;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.landloom.acquire.inventory.ProductList;
import org.landloom.dataset.archive.Archive;
import org.landloom.run.Failure;
import org.landloom.run.Journal;
import org.landloom.run.Settings;
import org.landloom.run.StatusArea;
import org.landloom.run.Text;
import org.landloom.storage.Storage;

/** One run of one command: its settings, its streams, and Spark, which starts when it is needed. */
public final class Invocation implements AutoCloseable {
  /** Fixed by the time that landloom runs under spark-submit. */
  private static final Set<String> SUBMIT_PROPERTIES =
      Set.of("spark.master", "spark.submit.deployMode");

  private final String command;
  private final Settings settings;
  private final Console console;
  private final Journal journal;
  private final @Nullable Invocation parent;
  private @Nullable Storage storage;
  private @Nullable SparkSession spark;
  private boolean ownsSpark;

  Invocation(String command, Settings settings, Console console) {
    this(
        command,
        settings,
        console,
        console.interactive() && !"dumb".equals(System.getenv("TERM"))
            ? new Journal(new StatusArea(console.err()))
            : new Journal(console.err()::println),
        null);
  }

  private Invocation(
      String command,
      Settings settings,
      Console console,
      Journal journal,
      @Nullable Invocation parent) {
    this.command = command;
    this.settings = settings;
    this.console = console;
    this.journal = journal;
    this.parent = parent;
  }

  /** Returns the same run with other settings. It shares this one's Spark, and needs no closing. */
  public Invocation with(Settings others) {
    return new Invocation(command, others, console, journal, this);
  }

  /** Returns the file systems, without starting Spark. */
  public Storage storage() {
    if (storage == null) {
      scala.Option<SparkSession> running = SparkSession.getDefaultSession();
      storage = running.isDefined() ? Storage.of(running.get()) : ConfigFile.beforeSpark(settings);
    }
    return storage;
  }

  /** Returns the product list that the settings name. */
  public ProductList list() {
    return ProductList.from(settings, storage());
  }

  /** Returns the settings, flags included. */
  public Settings settings() {
    return settings;
  }

  /** Returns the streams. */
  public Console console() {
    return console;
  }

  /** Returns where notes and warnings go. */
  public Journal journal() {
    return journal;
  }

  /** Returns the session, and starts it if none is running. */
  public SparkSession spark() {
    if (parent != null) {
      return parent.spark();
    } else if (spark == null) {
      ownsSpark = SparkSession.getDefaultSession().isEmpty();
      SparkConf properties = properties();
      spark =
          journal.stage(
              "start Spark", () -> SparkSession.builder().config(properties).getOrCreate());
    }
    return spark;
  }

  /** Opens an archive, seen with the user's settings for splits. */
  public Archive archive(String path) {
    return Archive.open(Storage.of(spark()), path).withSplit(settings);
  }

  private SparkConf properties() {
    SparkConf properties = new SparkConf();
    boolean submitted = properties.contains("spark.master");
    settings
        .sparkProperties()
        .forEach(
            (key, value) -> {
              if (!(submitted && SUBMIT_PROPERTIES.contains(key))) {
                properties.set(key, value);
              }
            });
    properties.setIfMissing("spark.master", "local[*]");
    properties.setIfMissing("spark.app.name", "landloom " + command);
    properties.setIfMissing("spark.ui.showConsoleProgress", "false");
    properties.setIfMissing("spark.sql.session.timeZone", "UTC");
    // Parquet keeps one codec per JVM, set up by its first user, which may be a reader.
    properties.setIfMissing("spark.hadoop.parquet.compression.codec.zstd.level", "1");
    // Heartbeats carry the progress of running tasks.
    properties.setIfMissing("spark.executor.heartbeatInterval", "5s");
    // Results are consumed as they arrive, so their sum says nothing about the driver's memory.
    properties.setIfMissing("spark.driver.maxResultSize", "0");
    if (properties.get("spark.master").matches("local(\\[.*)?")) {
      properties.setIfMissing("spark.driver.host", "127.0.0.1");
      properties.setIfMissing("spark.driver.bindAddress", "127.0.0.1");
      properties.setIfMissing("spark.ui.enabled", "false");
      // Results stay in this JVM, and need no trip through the block manager.
      properties.setIfMissing("spark.task.maxDirectResultSize", "100m");
      properties.setIfMissing(
          "spark.sql.shuffle.partitions",
          Integer.toString(4 * Runtime.getRuntime().availableProcessors()));
    }
    return properties;
  }

  /** Prints a job's counts, followed by the time of each stage. */
  public void summarise(Summary summary) {
    console.out().print(summary.withStages(journal.takeStages()));
    console.out().flush();
  }

  /** Prints a job's counts and failures, and returns its exit code. */
  public int finish(Summary summary, List<Failure> failures) {
    summarise(summary);
    return report(failures);
  }

  /** Prints a job's failures, and returns its exit code. */
  public int report(List<Failure> failures) {
    failures.forEach(
        failure ->
            console
                .err()
                .println(Text.printable("failed: " + failure.product() + ": " + failure.cause())));
    return failures.isEmpty() ? ExitCode.DONE : ExitCode.PARTLY_FAILED;
  }

  @Override
  public void close() {
    if (spark != null && ownsSpark) {
      spark.stop();
    }
    // A run that Ctrl-C has stopped did not end, however far it got.
    if (!ShutdownHookManager.get().isShutdownInProgress()) {
      journal.delivered();
    }
  }
}
