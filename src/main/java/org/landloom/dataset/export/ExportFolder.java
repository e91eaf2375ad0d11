package org.landloom.dataset.export;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.collections4.IterableUtils;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.landloom.format.table.CsvText;
import org.landloom.run.BadInputException;
import org.landloom.scene.input.SceneFinder;
import org.landloom.storage.Json;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.Storage;
import org.landloom.storage.result.ResultFolder;
import org.landloom.storage.result.ResultKind;

/**
 * An export's use of its {@link ResultFolder}: a receipt for each finished shard, from which a
 * killed export goes on, and the data card, which is written last.
 *
 * @param target where the export's files are written
 */
record ExportFolder(ResultFolder folder, Path target) {
  /** The table of what the values of the maps mean. */
  static final String CLASSES = "classes.csv";

  /**
   * What the first release wrote, in the order of writing. The last are those by which a loader, or
   * a person, takes it for finished.
   */
  private static final List<String> NAMES =
      Stream.of(
              Stream.of(
                  ShardFileLayout.SHARDS,
                  Lmdb.DATABASE,
                  BigEarthNetV1.ROOT,
                  BigEarthNetV2.BANDS,
                  BigEarthNetV2.MAPS),
              BigEarthNetV1.SPLIT_FILES.stream(),
              Stream.of(
                  MetadataTables.FLAGGED,
                  MetadataTables.CLEAN,
                  StacCollection.FILE,
                  DataCard.MARKDOWN,
                  DataCard.JSON))
          .flatMap(names -> names)
          .toList();

  /** Where the first release kept its plan. */
  private static final String FIRST_PLAN = SceneFinder.FIRST_EXPORT_MARK + "/plan";

  private static final String PATCH_FILE = ".*_\\d+_\\d+\\.tif";

  static final ResultKind KIND =
      new ResultKind(
          SceneFinder.EXPORT,
          SceneFinder.EXPORT,
          FIRST_PLAN,
          Stream.concat(NAMES.stream(), Stream.of(SceneFinder.FIRST_EXPORT_MARK))
              .map(Pattern::quote)
              .collect(Collectors.joining("|")),
          true,
          Map.of(
              ShardFileLayout.SHARDS,
              ".*\\.(zip|tar)|sizes\\.json",
              ParquetSplits.DATA,
              "[a-z]+-\\d+\\.parquet",
              GeoTiffPairs.IMAGES,
              PATCH_FILE,
              GeoTiffPairs.MASKS,
              PATCH_FILE,
              GeoTiffPairs.INSTANCES,
              PATCH_FILE,
              GeoTiffPairs.SPLITS,
              "(train|val|test)\\.txt"));

  /** Tells whether the first release has exported, or begun to, with this very plan. */
  static boolean repeatsFirstRelease(OutputPlace place, String plan) {
    Path file = new Path(place.path(), FIRST_PLAN);
    return place
            .storage()
            .status(place.path())
            .filter(FileStatus::isDirectory)
            .flatMap(folder -> place.storage().status(file))
            .isPresent()
        && place.storage().readText(file).equals(plan);
  }

  /** Claims an export's names, unless a user's own file has one. */
  static ExportFolder of(ResultFolder folder, Path out, ExportContext context) {
    List<String> names = new ArrayList<>(context.settings().format().newerNames());
    if (context.listsClasses()) {
      names.add(CLASSES);
    }
    names.addAll(NAMES);
    for (String name : names) {
      if (folder.isForeign(name)) {
        throw new BadInputException(
            "%s holds %s, which is not known to be from an export. Choose another --out, or remove it."
                .formatted(Storage.display(out), name));
      }
    }
    Path target = folder.claim(names);
    if (folder.isCut(Lmdb.DATABASE)) {
      // It stands for all its shards, which have no files of their own to be measured.
      folder.work().storage().delete(new Path(target, Lmdb.DATABASE));
    }
    return new ExportFolder(folder, target);
  }

  Optional<Receipt> receipt(String shard) {
    return folder.work().receipt(shard, Receipt.class);
  }

  void record(String shard, Receipt receipt) {
    folder.checkLock();
    folder.work().save(shard, receipt, List.of());
  }

  /**
   * Returns the listings of one group of shards after another, reading each when its turn comes.
   */
  Iterable<SortedMap<String, List<Listing>>> listings(List<Shards.Shard> shards) {
    Collection<List<Shards.Shard>> groups =
        shards.stream()
            .collect(
                Collectors.groupingBy(Shards.Shard::group, LinkedHashMap::new, Collectors.toList()))
            .values();
    return IterableUtils.transformedIterable(
        groups,
        group -> {
          SortedMap<String, List<Listing>> listings = new TreeMap<>();
          group.forEach(
              shard -> listings.put(shard.name(), receipt(shard.name()).orElseThrow().listings()));
          listings.values().removeIf(List::isEmpty);
          return listings;
        });
  }

  void finish(ExportContext context, String header, DataCard card) {
    folder.checkLock();
    Storage storage = folder.work().storage();
    if (context.listsClasses()) {
      Masks masks = context.masks();
      CsvText.write(
          storage,
          new Path(target, CLASSES),
          List.of("layer", "value", "code", "name", "colour"),
          context.layers().stream()
              .flatMap(
                  layer ->
                      (masks == null ? Masks.classesOf(layer) : masks.classes())
                          .stream()
                              .map(
                                  row ->
                                      List.of(
                                          layer.name(),
                                          Integer.toString(row.value()),
                                          row.code(),
                                          row.name(),
                                          row.colour()))));
    }
    storage.writeText(
        new Path(target, StacCollection.FILE), Json.document(StacCollection.of(card)));
    storage.writeText(new Path(target, DataCard.MARKDOWN), header + card.toMarkdown());
    storage.writeText(new Path(target, DataCard.JSON), Json.document(card));
  }
}
