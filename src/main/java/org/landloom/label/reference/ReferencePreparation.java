package org.landloom.label.reference;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.collections4.iterators.PeekingIterator;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.landloom.format.polygons.BoxFilter;
import org.landloom.format.polygons.GeoParquetFiles;
import org.landloom.format.polygons.PolygonFile;
import org.landloom.format.polygons.Wkb;
import org.landloom.format.table.ParquetOutput;
import org.landloom.grid.ProjJson;
import org.landloom.label.legend.LabelLayer;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.KeyPartitioner;
import org.landloom.run.Progress;
import org.landloom.run.TaskResults;
import org.landloom.storage.Json;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.Storage;
import org.landloom.storage.result.Plan;
import org.landloom.storage.result.ResultFolder;
import org.landloom.storage.result.WorkFolder;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.shape.fractal.HilbertCode;
import scala.Tuple2;

/**
 * Writes a layer as a {@link PreparedReference}: repaired, split into single polygons, and sorted
 * along a Hilbert curve into GeoParquet with bounding boxes. The layer streams through one shuffle,
 * so its size is limited by disk and not by memory.
 *
 * <p>Polygons are not subdivided here. A cut made before projecting would bend an edge, and the
 * labels would differ slightly from those of the original file.
 */
public final class ReferencePreparation {
  private static final int CURVE_LEVEL = 15;
  private static final double CELL_METRES = 2000;

  /** A file holds the polygons of 128 x 128 cells. */
  private static final int CELL_BITS_PER_FILE = 14;

  private static final int NUMBER_BITS = 33;
  private static final long ROW_GROUP_BYTES = 1 << 20;
  private static final long SOURCE_BYTES_PER_TASK = 32 << 20;
  private static final StructType SCHEMA =
      StructType.fromDDL(
          "number BIGINT, id BIGINT, class STRING, bbox STRUCT<xmin: DOUBLE, ymin: DOUBLE, xmax:"
              + " DOUBLE, ymax: DOUBLE>, geometry BINARY");

  /** How many of the layer's polygons were taken, and how many of these needed repair. */
  public record Result(long polygons, long repaired, int files) {}

  /** An entry on its way through the shuffle. A class, so that Kryo can carry it. */
  private static final class Packed implements Serializable {
    private static final long serialVersionUID = 1L;

    private final long number;
    private final long id;
    private final @Nullable String value;
    private final byte @Nullable [] geometry;

    Packed(Reference.Entry entry) {
      this.number = entry.number();
      this.id = entry.id();
      this.value = entry.value();
      this.geometry = entry.geometry() == null ? null : Wkb.write(entry.geometry());
    }

    Reference.Entry entry(Path file) {
      return new Reference.Entry(
          number, id, value, geometry == null ? null : Wkb.read(geometry, file, number));
    }
  }

  private record Written(PolygonValidator validator, List<PreparedReference.Part> parts)
      implements Serializable {}

  private ReferencePreparation() {}

  /** Runs the job. */
  public static Result run(SparkSession spark, PreparationSettings settings, Journal journal) {
    Storage storage = Storage.of(spark);
    Path folder = storage.path(settings.out().path());
    OutputPlace place =
        settings.out().on(storage).permitting(PreparedReference.isUnfinished(storage, folder));
    ResultFolder.check(place, PreparedReference.KIND);
    if (PreparedReference.open(storage, LabelLayer.CORINE, storage.path(settings.corine().path()))
        .isPresent()) {
      throw new BadInputException(
          settings.corine().path() + " is prepared already. Give it to patches or label as it is.");
    }
    RawReference source =
        RawReference.open(storage, LabelLayer.CORINE, settings.corine(), "corine");
    if (source.files().stream()
        .map(storage::real)
        .anyMatch(
            path ->
                path.getParent().equals(storage.real(folder))
                    && path.getName().startsWith("part-"))) {
      throw new BadInputException("--out is the folder that is being read. Choose another.");
    }
    Plan plan = settings.out().plan(storage, source.files(), settings.corine());
    return ResultFolder.run(
        place, PreparedReference.KIND, plan, journal, out -> prepare(spark, source, out, journal));
  }

  private static Result prepare(
      SparkSession spark, RawReference source, ResultFolder folder, Journal journal) {
    Storage storage = source.storage();
    PolygonFile file = source.file();
    long bytes =
        file.source().files(storage).stream()
            .mapToLong(path -> storage.existing(path).getLen())
            .sum();
    int tasks =
        (int) Math.max(spark.sparkContext().defaultParallelism(), bytes / SOURCE_BYTES_PER_TASK);
    double cell = CELL_METRES / file.crs().metresPerUnit();
    JavaPairRDD<Long, Packed> sorted =
        source
            .entries(JavaSparkContext.fromSparkContext(spark.sparkContext()), BoxFilter.EVERYTHING)
            .mapToPair(entry -> new Tuple2<>(key(entry, cell), new Packed(entry)))
            .repartitionAndSortWithinPartitions(
                new KeyPartitioner(tasks | 1, NUMBER_BITS + CELL_BITS_PER_FILE));
    WorkFolder work = folder.work();
    journal.note("sorting " + source.shown());
    Progress progress = journal.progress(sorted.getNumPartitions(), "parts of the polygons");
    PolygonValidator validator = new PolygonValidator(LabelLayer.CORINE, false);
    List<PreparedReference.Part> parts = new ArrayList<>();
    Map<String, String> footer = footer(source, journal);
    TaskResults.each(
        JavaPairRDD.toRDD(sorted).toJavaRDD(),
        entries -> write(storage, work.path(), footer, entries),
        (partition, written) -> {
          validator.add(written.validator());
          parts.addAll(written.parts());
          progress.advance(1);
        });
    validator.report(source, journal);
    parts.sort(Comparator.comparing(PreparedReference.Part::file));
    // Which parts there are is known only now.
    Path target =
        folder.claim(
            Stream.concat(
                    parts.stream().map(PreparedReference.Part::file),
                    Stream.of(PreparedReference.INDEX))
                .toList());
    parts.forEach(part -> storage.move(work.file(part.file()), new Path(target, part.file())));
    storage.writeText(
        new Path(target, PreparedReference.INDEX),
        Json.document(
            new PreparedReference.Index(
                PreparedReference.FORMAT, "CORINE", source.edition(), parts)));
    return new Result(validator.used(), validator.repaired(), parts.size());
  }

  private static Map<String, String> footer(Reference source, Journal journal) {
    Optional<JsonNode> crs = ProjJson.of(source.crs());
    if (crs.isEmpty()) {
      journal.warn(
          ("%s: its CRS %s cannot be written as PROJJSON. landloom reads the prepared layer all the"
                  + " same; in other programs, assign the CRS yourself.")
              .formatted(source.shown(), source.crs()));
    }
    return GeoParquetFiles.footer(crs.orElse(NullNode.getInstance()), true);
  }

  /** The place on the curve, then the feature's number, so that the order is always the same. */
  private static long key(Reference.Entry entry, double cell) {
    Geometry geometry = entry.geometry();
    Coordinate centre =
        geometry == null || geometry.isEmpty()
            ? new Coordinate()
            : geometry.getEnvelopeInternal().centre();
    int side = 1 << CURVE_LEVEL;
    long place =
        HilbertCode.encode(
            CURVE_LEVEL,
            Math.floorMod((long) Math.floor(centre.x / cell), side),
            Math.floorMod((long) Math.floor(centre.y / cell), side));
    return place << NUMBER_BITS | (entry.number() & ((1L << NUMBER_BITS) - 1));
  }

  private static Written write(
      Storage storage,
      Path folder,
      Map<String, String> footer,
      Iterator<Tuple2<Long, Packed>> sorted) {
    PeekingIterator<Tuple2<Long, Packed>> entries = new PeekingIterator<>(sorted);
    Written written =
        new Written(new PolygonValidator(LabelLayer.CORINE, false), new ArrayList<>());
    int shift = NUMBER_BITS + CELL_BITS_PER_FILE;
    while (entries.hasNext()) {
      long square = entries.peek()._1() >> shift;
      Path path = new Path(folder, String.format(Locale.ROOT, "part-%05d.parquet", square));
      Envelope bounds = new Envelope();
      try (ParquetOutput file = new ParquetOutput(storage, path, SCHEMA, footer, ROW_GROUP_BYTES)) {
        while (entries.hasNext() && entries.peek()._1() >> shift == square) {
          Reference.Entry entry = entries.next()._2().entry(path);
          written
              .validator()
              .admit(
                  entry,
                  (label, polygon) -> {
                    Envelope box = polygon.getEnvelopeInternal();
                    bounds.expandToInclude(box);
                    Row corners =
                        RowFactory.create(
                            box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY());
                    file.write(
                        RowFactory.create(
                            entry.number(), entry.id(), label, corners, Wkb.write(polygon)));
                  });
        }
        if (file.rows() > 0) {
          file.commit();
          written
              .parts()
              .add(
                  new PreparedReference.Part(
                      path.getName(),
                      file.rows(),
                      bounds.getMinX(),
                      bounds.getMinY(),
                      bounds.getMaxX(),
                      bounds.getMaxY()));
        }
      }
    }
    return written;
  }
}
