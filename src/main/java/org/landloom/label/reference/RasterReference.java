package org.landloom.label.reference;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import org.landloom.format.ImageMetadata;
import org.landloom.format.image.ImageFile;
import org.landloom.format.polygons.BoxFilter;
import org.landloom.grid.Crs;
import org.landloom.label.legend.ClassTable;
import org.landloom.label.legend.LabelLayer;
import org.landloom.label.legend.Legend;
import org.landloom.label.legend.LegendEvidence;
import org.landloom.label.raster.ClassTile;
import org.landloom.label.raster.ClassTiles;
import org.landloom.label.raster.CodeSurvey;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;

/** A user's class raster: one file, or the tiles in a folder or zip. It has no polygons. */
record RasterReference(Storage storage, LabelLayer layer, Path path, ClassTiles tiles)
    implements StoredReference {

  /** Opens the files, settles the legend, and checks a sample of the pixels. */
  static RasterReference open(
      Storage storage,
      OwnLayer choice,
      List<Path> files,
      @Nullable Legend given,
      boolean mapped,
      Journal journal) {
    Path path = storage.path(choice.source().path());
    String shown = Storage.display(path);
    ClassTiles tiles =
        ClassTiles.open(storage, files, choice.source().field(), choice.source().crs());
    CodeSurvey sample = CodeSurvey.sample(storage, tiles);
    ClassTile first = tiles.tiles().get(0);
    ImageMetadata metadata;
    try (ImageFile file = ImageFile.open(storage, new FileLocation(first.path(), null))) {
      metadata = file.metadata();
    }
    Legend legend = given;
    if (choice.legend().equalsIgnoreCase(OwnLayer.AUTO)) {
      addNamesOfAll(storage, tiles, metadata);
      legend = recognised(choice.name(), first, metadata, sample, journal);
      boolean scaled =
          metadata
              .number(first.channel(), ImageMetadata.SCALE)
              .filter(scale -> scale != 1)
              .isPresent();
      if (legend == null && (scaled || sample.looksMeasured())) {
        throw new BadInputException(
            "%s looks like an image and not like classes: %s. Give a raster of classes, or if it is one, add --legend %s=none."
                .formatted(
                    shown,
                    scaled
                        ? "its values have a scale"
                        : "it has many values, which change from pixel to pixel",
                    choice.name()));
      }
    }
    if (legend != null) {
      legend = legend.colouredBy(metadata.byCode(first.channel(), ImageMetadata.PALETTE));
      legend.classes().keySet().stream()
          .filter(code -> !code.matches("-?\\d{1,18}"))
          .findFirst()
          .ifPresent(
              code -> {
                throw new BadInputException(
                    "The legend %s has the code '%s', but %s holds whole numbers. Correct its column of codes."
                        .formatted(choice.legend(), code, shown));
              });
    }
    LabelLayer layer = LabelLayer.of(choice.name(), legend);
    layer.requiredClassesOf(sample.codes(), shown);
    return new RasterReference(
        storage,
        mapped
            ? layer.mapped(ClassTable.of(codes(storage, tiles, layer, sample, shown), legend))
            : layer,
        path,
        tiles);
  }

  /** Adds the other tiles' category names to the first's, or throws if they contradict them. */
  private static void addNamesOfAll(Storage storage, ClassTiles tiles, ImageMetadata metadata) {
    ClassTile first = tiles.tiles().get(0);
    Map<String, String> names = metadata.categories(first.channel());
    for (ClassTile tile : tiles.tiles().subList(1, tiles.tiles().size())) {
      try (ImageFile file = ImageFile.open(storage, new FileLocation(tile.path(), null))) {
        file.metadata()
            .categories(tile.channel())
            .forEach(
                (code, name) -> {
                  String earlier = names.putIfAbsent(code, name);
                  if (earlier != null && !earlier.equals(name)) {
                    throw new BadInputException(
                        "%s calls the code %s '%s', and an earlier tile calls it '%s'. Give all tiles the same codes, or each as a layer of its own."
                            .formatted(Storage.display(tile.path()), code, name, earlier));
                  }
                  metadata.put(first.channel(), ImageMetadata.CATEGORY + code, name);
                });
      }
    }
  }

  /** A product's own legend counts only if the codes fit it: users renumber, and keep the name. */
  private static @Nullable Legend recognised(
      String name, ClassTile tile, ImageMetadata metadata, CodeSurvey sample, Journal journal) {
    Optional<Legend> own = LegendEvidence.ownOf(metadata, tile.channel());
    boolean named = !metadata.categories(tile.channel()).isEmpty();
    LegendEvidence.Match match =
        LegendEvidence.ofRaster(tile.path().getName(), metadata, tile.channel()).orElse(null);
    if (match != null && !named) {
      Optional<String> stranger =
          sample.codes().stream()
              .filter(code -> !match.legend().knows(code))
              .min(ClassTable.CODE_ORDER);
      if (stranger.isEmpty()) {
        journal.note(
            "%1$s: the legend %2$s, by %3$s; if its codes mean something else, add --legend %1$s=none"
                .formatted(name, match.legend().name(), match.reason()));
        return match.legend();
      }
      journal.warn(
          "%s would have the legend %s by %s, but that lacks its code %s. Its classes go by their codes; name them with --legend."
              .formatted(
                  Storage.display(tile.path()),
                  match.legend().name(),
                  match.reason(),
                  stranger.get()));
    }
    return own.orElse(null);
  }

  /** Returns the classes that are known before any patch is cut. Small codes need not be. */
  private static Collection<String> codes(
      Storage storage, ClassTiles tiles, LabelLayer layer, CodeSurvey sample, String shown) {
    Legend legend = layer.legend();
    if (legend != null && legend.closed()) {
      return legend.classes().keySet();
    } else if (tiles.hasSmallCodes() && sample.codes().stream().allMatch(ClassTable::isSmall)) {
      return legend == null
          ? List.of()
          : legend.classes().values().stream()
              .filter(
                  entry -> !entry.name().equals(entry.code()) && ClassTable.isSmall(entry.code()))
              .filter(entry -> Integer.parseInt(entry.code()) != tiles.tiles().get(0).noData())
              .map(Legend.Entry::code)
              .toList();
    }
    Set<String> all = CodeSurvey.allCodes(storage, tiles, ClassTable.UNLABELLED);
    ClassTable.checkSize(shown, all.size());
    return layer.requiredClassesOf(all, shown);
  }

  @Override
  public Optional<ClassTiles> raster() {
    return Optional.of(tiles);
  }

  @Override
  public Crs crs() {
    return tiles.tiles().get(0).frame().crs();
  }

  @Override
  public String shown() {
    return Storage.display(path);
  }

  @Override
  public boolean isRepaired() {
    return true;
  }

  @Override
  public JavaRDD<Entry> entries(JavaSparkContext spark, BoxFilter filter) {
    return spark.emptyRDD();
  }

  @Override
  public Edition edition() {
    String band = Integer.toString(tiles.tiles().get(0).channel() + 1);
    return files().equals(List.of(path))
        ? Edition.of(storage, layer.name(), path, files(), null, band, crs())
        : Edition.ofTiles(storage, layer.name(), path, files(), band, crs());
  }

  @Override
  public List<Path> files() {
    return tiles.tiles().stream().map(ClassTile::path).toList();
  }
}
