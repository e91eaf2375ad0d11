package org.landloom.cli.acquire;

import org.jspecify.annotations.Nullable;
import org.landloom.acquire.Store;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.Invocation;
import org.landloom.cli.command.Summary;
import org.landloom.run.Journal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "store",
    description = "Move products between this machine and HDFS or S3.",
    subcommands = {StoreCommand.Show.class, StoreCommand.Upload.class, StoreCommand.Download.class},
    footer = "%nExample:%n  landloom store upload hdfs:///data/s2")
public final class StoreCommand {
  private StoreCommand() {}

  /** What the three commands share. */
  abstract static class OnStore extends BaseCommand {
    @Parameters(
        paramLabel = "STORE",
        arity = "0..1",
        description = "A folder on HDFS or S3; by default store.path.")
    @Nullable String path;

    @Mixin @Nullable FilterFlags filter;

    final String store(Invocation invocation) {
      return path == null ? invocation.settings().text("store.path", "STORE") : path;
    }
  }

  /** What both directions share. */
  abstract static class Copy extends OnStore {
    @Option(
        names = "--move",
        order = 2,
        description = "Remove each original once its copy is checked.")
    boolean move;

    @Mixin @Nullable ListFlag list;

    final int copy(Invocation invocation, String from, String to) {
      Journal journal = invocation.journal();
      Store source =
          Store.read(invocation.storage(), from, FilterFlags.filter(invocation), journal);
      Store.Copied result =
          journal.stage(
              "copy",
              () -> source.copyTo(invocation.storage().path(to), move, invocation.list(), journal));
      return invocation.finish(
          new Summary()
              .count(move ? "Products moved" : "Products copied", result.copied())
              .countIfAny("Products there already", result.present())
              .countIfAny("Products failed", result.failures().size()),
          result.failures());
    }
  }

  @Command(
      name = "list",
      description = "Show the products in the store.",
      footer = "%nExample:%n  landloom store list hdfs:///data/s2 --tiles 33UUU")
  static final class Show extends OnStore {
    @Override
    protected int run(Invocation invocation) {
      return ListCommand.list(invocation, store(invocation));
    }
  }

  @Command(
      name = "upload",
      description = "Copy products into the store, and point the list at them.",
      footer =
          "%nExample:%n  landloom store upload s3a://bucket/s2 --input downloads --max-cloud 10")
  static final class Upload extends Copy {
    @Option(
        names = "--input",
        descriptionKey = "download.out",
        paramLabel = "DIR",
        order = 1,
        description = "Where they are; by default downloads.")
    @Nullable String input;

    @Override
    protected int run(Invocation invocation) {
      return copy(
          invocation, invocation.settings().text("download.out", "--input"), store(invocation));
    }
  }

  @Command(
      name = "download",
      description = "Copy products out of the store, and point the list at them.",
      footer =
          "%nExample:%n  landloom store download hdfs:///data/s2 --tiles 33UUU --out downloads")
  static final class Download extends Copy {
    @Option(
        names = "--out",
        descriptionKey = "download.out",
        paramLabel = "DIR",
        order = 80,
        description = "Where to put them; by default downloads.")
    @Nullable String out;

    @Override
    protected int run(Invocation invocation) {
      return copy(
          invocation, store(invocation), invocation.settings().text("download.out", "--out"));
    }
  }
}
