package org.landloom.cli.demo;

import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.landloom.dataset.archive.Archive;
import org.landloom.dataset.archive.Manifest;
import org.landloom.run.Settings;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.Storage;

/**
 * The demo's folder: synthetic inputs in {@code synthetic/}, and the place for their archive.
 *
 * @param folder may hold other things, which are left alone
 */
public record Demo(Storage storage, Path folder) {
  /** A query that shows what an archive is good for. */
  public static final String QUERY =
      """
      SELECT layer, label, count(*) AS patches, round(avg(band_stats.B08.mean)) AS mean_b08
      FROM patches
        LATERAL VIEW explode(map('corine', labels_19, 'crop', crop_labels)) AS layer, labels
        LATERAL VIEW explode(labels) AS label
      GROUP BY layer, label ORDER BY layer, patches DESC, label\
      """;

  private static final String CROP = "crop";
  private static final String NOTICE =
      "Everything in this folder is synthetic, made by `landloom demo`. It shows no real place.\n";
  private static final SyntheticProduct PRODUCT =
      new SyntheticProduct(
          "S2A_MSIL2A_20240615T100000_N9999_R000_T33UVP_20240615T120000",
          32633,
          450_000,
          5_350_020,
          7800,
          -1000);

  /** Returns the folder of the inputs. */
  public Path inputs() {
    return new Path(folder, "synthetic");
  }

  /** Returns the folder of the archive. */
  public Path archive() {
    return new Path(folder, "archive");
  }

  /** Returns the place of the report. An earlier demo's may be replaced. */
  public OutputPlace report(Settings settings) {
    Path page = new Path(folder, "report.html");
    boolean ours =
        storage.status(page).filter(FileStatus::isFile).isPresent()
            && storage.readText(page).contains(PRODUCT.name().substring(0, 44));
    return new OutputPlace(storage, page, ours || settings.flag("overwrite"));
  }

  /** Writes the inputs, and returns the settings that run the main job on them. */
  public Settings prepare(Settings settings) {
    Path notice = new Path(inputs(), "README.txt");
    boolean ours =
        storage.status(folder).filter(FileStatus::isDirectory).isPresent()
            && storage.status(notice).isPresent()
            && storage.readText(notice).equals(NOTICE);
    new OutputPlace(storage, folder, true).checkFolder();
    new OutputPlace(storage, inputs(), ours || settings.flag("overwrite")).checkFolder();
    storage.writeText(notice, NOTICE);
    SyntheticLandscape landscape = new SyntheticLandscape(PRODUCT);
    Path corine = new Path(inputs(), "land-cover.geojson");
    Path nuts = new Path(inputs(), "regions.geojson");
    Path fields = new Path(inputs(), "fields.geojson");
    storage.writeText(fields, landscape.fields());
    storage.writeText(corine, landscape.landCover());
    storage.writeText(nuts, landscape.regions());
    Path product = PRODUCT.write(storage, inputs(), PRODUCT.bands(), landscape);
    // With these, all three splits fall on the small product.
    return settings
        .withDefault("split.block-size", 4000)
        .withDefault("split.seed", 15)
        .withDefault("patches.keep-unlabelled", 100)
        .withValue(
            "demo", "overwrite", settings.flag("overwrite") || (ours && hasOutdatedArchive()))
        .withValue("demo", "labels.path", List.of(CROP + "=" + fields))
        .withValue("demo", "patches.input", List.of(product.toString()))
        .withValue("demo", "patches.out", archive().toString())
        .withValue("demo", "corine.path", corine.toString())
        .withValue("demo", "nuts.path", nuts.toString());
  }

  /**
   * Tells whether the archive holds only what the first release's demo wrote, which had no fields.
   */
  private boolean hasOutdatedArchive() {
    if (storage.status(new Path(archive(), "manifest.json")).isEmpty()) {
      return false;
    }
    Manifest manifest = Archive.open(storage, archive().toString()).manifest();
    return manifest.ownLayers().isEmpty()
        && manifest.products().stream()
            .allMatch(product -> product.productId().equals(PRODUCT.name()));
  }
}
