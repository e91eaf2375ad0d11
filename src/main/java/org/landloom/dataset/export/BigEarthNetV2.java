package org.landloom.dataset.export;

import geotrellis.raster.Tile;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeSet;
import org.apache.hadoop.fs.Path;
import org.landloom.dataset.archive.BandImage;
import org.landloom.format.tiff.SmallGeoTiff;
import org.landloom.grid.TileValues;
import org.landloom.grid.Tiles;
import org.landloom.label.legend.LabelLayer;
import org.landloom.label.legend.Legend;

/**
 * BigEarthNet v2, also called reBEN: bands and reference maps in two trees, and two metadata
 * tables.
 */
record BigEarthNetV2(ExportContext context, Path out) implements ShardFileLayout {
  static final String BANDS = "BigEarthNet-S2";
  static final String MAPS = "Reference_Maps";

  /** Loaders need it even if it is empty. */
  static final String RADAR = "BigEarthNet-S1";

  @Override
  public Path file(String shard) {
    return new Path(out, SHARDS + "/" + shard + ".zip");
  }

  @Override
  public ShardWriter open(String shard) {
    return new ZipShard(context.storage(), file(shard)) {
      private boolean started;

      @Override
      public Optional<Listing> add(Sample sample) throws IOException {
        BandImage map = sample.referenceMap().orElseThrow();
        Optional<List<String>> labels = labels(map.channels().get(0));
        if (labels.isEmpty()
            || sample.spectral().values().stream()
                .anyMatch(band -> band.statistics().missing() > 0)) {
          return Optional.empty();
        } else if (!started) {
          put(RADAR + "/", new byte[0]);
          started = true;
        }
        String name = sample.patch().name();
        String stem = "/" + sample.patch().prefix() + "/" + name + "/" + name;
        putBands(BANDS + stem, sample, true);
        put(
            MAPS + stem + "_reference_map.tif",
            SmallGeoTiff.encode(map.channels().get(0), map.grid(), map.epsg(), 0, true));
        return Optional.of(Listing.of(sample, name, labels.get(), context, 0));
      }
    };
  }

  /** One pixel makes a label. There are none unless over three quarters of the pixels have one. */
  static Optional<List<String>> labels(Tile map) {
    int[] counts = TileValues.histogram(map, LabelLayer.REFERENCE_MAP.uncovered() + 1);
    SortedSet<String> labels = new TreeSet<>();
    long labelled = 0;
    for (int code = 0; code < counts.length; code++) {
      String group =
          counts[code] == 0
              ? null
              : Legend.CORINE.find(Integer.toString(code)).map(Legend.Entry::group).orElse(null);
      if (group != null) {
        labels.add(group);
        labelled += counts[code];
      }
    }
    return 4 * labelled > 3L * Tiles.size(map)
        ? Optional.of(List.copyOf(labels))
        : Optional.empty();
  }

  @Override
  public void finish(Iterable<SortedMap<String, List<Listing>>> products, DataCard card) {
    MetadataTables.write(context, out, products);
  }
}
