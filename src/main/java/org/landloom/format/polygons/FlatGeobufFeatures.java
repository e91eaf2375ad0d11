package org.landloom.format.polygons;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.landloom.storage.ByteSource;
import org.locationtech.jts.geom.Geometry;
import org.wololo.flatgeobuf.generated.ColumnType;

/** Some features of a FlatGeobuf file. */
final class FlatGeobufFeatures implements FeatureReader {
  private final FlatGeobufFile file;
  private final ByteSource source;
  private final long[] places;
  private final List<String> names;
  private int next;

  /**
   * What the feature at hand may still take. Parts can point to the same bytes, again and again.
   */
  private long bytesLeft;

  private long vertices;

  /** Takes the number and the position of each feature, in turn. */
  FlatGeobufFeatures(FlatGeobufFile file, ByteSource source, long[] places, List<String> names) {
    this.file = file;
    this.source = source;
    this.places = places;
    this.names = names;
  }

  @Override
  public @Nullable Feature next() {
    if (next == places.length) {
      return null;
    }
    long number = places[next++];
    try {
      ByteBuffer bytes = FlatGeobufFile.sized(source, places[next++]);
      bytesLeft = bytes.limit();
      vertices = 0;
      org.wololo.flatgeobuf.generated.Feature stored =
          org.wololo.flatgeobuf.generated.Feature.getRootAsFeature(bytes);
      return new Feature(
          number,
          values(stored.propertiesAsByteBuffer()),
          stored.geometry() == null ? null : geometry(stored.geometry(), file.type(), 0));
    } catch (RuntimeException e) {
      throw FlatGeobufFile.damaged(file.path(), e);
    }
  }

  private List<@Nullable String> values(@Nullable ByteBuffer bytes) {
    List<@Nullable String> values = new ArrayList<>(Collections.nCopies(names.size(), null));
    // GDAL pads the properties of some features with a byte.
    while (bytes != null && bytes.remaining() > 1) {
      int field = Short.toUnsignedInt(bytes.getShort());
      Object value = value(bytes, file.fieldTypes().get(field));
      for (int i = 0; i < names.size(); i++) {
        if (names.get(i).equals(file.fields().get(field))) {
          values.set(i, FieldValues.text(value));
        }
      }
    }
    return values;
  }

  private static Object value(ByteBuffer bytes, int type) {
    return switch (type) {
      case ColumnType.Byte -> bytes.get();
      case ColumnType.UByte, ColumnType.Bool -> Byte.toUnsignedInt(bytes.get());
      case ColumnType.Short -> bytes.getShort();
      case ColumnType.UShort -> Short.toUnsignedInt(bytes.getShort());
      case ColumnType.Int -> bytes.getInt();
      case ColumnType.UInt -> Integer.toUnsignedLong(bytes.getInt());
      case ColumnType.Long -> bytes.getLong();
      case ColumnType.ULong -> Long.toUnsignedString(bytes.getLong());
      case ColumnType.Float -> bytes.getFloat();
      case ColumnType.Double -> bytes.getDouble();
      default -> {
        int length = bytes.getInt();
        ByteBuffer text = bytes.slice(bytes.position(), length);
        bytes.position(bytes.position() + length);
        yield StandardCharsets.UTF_8.decode(text);
      }
    };
  }

  private Geometry geometry(
      org.wololo.flatgeobuf.generated.Geometry stored, GeometryType given, int depth) {
    GeometryType type = given == GeometryType.UNKNOWN ? GeometryType.of(stored.type()) : given;
    ByteBuffer xy = stored.xyAsByteBuffer();
    bytesLeft -=
        4 + (xy == null ? 0 : xy.remaining()) + 4 * Integer.toUnsignedLong(stored.endsLength());
    if (bytesLeft < 0 || depth > Wkb.MAX_DEPTH || type == GeometryType.UNKNOWN) {
      throw new IllegalArgumentException("a geometry has no type, or more parts than fit in it");
    } else if (xy == null) {
      GeometryType inner =
          type == GeometryType.MULTI_POLYGON ? GeometryType.POLYGON : GeometryType.UNKNOWN;
      List<Geometry> parts = new ArrayList<>();
      for (int i = 0; i < stored.partsLength(); i++) {
        parts.add(geometry(stored.parts(i), inner, depth + 1));
      }
      return type == GeometryType.POLYGON ? type.ofPoints(List.of()) : type.ofParts(parts);
    }
    DoubleBuffer all = xy.asDoubleBuffer();
    List<double[]> runs = new ArrayList<>();
    for (int i = 0; i < Math.max(1, stored.endsLength()); i++) {
      long end = stored.endsLength() == 0 ? all.limit() / 2 : stored.ends(i);
      double[] run =
          new double
              [Objects.checkIndex(Math.toIntExact(2 * end), all.limit() + 1) - all.position()];
      all.get(run);
      runs.add(run);
    }
    Geometry geometry =
        type == GeometryType.TIN
            ? type.ofParts(
                runs.stream().<Geometry>map(run -> GeometryType.polygon(List.of(run))).toList())
            : type.ofPoints(runs);
    vertices += geometry.getNumPoints();
    Wkb.checkVertices(file.path(), vertices);
    return geometry;
  }

  @Override
  public void close() {
    source.close();
  }
}
