package org.landloom.cli;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.landloom.acquire.hub.Hub;
import org.landloom.acquire.inventory.ProductFilter;
import org.landloom.cli.acquire.CorrectCommand;
import org.landloom.cli.acquire.FilterFlags;
import org.landloom.cli.acquire.GetCommand;
import org.landloom.cli.acquire.MirrorFlag;
import org.landloom.cli.acquire.SearchCommand;
import org.landloom.cli.acquire.SelectCommand;
import org.landloom.cli.command.ExitCode;
import org.landloom.cli.command.Invocation;
import org.landloom.cli.dataset.ExportCommand;
import org.landloom.cli.dataset.PatchesCommand;
import org.landloom.cli.dataset.ReportCommand;
import org.landloom.dataset.archive.Archive;
import org.landloom.dataset.export.ExportJob;
import org.landloom.dataset.export.ExportSettings;
import org.landloom.dataset.patch.PatchSettings;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.LandloomException;
import org.landloom.run.Settings;
import org.landloom.scene.sensor.Sensor;
import org.landloom.storage.Checksum;
import org.landloom.storage.Json;
import org.landloom.storage.Storage;

/** The steps of {@code run}. Each is a command that can take up its own earlier work. */
final class Chain {
  /** The keys of the steps' results, and their default names in the run's folder. */
  private static final Map<String, String> PLACES =
      Map.of(
          "products.list",
          "products.json",
          "download.out",
          "downloads",
          "correct.out",
          "corrected",
          "patches.out",
          "archive",
          "export.out",
          "export",
          "report.out",
          "report.html");

  private final Invocation invocation;
  private final Settings settings;
  private final Storage storage;
  private final Path folder;
  private int code = ExitCode.DONE;

  Chain(Invocation given) {
    this.storage = given.storage();
    this.folder = storage.path(given.settings().text("run.out", "--out"));
    Settings placed = given.settings().withDefault("products.level", "L2A");
    for (Map.Entry<String, String> place : PLACES.entrySet()) {
      placed = placed.withDefault(place.getKey(), new Path(folder, place.getValue()).toString());
    }
    this.settings =
        placed.withValue("run", "patches.input", placed.text("products.list", "--list"));
    this.invocation = given.with(settings);
  }

  int run() {
    ProductFilter filter = FilterFlags.filter(invocation);
    PatchSettings patches =
        PatchSettings.from(
            filter.area() == null || filter.area().hasPolygons()
                ? settings
                : settings.withValue("run", "area.path", ""));
    // A wrong path should show before hours of downloads.
    patches.references(storage, new Journal(line -> {}));
    patches.checkFor(Sensor.SENTINEL_2);
    boolean exports = settings.optionalText("export.format") != null;
    if (exports) {
      ExportJob.Target.from(settings, false);
    }
    List<Hub> hubs = MirrorFlag.hubs(invocation);
    step("search", () -> search(hubs, filter));
    step("select", () -> SelectCommand.select(invocation, filter, !settings.flag("run.select")));
    step("get", () -> GetCommand.get(invocation, hubs, filter));
    if (FilterFlags.wanted(invocation).stream().allMatch(entry -> entry.path() == null)) {
      throw new LandloomException(
          code == ExitCode.DONE
              ? "No product matches. Widen the dates or the cloud limit."
              : "No product could be fetched.");
    }
    List<Path> uncorrected = CorrectCommand.listed(invocation);
    if (settings.flag("run.correct") && !uncorrected.isEmpty()) {
      step("correct", () -> CorrectCommand.correct(invocation, uncorrected));
    }
    // An L1C product whose correction failed must not slip into the archive as it is.
    List<String> inputs =
        FilterFlags.wanted(invocation).stream()
            .flatMap(
                entry ->
                    Stream.ofNullable(
                        settings.flag("run.correct") && "L1C".equals(entry.product().level())
                            ? entry.correctedPath()
                            : entry.path()))
            .toList();
    if (inputs.isEmpty()) {
      throw new LandloomException("No product could be corrected.");
    }
    step("patches", () -> PatchesCommand.cut(invocation, patches.withInputs(inputs)));
    String archive = patches.out();
    if (exports) {
      once(
          "export",
          archive,
          ExportSettings.from(settings),
          renew -> ExportCommand.export(invocation, archive, renew));
    }
    once("report", archive, "", renew -> ReportCommand.report(invocation, archive, renew));
    return code;
  }

  private int search(List<Hub> hubs, ProductFilter filter) {
    try {
      return SearchCommand.search(invocation, hubs, filter, false);
    } catch (LandloomException e) {
      if (e instanceof BadInputException || !invocation.list().exists()) {
        throw e;
      }
      invocation.journal().warn(e.getMessage() + " Going on with the list as it is.");
      return ExitCode.PARTLY_FAILED;
    }
  }

  private void step(String name, IntSupplier work) {
    invocation.console().out().println("\n== " + name);
    invocation.console().out().flush();
    code = Math.max(code, work.getAsInt());
  }

  /**
   * Runs a step unless it has finished on this archive with these settings. It may replace a result
   * only in a place that an earlier run wrote to.
   */
  private void once(String name, String path, Object own, Function<Boolean, Integer> work) {
    String out = settings.text(name + ".out", "--out");
    Archive archive = invocation.archive(path);
    String plan =
        Checksum.ofText(
            Json.line(
                List.of(
                    own, settings.flag("export.extract"), archive.split(), archive.manifest())));
    Path receipt = new Path(folder, ".run/" + name + "-" + Checksum.ofText(out).substring(0, 16));
    Optional<String> earlier = storage.status(receipt).map(found -> storage.readText(receipt));
    boolean present =
        out.matches("(jdbc:)?postgres.*") || storage.status(storage.path(out)).isPresent();
    step(
        name,
        () -> {
          if (present && earlier.equals(Optional.of(plan)) && !settings.flag("overwrite")) {
            invocation.console().out().println("Up to date.");
            return ExitCode.DONE;
          } else if (earlier.isPresent() || !present) {
            storage.writeText(receipt, "started");
          }
          int result = work.apply(earlier.isPresent());
          storage.writeText(receipt, plan);
          return result;
        });
  }
}
