package org.landloom.dataset.export;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.util.TaskCompletionListener;
import org.landloom.dataset.archive.Archive;
import org.landloom.dataset.archive.BandImage;
import org.landloom.dataset.archive.PixelFiles;
import org.landloom.dataset.archive.PixelReader;
import org.landloom.run.KeyPartitioner;
import org.landloom.run.Parcel;
import org.landloom.storage.Checksum;
import scala.Tuple2;

/**
 * The selected patches divided into shards, one for each partition.
 *
 * <p>A shard is normally the patches of one pixel file, and no pixel moves between tasks. Only a
 * format that needs shuffled shards sends them through a shuffle.
 */
final class Shards {
  /**
   * A shard.
   *
   * @param group its product, or for a shuffled shard its own name
   */
  record Shard(String name, String group) implements Serializable {}

  /** The shards of a split: the first one's position, and how many. */
  private record Range(int first, int count) implements Serializable {}

  /** Reads the pixels of a partition's patches, which all lie in one file. */
  private record Source(ExportContext context, PixelFiles files) implements Serializable {
    Iterator<Sample> read(Iterator<Tuple2<Long, String>> rows) {
      Map<String, SelectedPatch> patches = new HashMap<>();
      int file = -1;
      while (rows.hasNext()) {
        Tuple2<Long, String> row = rows.next();
        SelectedPatch patch = SelectedPatch.parse(row._2());
        patches.put(patch.patchId(), patch);
        file = row._1().intValue();
      }
      if (patches.isEmpty()) {
        return Collections.emptyIterator();
      }
      PixelFiles.Entry entry = files.entries().get(file);
      Map<String, String> columns = context.columnsOf(entry.productId());
      PixelReader reader =
          new PixelReader(context.storage(), entry.path(), patches.keySet(), columns.values());
      TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> reader.close());
      return IteratorUtils.transformedIterator(
          reader,
          found -> {
            Map<String, BandImage> images = new LinkedHashMap<>();
            columns.forEach(
                (name, column) ->
                    Optional.ofNullable(found.images().get(column))
                        .ifPresent(image -> images.put(name, image)));
            return Sample.of(
                requireNonNull(patches.get(found.patchId())), images, context.settings().raw());
          });
    }
  }

  private final List<Shard> shards = new ArrayList<>();
  private final Map<String, Range> ranges = new HashMap<>();
  private final JavaPairRDD<Long, String> byFile;
  private final Source source;
  private final boolean shuffled;
  private final int seed;

  Shards(Archive archive, ExportContext context, JavaRDD<Row> selected, Census census) {
    ExportFormat format = context.settings().format();
    PixelFiles files = new PixelFiles(archive);
    this.source = new Source(context, files);
    this.shuffled = format.shuffles();
    this.seed = archive.split().seed();

    this.byFile =
        selected
            .mapToPair(
                row ->
                    new Tuple2<>(
                        (long) files.indexOf(row.getString(1), row.getInt(2)), row.getString(0)))
            .partitionBy(new KeyPartitioner(Math.max(1, files.entries().size()), 0));

    if (shuffled) {
      census
          .patches()
          .forEach(
              (split, count) ->
                  addShuffled(split, (int) ((count - 1) / context.settings().shardSize() + 1)));
    } else {
      files.entries().forEach(file -> shards.add(new Shard(file.name(), file.productId())));
    }
  }

  private void addShuffled(String split, int count) {
    ranges.put(split, new Range(shards.size(), count));
    for (int i = 0; i < count; i++) {
      String name = String.format(Locale.ROOT, "%s-%06d", split, i);
      shards.add(new Shard(name, name));
    }
  }

  List<Shard> list() {
    return shards;
  }

  /** Returns the samples. Partitions other than the {@code needed} ones may be left empty. */
  JavaRDD<Sample> samples(Set<Integer> needed) {
    Source reading = source;
    JavaRDD<Sample> samples = byFile.mapPartitions(reading::read);
    if (!shuffled) {
      return samples;
    }
    Map<String, Range> places = ranges;
    int salt = seed;
    return samples
        .flatMapToPair(
            sample -> {
              Range range = requireNonNull(places.get(Tally.splitName(sample.patch().split())));
              long draw =
                  HexFormat.fromHexDigitsToLong(
                      Checksum.ofText(salt + sample.patch().patchId()), 0, 15);
              long shard = range.first() + (draw >> 20) % range.count();
              return needed.contains((int) shard)
                  ? List.of(
                          new Tuple2<>(
                              shard << 42 | (draw & ((1L << 42) - 1)),
                              new Parcel<>(PackedSample.of(sample))))
                      .iterator()
                  : Collections.emptyIterator();
            })
        .repartitionAndSortWithinPartitions(new KeyPartitioner(shards.size(), 42))
        .map(packed -> packed._2().open().unpack());
  }

  /** A sample on its way through the shuffle. */
  private record PackedSample(SelectedPatch patch, Map<String, Row> cells) implements Serializable {
    static PackedSample of(Sample sample) {
      Map<String, Row> cells = new LinkedHashMap<>();
      sample.images().forEach((name, image) -> cells.put(name, image.toRow()));
      return new PackedSample(sample.patch(), cells);
    }

    Sample unpack() {
      Map<String, BandImage> images = new LinkedHashMap<>();
      cells.forEach((name, cell) -> images.put(name, BandImage.of(cell)));
      return new Sample(patch, images);
    }
  }
}
