package org.landloom.dataset.export;

import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.collections4.SetUtils;
import org.apache.commons.lang3.StringUtils;
import org.landloom.dataset.archive.Archive;
import org.landloom.dataset.archive.SplitRule;
import org.landloom.label.legend.LabelLayer;
import org.landloom.run.Journal;
import org.landloom.run.Text;
import org.landloom.scene.sensor.BandNames;
import org.landloom.scene.sensor.Sensor;

/** Tells where the loaders of a format will see something else than the archive holds. */
record LoaderWarnings(Archive archive, ExportContext context, Journal journal) {
  private static final int BIGEARTHNET_BANDS = 12;
  private static final int BIGEARTHNET_SIDE = 120;

  /** Warns of what is known before any patch is written. */
  void ofArchive() {
    ExportSettings settings = context.settings();
    ExportFormat format = settings.format();
    long bands =
        context.bands().columns().values().stream()
            .mapToLong(
                own ->
                    own.values().stream()
                        .flatMap(band -> BandNames.column(band).stream())
                        .filter(
                            band -> band.sensor().equals(Sensor.SENTINEL_2) && band.isSpectral())
                        .count())
            .min()
            .orElseThrow();
    if (format.hasFixedBands() && bands < BIGEARTHNET_BANDS) {
      journal.warn(
          "a product has only " + bands + " of the 12 bands that loaders of BigEarthNet expect");
    }
    if (format == ExportFormat.BIGEARTHNET_V1 && !archive.manifest().has(LabelLayer.CORINE)) {
      journal.warn(
          "loaders of bigearthnet-v1 know only CORINE's classes, which the archive lacks, so they"
              + " will see no labels; make it with --corine, or use --format geotiff, parquet or"
              + " webdataset");
    } else if (format.hasZips() && !context.schema().own().isEmpty()) {
      journal.warn(
          "%s has no place for the maps of %s, and its loaders see only CORINE's labels; use --format geotiff, parquet or webdataset"
              .formatted(
                  format,
                  context.schema().own().stream()
                      .map(LabelLayer::name)
                      .collect(Collectors.joining(", "))));
    }
    if (settings.layer() != null && settings.perClass() == 0 && format != ExportFormat.GEOTIFF) {
      journal.warn("--layer changes nothing in " + format + " without --per-class");
    }
  }

  /** Warns of what the written patches show. */
  void ofContent(Tally tally) {
    ExportFormat format = context.settings().format();
    String sides = StringUtils.join(tally.sides(), " and ");
    if (format.hasFixedBands()
        && tally.sides().stream().anyMatch(side -> side != BIGEARTHNET_SIDE)) {
      journal.warn(
          "patches have %s pixels a side, and loaders of BigEarthNet expect 120: torchgeo resamples the bands to that, but no map; cut with --size 1200 at 10 m, or use --format geotiff"
              .formatted(sides));
    } else if (format.hasPixels() && tally.sides().size() > 1) {
      journal.warn(
          "patches have %s pixels a side, which do not fit into one batch; choose products with --where, or cut with --resolution"
              .formatted(sides));
    }
    if (!tally.flagged().isEmpty()) {
      journal.warn(
          "%s of the patches are flagged for snow, cloud or shadow, and listed in the second table, which %s; to have all in %s, add --set export.flag-above=100"
              .formatted(
                  Text.count(Tally.sum(tally.flagged())),
                  format.hidesFlagged() ? "torchgeo does not read" : "most loaders do not read",
                  MetadataTables.CLEAN));
    }
    SplitRule rule = archive.split();
    Set<String> splits = SetUtils.union(tally.patches().keySet(), tally.flagged().keySet());
    if ((rule.validation() > 0 && !splits.contains("validation"))
        || (rule.test() > 0 && !splits.contains("test"))) {
      journal.warn(
          "the validation or the test split is empty; a small area needs a smaller"
              + " split.block-size");
    } else if (rule.validation() + rule.test() < 100
        && !splits.contains(SplitRule.TRAIN)
        && context.settings().where() == null) {
      journal.warn("the training split is empty; a small area needs a smaller split.block-size");
    }
  }
}
