package org.landloom.dataset.export;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.collections4.IterableUtils;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.scene.Scenes;
import org.landloom.storage.FolderLock;
import org.landloom.storage.Json;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.PendingFile;
import org.landloom.storage.Storage;

/**
 * The folder of an export, locked for one run. A hidden folder keeps the plan and a receipt for
 * each finished shard, from which a killed export goes on. The data card is written last.
 */
final class ExportFolder implements AutoCloseable {
  static final String WORK = Scenes.EXPORT_MARK;

  private static final String PLAN = WORK + "/plan";

  /** The files by which a loader, or a person, takes an export for finished. */
  private static final List<String> INDEXES =
      Stream.concat(
              Stream.of(
                  DataCard.JSON,
                  DataCard.MARKDOWN,
                  StacCollection.FILE,
                  MetadataTables.CLEAN,
                  MetadataTables.FLAGGED),
              BigEarthNetV1.SPLIT_FILES.stream())
          .toList();

  private static final List<String> DATA =
      List.of(
          FolderLayout.SHARDS,
          Lmdb.DATABASE,
          BigEarthNetV1.ROOT,
          BigEarthNetV2.BANDS,
          BigEarthNetV2.MAPS);

  private final Storage storage;
  private final Path out;
  private final FolderLock lock;

  /** Takes up an export with the same plan, or starts one where nothing would be lost. */
  ExportFolder(OutputPlace place, String plan, Journal journal) {
    this.storage = place.storage();
    this.out = place.path();
    check(place, plan);
    this.lock = new FolderLock(storage, out, journal);
    try {
      check(place, plan);
      if (place.overwrite() || earlierPlan().isEmpty()) {
        INDEXES.forEach(name -> storage.delete(new Path(out, name)));
        // The plan goes last, so that a kill in between leaves the folder known as an export.
        DATA.forEach(name -> storage.delete(new Path(out, name)));
        storage.delete(new Path(out, WORK));
        storage.writeText(new Path(out, PLAN), plan);
      }
      Stream.of(out, new Path(out, WORK), new Path(out, FolderLayout.SHARDS))
          .forEach(folder -> PendingFile.removeRemnants(storage, folder));
    } catch (RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  /** Tells whether a folder holds an export with another plan. */
  static boolean holdsAnother(Storage storage, Path out, String plan) {
    Path file = new Path(out, PLAN);
    return storage.status(file).isPresent() && !storage.readText(file).equals(plan);
  }

  private void check(OutputPlace place, String plan) {
    Optional<String> earlier = earlierPlan();
    if (earlier.isEmpty()) {
      place.checkFolder();
      for (String name : Stream.concat(DATA.stream(), INDEXES.stream()).toList()) {
        if (storage.status(new Path(out, name)).isPresent()) {
          throw new BadInputException(
              "%s holds %s, which is not known to be from an export. Choose another --out, or remove it."
                  .formatted(Storage.display(out), name));
        }
      }
    } else if (!earlier.get().equals(plan) && !place.overwrite()) {
      throw new BadInputException(
          Storage.display(out)
              + " holds an export of other patches or with other settings. Choose another --out, or"
              + " add --overwrite.");
    }
  }

  private Optional<String> earlierPlan() {
    return storage.status(out).filter(FileStatus::isDirectory).flatMap(folder -> text(PLAN));
  }

  private Optional<String> text(String name) {
    return storage.status(new Path(out, name)).map(file -> storage.readText(file.getPath()));
  }

  Optional<Receipt> receipt(String shard) {
    String name = WORK + "/" + shard + ".json";
    return text(name)
        .map(json -> Json.parse(Storage.display(new Path(out, name)), json, Receipt.class));
  }

  void record(String shard, Receipt receipt) {
    lock.check();
    storage.writeText(new Path(out, WORK + "/" + shard + ".json"), Json.line(receipt));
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

  void finish(DataCard card) {
    lock.check();
    PendingFile.removeRemnants(storage, new Path(out, FolderLayout.SHARDS));
    storage.writeText(new Path(out, StacCollection.FILE), Json.document(StacCollection.of(card)));
    storage.writeText(new Path(out, DataCard.MARKDOWN), card.toMarkdown());
    storage.writeText(new Path(out, DataCard.JSON), Json.document(card));
  }

  @Override
  public void close() {
    lock.close();
  }
}
