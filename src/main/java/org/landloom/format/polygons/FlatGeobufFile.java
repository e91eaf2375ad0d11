package org.landloom.format.polygons;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.Crs;
import org.landloom.run.BadInputException;
import org.landloom.run.Causes;
import org.landloom.run.LandloomException;
import org.landloom.run.Limits;
import org.landloom.storage.ByteSource;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Envelope;
import org.wololo.flatgeobuf.generated.Header;

/**
 * A FlatGeobuf file. With its index, only the wanted features are read.
 *
 * @param count of features; 0 if the file does not say
 * @param nodeSize of the index; 0 without one
 * @param headerEnd where the index starts, or the features
 */
record FlatGeobufFile(
    Path path,
    GeometryType type,
    @Nullable Crs crs,
    List<String> fields,
    List<Integer> fieldTypes,
    Envelope box,
    long count,
    int nodeSize,
    long headerEnd)
    implements PolygonSource {
  private static final int MAGIC_BYTES = 8;
  private static final int NODE_BYTES = 40;

  static FlatGeobufFile open(Storage storage, Path path) {
    try (ByteSource source = storage.open(path)) {
      if (!new String(source.read(0, 7), StandardCharsets.ISO_8859_1).equals("fgb\3fgb")) {
        throw new IllegalArgumentException("it does not start as version 3 does");
      }
      ByteBuffer bytes = sized(source, MAGIC_BYTES);
      Header header = Header.getRootAsHeader(bytes);
      Limits.check(source.name(), header.columnsLength(), bytes.limit() / 4, "fields");
      List<String> fields = new ArrayList<>();
      List<Integer> types = new ArrayList<>();
      for (int i = 0; i < header.columnsLength(); i++) {
        fields.add(text(header.columns(i).nameAsByteBuffer()));
        types.add(header.columns(i).type());
      }
      if (header.featuresCount() < 0 || header.featuresCount() > source.size() / 4) {
        throw new IllegalArgumentException("it is too short for its features");
      }
      return new FlatGeobufFile(
          path,
          GeometryType.of(header.geometryType()),
          header.crs() == null ? null : crs(header),
          fields,
          types,
          header.envelopeLength() < 4
              ? new Envelope()
              : new Envelope(
                  header.envelope(0), header.envelope(2), header.envelope(1), header.envelope(3)),
          header.featuresCount(),
          header.featuresCount() == 0 ? 0 : header.indexNodeSize(),
          MAGIC_BYTES + 4L + bytes.limit());
    } catch (RuntimeException e) {
      throw damaged(path, e);
    }
  }

  private static @Nullable Crs crs(Header header) {
    String authority = text(header.crs().orgAsByteBuffer());
    String wkt = text(header.crs().wktAsByteBuffer());
    if (header.crs().code() > 0 && (authority.isEmpty() || authority.equalsIgnoreCase("EPSG"))) {
      return Crs.epsg(header.crs().code());
    } else if (text(header.crs().codeStringAsByteBuffer()).equals("CRS84")) {
      return Crs.WGS84;
    }
    return wkt.isBlank() ? null : Crs.parse(wkt);
  }

  /** FlatBuffers' own decoding trusts a text's length before it looks at the buffer's. */
  private static String text(@Nullable ByteBuffer bytes) {
    return bytes == null ? "" : StandardCharsets.UTF_8.decode(bytes).toString();
  }

  /** Reads the header or a feature, each of which starts with its size. */
  static ByteBuffer sized(ByteSource source, long position) {
    long size = Integer.toUnsignedLong(read(source, position, 4).getInt());
    Limits.check(
        source.name(),
        Math.min(size, source.size()) / Wkb.VERTEX_BYTES,
        Limits.VERTICES,
        "vertices in one geometry");
    return read(source, position + 4, size);
  }

  private static ByteBuffer read(ByteSource source, long position, long length) {
    return ByteBuffer.wrap(source.read(position, length)).order(ByteOrder.LITTLE_ENDIAN);
  }

  static RuntimeException damaged(Path path, RuntimeException cause) {
    return cause instanceof LandloomException
        ? cause
        : new BadInputException(
            "%s is damaged or not FlatGeobuf (%s). Fetch or write it again."
                .formatted(Storage.display(path), Causes.reason(cause)),
            cause);
  }

  @Override
  public String layer() {
    return PolygonSource.stem(path);
  }

  @Override
  public boolean mayHaveArea() {
    return type.mayHaveArea();
  }

  @Override
  public List<Path> files(Storage storage) {
    return List.of(path);
  }

  @Override
  public Envelope bounds(Storage storage) {
    return box;
  }

  @Override
  public List<Split> splits(Storage storage, BoxFilter filter) {
    LongStream.Builder found = LongStream.builder();
    try (ByteSource source = storage.open(path)) {
      if (nodeSize == 0) {
        scan(source, found);
      } else {
        search(source, filter, found);
      }
    } catch (RuntimeException e) {
      throw damaged(path, e);
    }
    long[] places = found.build().toArray();
    List<Split> splits = new ArrayList<>();
    for (int start = 0; start < places.length; start += 2 * FEATURES_PER_SPLIT) {
      long[] part =
          Arrays.copyOfRange(
              places, start, Math.min(places.length, start + 2 * FEATURES_PER_SPLIT));
      splits.add(
          (taskStorage, names) ->
              new FlatGeobufFeatures(this, taskStorage.open(path), part, names));
    }
    return splits;
  }

  /** Adds the number and the position of every feature. */
  private void scan(ByteSource source, LongStream.Builder places) {
    long number = 0;
    for (long position = headerEnd; position != source.size(); number++) {
      places.add(number).add(position);
      position += 4 + Integer.toUnsignedLong(read(source, position, 4).getInt());
    }
    if (count > 0 && number != count) {
      throw new IllegalArgumentException("it has " + number + " of " + count + " features");
    }
  }

  /**
   * The index is a packed R-tree, stored level by level from its root to a leaf for each feature.
   */
  private void search(ByteSource source, BoxFilter filter, LongStream.Builder places) {
    if (nodeSize < 2) {
      throw new IllegalArgumentException("its index has nodes of one");
    }
    Deque<Long> levels = new ArrayDeque<>(List.of(count));
    do {
      levels.push((levels.element() + nodeSize - 1) / nodeSize);
    } while (levels.element() > 1);
    long features = headerEnd + NODE_BYTES * levels.stream().mapToLong(Long::longValue).sum();
    // A cut-off file is refused even where the wanted features are whole.
    sized(source, features + read(source, features - 8, 8).getLong());
    long[] parents = {0};
    long level = headerEnd;
    for (long nodes : levels) {
      boolean leaves = level + NODE_BYTES * nodes == features;
      LongStream.Builder wanted = LongStream.builder();
      for (long parent : parents) {
        long first = parent * nodeSize;
        ByteBuffer children =
            read(
                source, level + NODE_BYTES * first, NODE_BYTES * Math.min(nodeSize, nodes - first));
        for (int at = 0; at < children.limit(); at += NODE_BYTES) {
          if (filter.wants(
              new Envelope(
                  children.getDouble(at),
                  children.getDouble(at + 16),
                  children.getDouble(at + 8),
                  children.getDouble(at + 24)))) {
            (leaves ? places : wanted).add(first + at / NODE_BYTES);
            if (leaves) {
              places.add(features + children.getLong(at + 32));
            }
          }
        }
      }
      parents = wanted.build().toArray();
      level += NODE_BYTES * nodes;
    }
  }
}
