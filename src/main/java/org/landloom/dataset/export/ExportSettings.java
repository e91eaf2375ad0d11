package org.landloom.dataset.export;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.landloom.dataset.archive.Archive;
import org.landloom.label.legend.ClassTable;
import org.landloom.label.legend.LabelLayer;
import org.landloom.run.BadInputException;
import org.landloom.run.Settings;
import org.landloom.scene.sensor.BandNames;
import org.landloom.storage.Storage;

/**
 * What to export, and how. Two exports with the same of these and the same archive are the same.
 *
 * @param where a SQL condition on the view {@code patches}
 * @param raw whether to keep the stored values, offset and all
 * @param perClass the most patches for each main class and split, or 0 for all
 * @param flagAbove the percentage of snow, or of cloud and shadow, above which a patch is flagged
 * @param shardSize about how many patches a shuffled shard holds
 * @param bands as typed; null for the format's own choice. This and what follows are null unless
 *     they are set, so that an export of the first release is still known by its settings.
 * @param layer whose map is the mask, and whose classes {@code perClass} counts
 * @param renumber true if the classes of masks run from 0
 * @param ignoreIndex the value of unlabelled pixels in masks
 */
public record ExportSettings(
    ExportFormat format,
    @Nullable String where,
    boolean raw,
    boolean onePerPlace,
    int perClass,
    double flagAbove,
    int shardSize,
    @Nullable List<String> bands,
    @Nullable String layer,
    @Nullable Boolean renumber,
    @Nullable Integer ignoreIndex)
    implements Serializable {

  /** Reads and checks the settings. */
  public static ExportSettings from(Settings settings) {
    List<String> bands = settings.words("export.bands");
    return new ExportSettings(
        settings.choice("export.format", "--format", ExportFormat.class),
        settings.optionalText("export.where"),
        settings.flag("export.raw"),
        settings.flag("export.one-per-place"),
        settings.integer("export.per-class", 0, Integer.MAX_VALUE),
        settings.number("export.flag-above", 0, 100),
        settings.integer("export.shard-size", 1, 1_000_000),
        bands.isEmpty() ? null : bands,
        settings.optionalText("export.layer"),
        settings.flag("export.renumber") ? Boolean.TRUE : null,
        settings.optionalText("export.ignore-index") == null
            ? null
            : settings.integer("export.ignore-index", Short.MIN_VALUE, ClassTable.UNLABELLED));
  }

  /** Returns the layer that was asked for, or else the first with a map, if there is one. */
  Optional<LabelLayer> layerOf(Archive archive) {
    List<LabelLayer> layers = archive.manifest().mappedLayers();
    Optional<LabelLayer> found =
        layers.stream().filter(own -> layer == null || own.name().equals(layer)).findFirst();
    if (found.isEmpty() && layer != null) {
      throw new BadInputException(
          "%s has no label layer %s. %s"
              .formatted(
                  Storage.display(archive.root()),
                  layer,
                  layers.isEmpty()
                      ? "Make it with --labels or --corine."
                      : layers.stream()
                          .map(LabelLayer::name)
                          .collect(Collectors.joining(", ", "Give --layer one of: ", "."))));
    }
    return found;
  }

  /** Says what the exported values of some bands mean. */
  String values(List<String> exported) {
    if (raw || exported.stream().noneMatch(BandNames::isSpectral)) {
      return "Pixel values are as the products store them; an offset, if any, is still in them.";
    }
    List<String> indices =
        exported.stream()
            .filter(band -> Sample.isMeasure(band) && !BandNames.isSpectral(band))
            .toList();
    return "Pixel values are reflectance x 10000 with any offset removed. No-data is 0, and a valid"
        + " pixel is at least 1."
        + (indices.isEmpty()
            ? ""
            : " Those of " + String.join(", ", indices) + " are as the products store them.");
  }
}
