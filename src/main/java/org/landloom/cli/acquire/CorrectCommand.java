package org.landloom.cli.acquire;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.landloom.acquire.correct.CorrectJob;
import org.landloom.acquire.correct.CorrectSettings;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.Invocation;
import org.landloom.cli.command.Summary;
import org.landloom.run.BadInputException;
import org.landloom.scene.input.SceneFinder;
import org.landloom.scene.input.SceneInput;
import org.landloom.storage.Storage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "correct",
    description =
        "Turn L1C products into surface reflectance, with Sen2Cor or by dark-object subtraction.",
    footer = "%nExample:%n  landloom correct --input downloads --method dos1 --out corrected")
public final class CorrectCommand extends BaseCommand {
  @Option(
      names = "--input",
      descriptionKey = "correct.input",
      arity = "1..*",
      paramLabel = "PATH",
      order = 1,
      description =
          "Products, or folders, globs or lists of them; by default those of the product list.")
  List<String> inputs = new ArrayList<>();

  @Option(
      names = "--method",
      descriptionKey = "correct.method",
      paramLabel = "METHOD",
      order = 2,
      description = "sen2cor (the default) or dos1.")
  @Nullable String method;

  @Mixin @Nullable ListFlag list;

  @Option(
      names = "--out",
      descriptionKey = "correct.out",
      paramLabel = "DIR",
      order = 80,
      description = "Where to put the results; by default corrected.")
  @Nullable String out;

  @Override
  protected int run(Invocation invocation) {
    List<String> given = invocation.settings().texts("correct.input");
    List<Path> paths =
        given.isEmpty()
            ? listed(invocation)
            : new SceneFinder(invocation.storage())
                .find(given).stream().map(SceneInput::path).toList();
    if (paths.isEmpty()) {
      throw new BadInputException(
          Storage.display(invocation.list().path())
              + " names no stored L1C product. Fetch some with landloom get, or give --input.");
    }
    return correct(invocation, paths);
  }

  /** Returns the list's selected L1C products that are stored. */
  public static List<Path> listed(Invocation invocation) {
    return invocation.list().read().stream()
        .filter(entry -> entry.selected() && "L1C".equals(entry.product().level()))
        .flatMap(entry -> Stream.ofNullable(entry.path()))
        .map(invocation.storage()::path)
        .toList();
  }

  /** Corrects some products, and returns the exit code. */
  public static int correct(Invocation invocation, List<Path> paths) {
    CorrectSettings settings = CorrectSettings.from(invocation.settings());
    SparkSession spark = invocation.spark();
    List<Path> earlier =
        invocation.list().correctedPaths().stream().map(invocation.storage()::path).toList();
    CorrectJob.Result result =
        invocation
            .journal()
            .stage(
                "correct",
                () -> CorrectJob.run(spark, paths, earlier, settings, invocation.journal()));
    Map<String, String> places = new HashMap<>();
    result.pairs().forEach(pair -> places.put(pair.source(), pair.path()));
    if (invocation.list().exists()) {
      invocation
          .list()
          .update(
              entry ->
                  Optional.ofNullable(places.get(entry.name()))
                      .map(entry::correctedTo)
                      .orElse(entry));
    }
    return invocation.finish(
        new Summary()
            .count("Products corrected by " + settings.method(), result.corrected())
            .countIfAny("Products corrected earlier", result.pairs().size() - result.corrected())
            .countIfAny("Products skipped, not L1C", result.skipped())
            .countIfAny("Products failed", result.failures().size()),
        result.failures());
  }
}
