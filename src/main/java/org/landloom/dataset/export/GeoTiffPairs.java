package org.landloom.dataset.export;

import static java.util.Objects.requireNonNull;

import geotrellis.raster.Tile;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.dataset.archive.BandImage;
import org.landloom.dataset.archive.SplitRule;
import org.landloom.format.table.CsvText;
import org.landloom.format.tiff.SmallGeoTiff;
import org.landloom.run.Text;
import org.landloom.scene.CommonCells;

/**
 * A stacked image and a mask of the same name for each patch, with a list of names for each split.
 * A shard is the files of its patches.
 */
final class GeoTiffPairs implements FolderLayout {
  static final String IMAGES = "images";
  static final String MASKS = "masks";
  static final String INSTANCES = "instances";
  static final String SPLITS = "splits";
  static final String TABLE = "patches.csv";
  static final List<String> NAMES = List.of(IMAGES, MASKS, INSTANCES, TABLE, SPLITS);

  private static final long serialVersionUID = 1L;
  private static final List<String> LISTS = List.of("train.txt", "val.txt", "test.txt");
  private static final List<String> COLOURS = List.of("red", "green", "blue");

  private final ExportContext context;
  private final Path out;
  private final CommonCells cells;
  private final DistinctNames names;

  /** The bytes of each patch's files as a run finds them. One listing serves all shards. */
  private transient @Nullable Map<String, Long> found;

  GeoTiffPairs(ExportContext context, Path out, Census census, Map<String, ImageForm> forms) {
    this.context = context;
    this.out = out;
    this.cells =
        CommonCells.of(
            context.bands().names().stream()
                .flatMap(band -> requireNonNull(forms.get(band)).cells().stream())
                .toList(),
            false);
    this.names = DistinctNames.of(census.examples().keySet(), census.lastPlace());
  }

  @Override
  public boolean holds(String shard, Receipt receipt) {
    if (found == null) {
      found =
          Stream.of(IMAGES, MASKS, INSTANCES)
              .flatMap(folder -> context.storage().list(new Path(out, folder)).stream())
              .collect(
                  Collectors.toMap(
                      file -> file.getPath().getName(), FileStatus::getLen, Long::sum));
    }
    Map<String, Long> sizes = found;
    return receipt.bytes()
        == receipt.listings().stream()
            .mapToLong(listing -> sizes.getOrDefault(listing.name() + ".tif", 0L))
            .sum();
  }

  @Override
  public ShardWriter open(String shard) {
    Masks masks = context.masks();
    UnaryOperator<Tile> toMask = masks == null ? UnaryOperator.identity() : masks.converter();
    return new ShardWriter() {
      private long bytes;

      @Override
      public Optional<Listing> add(Sample sample) {
        SelectedPatch patch = sample.patch();
        String name = names.name(patch.productId(), patch.x(), patch.y());
        int side = sample.side();
        put(IMAGES, name, stack(sample, side));
        if (masks != null) {
          BandImage map = sample.image(masks.map().column()).withSide(side);
          put(
              MASKS,
              name,
              SmallGeoTiff.encode(
                  toMask.apply(map.channels().get(0)),
                  map.grid(),
                  map.epsg(),
                  masks.ignoreIndex(),
                  true));
          String column = masks.map().instances();
          if (column != null) {
            Tile instances = sample.image(column).withSide(side).channels().get(0);
            put(
                INSTANCES,
                name,
                SmallGeoTiff.encode(instances, map.grid(), map.epsg(), Double.NaN, true));
          }
        }
        return Optional.of(Listing.of(sample, name, patch.labels(), context, 0));
      }

      private void put(String folder, String name, byte[] file) {
        context.storage().write(new Path(out, folder + "/" + name + ".tif"), file);
        bytes += file.length;
      }

      @Override
      public long commit() {
        return bytes;
      }

      @Override
      public void close() {}
    };
  }

  private byte[] stack(Sample sample, int side) {
    List<SmallGeoTiff.Channel> channels = new ArrayList<>();
    for (String band : context.bands().names()) {
      BandImage image = sample.image(band).withSide(side);
      for (int i = 0; i < image.channels().size(); i++) {
        channels.add(
            new SmallGeoTiff.Channel(
                cells.convert(image.channels().get(i), image.scaling(), image.noData()),
                image.channels().size() == 1 ? band : band + "_" + COLOURS.get(i),
                image.scaling().scale(),
                image.scaling().offset()));
      }
    }
    BandImage first = sample.image(context.bands().names().get(0));
    return SmallGeoTiff.encode(
        channels, first.grid().withSize(side, side), first.epsg(), cells.noData());
  }

  @Override
  public void finish(Iterable<SortedMap<String, List<Listing>>> products, DataCard card) {
    for (int split = 0; split < LISTS.size(); split++) {
      Listing.writeNames(
          context.storage(),
          new Path(out, SPLITS + "/" + LISTS.get(split)),
          products,
          SplitRule.NAMES.get(split),
          "\n");
    }
    CsvText.write(
        context.storage(),
        new Path(out, TABLE),
        List.of("name", "patch_id", "split"),
        StreamSupport.stream(products.spliterator(), false)
            .flatMap(product -> Listing.sorted(product).stream())
            .map(
                listing ->
                    List.of(
                        listing.name(), listing.patchId(), Objects.toString(listing.split(), ""))));
  }

  @Override
  public List<String> notes() {
    Masks masks = context.masks();
    return List.of(
        "The images are %s, with the bands %s."
            .formatted(cells.type().label(), String.join(", ", context.bands().names())),
        masks == null
            ? "The archive has no labels, so there are images and no masks."
            : "The masks are %s, with the %s of the layer %s, whose values are in %s. Unlabelled pixels are %s: give that to the loss as ignore_index."
                .formatted(
                    masks.type().label(),
                    masks.classes().size() == 1
                        ? "one class"
                        : Text.count(masks.classes().size()) + " classes",
                    masks.layer().name(),
                    ExportFolder.CLASSES,
                    masks.ignoreIndex()));
  }
}
