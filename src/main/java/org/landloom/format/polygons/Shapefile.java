package org.landloom.format.polygons;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.Crs;
import org.landloom.run.BadInputException;
import org.landloom.storage.ByteSource;
import org.landloom.storage.Storage;
import org.locationtech.jts.algorithm.Area;
import org.locationtech.jts.algorithm.PointLocation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;

/** A shapefile: the .shp with its .shx and .dbf, and the .prj and .cpg if they exist. */
record Shapefile(Path shapes, Path index, DbaseTable table, @Nullable Crs crs, boolean mayHaveArea)
    implements PolygonSource {
  private static final int HEADER_BYTES = 100;
  private static final int FILE_CODE = 9994;

  /** By the last digit of their codes; the first tells of Z and M. */
  private static final Map<Integer, GeometryType> TYPES =
      Map.of(
          1,
          GeometryType.POINT,
          3,
          GeometryType.MULTI_LINE_STRING,
          5,
          GeometryType.MULTI_POLYGON,
          8,
          GeometryType.MULTI_POINT);

  private static GeometryType typeOf(int code) {
    return TYPES.getOrDefault(code < 30 ? code % 10 : 0, GeometryType.UNKNOWN);
  }

  static Shapefile open(Storage storage, Path path) {
    GeometryType type;
    try (ByteSource source = storage.open(path)) {
      ByteBuffer header = ByteBuffer.wrap(source.read(0, HEADER_BYTES));
      type = typeOf(Integer.reverseBytes(header.getInt(32)));
      if (header.getInt(0) != FILE_CODE || type == GeometryType.UNKNOWN) {
        throw new BadInputException(
            source.name()
                + " is not a shapefile of polygons, lines or points. Check that it is the right"
                + " file.");
      }
      source.read(2 * Integer.toUnsignedLong(header.getInt(24)) - 1, 1);
    }
    String codePage = companion(storage, path, "cpg").map(storage::readText).orElse("");
    Optional<String> wkt = companion(storage, path, "prj").map(storage::readText);
    return new Shapefile(
        path,
        required(storage, path, "shx"),
        DbaseTable.open(storage, required(storage, path, "dbf"), codePage),
        wkt.filter(text -> !text.isBlank()).map(Crs::parse).orElse(null),
        type.mayHaveArea());
  }

  /** Tells false only for a sound shapefile of points or lines. */
  static boolean hasPolygons(Storage storage, Path path) {
    try (ByteSource source = storage.open(path)) {
      ByteBuffer header = ByteBuffer.wrap(source.read(0, HEADER_BYTES));
      return header.getInt(0) != FILE_CODE
          || typeOf(Integer.reverseBytes(header.getInt(32))) == GeometryType.MULTI_POLYGON;
    }
  }

  @Override
  public Envelope bounds(Storage storage) {
    try (ByteSource source = storage.open(shapes)) {
      return box(ByteBuffer.wrap(source.read(32, 44)).order(ByteOrder.LITTLE_ENDIAN));
    }
  }

  private static Optional<Path> companion(Storage storage, Path path, String ending) {
    String stem = path.getName().substring(0, path.getName().length() - "shp".length());
    return Stream.of(ending, ending.toUpperCase(Locale.ROOT))
        .map(spelling -> Storage.child(path.getParent(), stem + spelling))
        .filter(file -> storage.status(file).isPresent())
        .findFirst();
  }

  private static Path required(Storage storage, Path path, String ending) {
    return companion(storage, path, ending)
        .orElseThrow(
            () ->
                new BadInputException(
                    "%s lacks its .%s file. Keep all parts of a shapefile in one folder."
                        .formatted(Storage.display(path), ending)));
  }

  @Override
  public String layer() {
    return PolygonSource.stem(shapes);
  }

  @Override
  public List<String> fields() {
    return table.names();
  }

  @Override
  public List<Path> files(Storage storage) {
    return List.of(shapes, table.path());
  }

  @Override
  public Set<List<@Nullable String>> distinct(Storage storage, List<String> names, int most) {
    Set<List<@Nullable String>> found = new LinkedHashSet<>();
    for (int first = 0;
        first < table.records() && found.size() <= most;
        first += FEATURES_PER_SPLIT) {
      table
          .read(storage, first, Math.min(FEATURES_PER_SPLIT, table.records() - first), names)
          .forEach(row -> row.ifPresent(found::add));
    }
    return found;
  }

  @Override
  public List<Split> splits(Storage storage, BoxFilter filter) {
    long count = (storage.existing(index).getLen() - HEADER_BYTES) / 8;
    if (count != table.records()) {
      throw new BadInputException(
          "%s has %s shapes but %s rows of attributes. Fetch all its files again."
              .formatted(Storage.display(shapes), count, table.records()));
    }
    List<Split> splits = new ArrayList<>();
    for (int start = 0; start < count; start += FEATURES_PER_SPLIT) {
      int first = start;
      int size = (int) Math.min(FEATURES_PER_SPLIT, count - start);
      splits.add((taskStorage, names) -> read(taskStorage, first, size, names, filter));
    }
    return splits;
  }

  private FeatureReader read(
      Storage storage, int first, int size, List<String> names, BoxFilter filter) {
    ByteBuffer places;
    try (ByteSource source = storage.open(index)) {
      places = ByteBuffer.wrap(source.read(HEADER_BYTES + 8L * first, 8L * size));
    }
    List<Optional<List<@Nullable String>>> attributes = table.read(storage, first, size, names);
    ByteSource source = storage.open(shapes);
    return new FeatureReader() {
      @Override
      public @Nullable Feature next() {
        while (places.hasRemaining()) {
          int record = places.position() / 8;
          long position = 2 * Integer.toUnsignedLong(places.getInt()) + 8;
          long length = 2L * places.getInt();
          Wkb.checkSize(shapes, Math.min(length, source.size()));
          ByteBuffer shape =
              ByteBuffer.wrap(source.read(position, length)).order(ByteOrder.LITTLE_ENDIAN);
          if (attributes.get(record).isPresent() && filter.wants(bounds(shape))) {
            long number = (long) first + record;
            return new Feature(number, attributes.get(record).get(), geometry(shape, number));
          }
        }
        return null;
      }

      @Override
      public void close() {
        source.close();
      }
    };
  }

  private static Envelope bounds(ByteBuffer shape) {
    if (shape.limit() >= 20 && typeOf(shape.getInt(0)) == GeometryType.POINT) {
      return new Envelope(new Coordinate(shape.getDouble(4), shape.getDouble(12)));
    }
    return shape.limit() < 44 || shape.getInt(0) == 0 ? new Envelope() : box(shape);
  }

  private static Envelope box(ByteBuffer shape) {
    return new Envelope(
        shape.getDouble(4), shape.getDouble(20), shape.getDouble(12), shape.getDouble(28));
  }

  private @Nullable Geometry geometry(ByteBuffer shape, long number) {
    if (bounds(shape).isNull()) {
      return null;
    }
    GeometryType type = typeOf(shape.getInt(0));
    List<double[]> runs =
        type == GeometryType.UNKNOWN || type.mayHaveArea() != mayHaveArea
            ? null
            : runs(shape, type);
    if (runs == null) {
      throw new BadInputException(
          Storage.display(shapes) + ": shape " + number + " is damaged. Fetch the file again.");
    }
    return mayHaveArea
        ? assemble(runs.stream().map(Wkb::ring).filter(ring -> !ring.isEmpty()).toList())
        : type.ofPoints(runs);
  }

  /** Returns the x, y pairs of each part, or null if they are not sound. */
  private @Nullable List<double[]> runs(ByteBuffer shape, GeometryType type) {
    boolean divided = type != GeometryType.POINT && type != GeometryType.MULTI_POINT;
    int parts = divided ? shape.getInt(36) : 1;
    int points = type == GeometryType.POINT ? 1 : shape.getInt(divided ? 40 : 36);
    long first = divided ? 44 + 4L * parts : type == GeometryType.POINT ? 4 : 40;
    if (parts < 0 || points < 0 || first + 16L * points > shape.limit()) {
      return null;
    }
    Wkb.checkVertices(shapes, points);
    List<double[]> runs = new ArrayList<>();
    for (int part = 0; part < parts; part++) {
      int start = divided ? shape.getInt(44 + 4 * part) : 0;
      int end = part + 1 < parts ? shape.getInt(48 + 4 * part) : points;
      if (start < 0 || start > end || end > points) {
        return null;
      }
      double[] run = new double[2 * (end - start)];
      shape.position((int) first + 16 * start).asDoubleBuffer().get(run);
      runs.add(run);
    }
    return runs.stream().flatMapToDouble(DoubleStream::of).allMatch(Double::isFinite) ? runs : null;
  }

  /**
   * Shells should run clockwise, but some writers turn all rings the other way. So those that run
   * as the largest does are shells. Any other is a hole in the smallest shell around it, or a
   * shell.
   */
  private static Geometry assemble(List<LinearRing> rings) {
    double largest =
        rings.stream()
            .map(ring -> Area.ofRingSigned(ring.getCoordinateSequence()))
            .max(Comparator.comparingDouble(Math::abs))
            .orElse(1.0);
    double turn = largest < 0 ? -1 : 1;
    Map<Boolean, List<LinearRing>> likeShells =
        rings.stream()
            .collect(
                Collectors.partitioningBy(
                    ring -> turn * Area.ofRingSigned(ring.getCoordinateSequence()) > 0));
    List<LinearRing> shells = new ArrayList<>(requireNonNull(likeShells.get(true)));
    shells.sort(Comparator.comparing(shell -> shell.getEnvelopeInternal().getArea()));
    List<List<LinearRing>> holes =
        Stream.<List<LinearRing>>generate(ArrayList::new).limit(shells.size()).toList();
    List<Polygon> polygons = new ArrayList<>();
    for (LinearRing ring : requireNonNull(likeShells.get(false))) {
      IntStream.range(0, shells.size())
          .filter(i -> shells.get(i).getEnvelopeInternal().covers(ring.getEnvelopeInternal()))
          .filter(i -> shells.size() == 1 || encloses(shells.get(i), ring))
          .findFirst()
          .ifPresentOrElse(
              i -> holes.get(i).add(ring), () -> polygons.add(Wkb.GEOMETRY.createPolygon(ring)));
    }
    for (int i = 0; i < shells.size(); i++) {
      polygons.add(
          Wkb.GEOMETRY.createPolygon(shells.get(i), holes.get(i).toArray(LinearRing[]::new)));
    }
    return Wkb.GEOMETRY.createMultiPolygon(polygons.toArray(Polygon[]::new));
  }

  private static boolean encloses(LinearRing shell, LinearRing ring) {
    for (Coordinate point : ring.getCoordinates()) {
      int location = PointLocation.locateInRing(point, shell.getCoordinates());
      if (location != Location.BOUNDARY) {
        return location == Location.INTERIOR;
      }
    }
    return true;
  }
}
