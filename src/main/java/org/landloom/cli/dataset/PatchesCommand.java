package org.landloom.cli.dataset;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.Invocation;
import org.landloom.cli.command.OverwriteFlag;
import org.landloom.cli.command.Summary;
import org.landloom.dataset.archive.DropReason;
import org.landloom.dataset.archive.Product;
import org.landloom.dataset.patch.PatchJob;
import org.landloom.dataset.patch.PatchResult;
import org.landloom.dataset.patch.PatchSettings;
import org.landloom.dataset.patch.WorkTime;
import org.landloom.run.Failure;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "patches",
    description = "Cut products into labelled patches, and add them to an archive.",
    footer =
        "%nExample:%n  landloom patches --input scenes/ --labels fields.gpkg --max-cloud 5"
            + " --max-shadow 5 --out set")
public final class PatchesCommand extends BaseCommand {
  @Option(
      names = "--input",
      descriptionKey = "patches.input",
      arity = "1..*",
      paramLabel = "PATH",
      order = 1,
      description =
          "Sentinel-2 or Landsat products, GeoTIFFs of bands or stacks; or folders, globs or lists"
              + " of them.")
  List<String> inputs = new ArrayList<>();

  @Option(
      names = "--bands",
      descriptionKey = "patches.bands",
      paramLabel = "B02,B03,...",
      order = 2,
      description = "The bands to take; for a stack, the names of its bands in order.")
  @Nullable String bands;

  @Option(
      names = "--dates",
      descriptionKey = "patches.dates",
      paramLabel = "FILE|DATE,...",
      order = 2,
      description = "The dates of a stack's steps, or of the scenes in order.")
  @Nullable String dates;

  @Option(
      names = "--size",
      descriptionKey = "patches.size",
      paramLabel = "METRES",
      order = 3,
      description = "The side of a patch; by default 1200.")
  @Nullable String size;

  @Option(
      names = "--stride",
      descriptionKey = "patches.stride",
      paramLabel = "METRES",
      order = 4,
      description = "From one patch to the next; by default the size.")
  @Nullable String stride;

  @Option(
      names = "--resolution",
      descriptionKey = "patches.resolution",
      paramLabel = "METRES",
      order = 4,
      description = "The size of a pixel in every band; by default each band's own.")
  @Nullable String resolution;

  @Option(
      names = "--crs",
      descriptionKey = "patches.crs",
      paramLabel = "CODE",
      order = 4,
      description = "The CRS of the patches; by default the scene's, or its UTM zone.")
  @Nullable String crs;

  @Option(
      names = "--grid",
      descriptionKey = "patches.grid",
      paramLabel = "GRID",
      order = 4,
      description =
          "product starts at each scene's corner; utm has corners at multiples of the stride.")
  @Nullable String grid;

  @Option(
      names = "--scale",
      descriptionKey = "patches.override.scale",
      paramLabel = "FACTOR",
      order = 7,
      description = "In place of the files' own: reflectance = value x scale + offset.")
  @Nullable String scale;

  @Option(
      names = "--offset",
      descriptionKey = "patches.override.offset",
      paramLabel = "NUMBER",
      order = 8,
      description = "See --scale.")
  @Nullable String offset;

  @Option(
      names = "--no-data",
      descriptionKey = "patches.override.no-data",
      paramLabel = "VALUE|none",
      order = 9,
      description = "The only value of missing pixels, in place of the files' own.")
  @Nullable String noData;

  @Mixin @Nullable LabelFlags labels;
  @Mixin @Nullable ScreeningFlags screening;

  @Option(
      names = "--area",
      descriptionKey = "area.path",
      paramLabel = "FILE",
      order = 20,
      description = "Keep only patches that overlap these polygons.")
  @Nullable String area;

  @Option(
      names = "--max-cloud",
      descriptionKey = "patches.max-cloud",
      paramLabel = "PERCENT",
      order = 21,
      description = "Drop patches with more cloud.")
  @Nullable String maxCloud;

  @Option(
      names = "--max-snow",
      descriptionKey = "patches.max-snow",
      paramLabel = "PERCENT",
      order = 22,
      description = "Drop patches with more snow.")
  @Nullable String maxSnow;

  @Option(
      names = "--min-land-cover",
      descriptionKey = "patches.min-land-cover",
      paramLabel = "PERCENT",
      order = 23,
      description = "Drop patches that CORINE covers less.")
  @Nullable String minLandCover;

  @Option(
      names = "--out",
      descriptionKey = "patches.out",
      paramLabel = "ARCHIVE",
      order = 80,
      description = "A new folder, or an archive to extend.")
  @Nullable String out;

  @Mixin @Nullable OverwriteFlag overwrite;

  @Override
  protected int run(Invocation invocation) {
    return cut(invocation, PatchSettings.from(invocation.settings()));
  }

  /** Runs the main job, prints its counts, and returns the exit code. */
  public static int cut(Invocation invocation, PatchSettings settings) {
    PatchResult result = new PatchJob(invocation.spark(), settings, invocation.journal()).run();
    List<Product> failures = result.failures();
    SortedMap<DropReason, Long> dropped = Product.dropped(result.products());
    Summary summary =
        new Summary()
            .count("Products done", result.products().size() - failures.size())
            .countIfAny("Products skipped", result.skipped())
            .countIfAny("Products failed", failures.size())
            .count("Patches kept", result.kept())
            .countIfAny("  on a border between splits", result.withoutSplit())
            .count("Patches dropped", dropped.values().stream().mapToLong(Long::longValue).sum());
    dropped.forEach((reason, count) -> summary.count("  " + reason.description(), count));
    summary.countIfAny("Patches from earlier runs", result.archived() - result.kept());
    for (WorkTime.Work work : WorkTime.Work.values()) {
      summary.detail(
          work.name().toLowerCase(Locale.ROOT) + ", sum of all cores", result.time().of(work));
    }
    return invocation.finish(
        summary,
        failures.stream()
            .map(failed -> new Failure(failed.productId(), Objects.toString(failed.error())))
            .toList());
  }
}
