package org.landloom.format.jpeg2000;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.landloom.format.RasterFile;
import org.landloom.format.tiff.GeoTiffFile;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.Window;
import org.landloom.run.BadInputException;
import org.landloom.run.Limits;
import org.landloom.storage.ByteSource;

/** Finds the boxes in which a JP2 file says where it lies. They may follow the pixels. */
record GeoBoxes(ByteSource source, RasterFile.Layout layout) {
  private static final UUID GEOJP2 = UUID.fromString("b14bf8bd-083d-4b43-a5ae-8cd7d5a6ce03");
  private static final int UUID_BYTES = 16;
  private static final int SIGNATURE_BYTES = 12;

  /** Of boxes side by side; real files have about ten, and each costs a read. */
  private static final int MAX_BOXES = 1000;

  /** A box, by where its content starts and ends. */
  private record Box(String type, long start, long end) {}

  /** See {@link Jpeg2000File#frame}. */
  Optional<Frame> frame() {
    if (ByteBuffer.wrap(source.read(0, 4)).getInt() != SIGNATURE_BYTES) {
      // A bare codestream has no boxes.
      return Optional.empty();
    }
    List<Box> boxes = between(0, source.size());
    try {
      Optional<Frame> stated = boxes.stream().filter(this::isGeoJp2).findFirst().map(this::geoJp2);
      if (stated.isPresent()) {
        return stated;
      }
    } catch (BadInputException unusable) {
      return Optional.of(gml(boxes).orElseThrow(() -> unusable));
    }
    return gml(boxes);
  }

  /** Lists boxes up to the first that does not fit, since some writers pad the end. */
  private List<Box> between(long start, long end) {
    List<Box> boxes = new ArrayList<>();
    long position = start;
    while (end - position >= 8) {
      byte[] header = source.read(position, Math.min(16, end - position));
      long stated = Integer.toUnsignedLong(ByteBuffer.wrap(header).getInt());
      boolean extended = stated == 1 && header.length == 16;
      long length =
          extended ? ByteBuffer.wrap(header).getLong(8) : stated == 0 ? end - position : stated;
      int headerBytes = extended ? 16 : 8;
      if (length < headerBytes || length > end - position) {
        break;
      }
      boxes.add(
          new Box(new String(header, 4, 4, US_ASCII), position + headerBytes, position + length));
      Limits.check(source.name(), boxes.size(), MAX_BOXES, "boxes");
      position += length;
    }
    return boxes;
  }

  private byte[] content(long start, long end) {
    Limits.check(source.name(), end - start, Limits.XML_BYTES, "bytes of georeferencing");
    return source.read(start, end - start);
  }

  private boolean isGeoJp2(Box box) {
    if (!box.type().equals("uuid") || box.end() - box.start() < UUID_BYTES) {
      return false;
    }
    ByteBuffer id = ByteBuffer.wrap(source.read(box.start(), UUID_BYTES));
    return new UUID(id.getLong(0), id.getLong(8)).equals(GEOJP2);
  }

  /** The box holds a GeoTIFF of one pixel, whose tags are meant for the whole image. */
  private Frame geoJp2(Box box) {
    byte[] bytes = content(box.start() + UUID_BYTES, box.end());
    try (GeoTiffFile tiff =
        new GeoTiffFile(ByteSource.of("The GeoJP2 box of " + source.name(), bytes))) {
      Grid grid = tiff.grid().part(new Window(0, 0, layout.columns(), layout.rows()));
      return new Frame(grid, tiff.crs());
    }
  }

  private Optional<Frame> gml(List<Box> boxes) {
    return labelled(labelled(boxes, "gml.data"), "gml.root-instance").stream()
        .filter(box -> box.type().equals("xml "))
        .findFirst()
        .flatMap(box -> new GmlGrid(source.name(), layout).read(content(box.start(), box.end())));
  }

  /** Returns the boxes inside the association that starts with a label; none without one. */
  private List<Box> labelled(List<Box> boxes, String label) {
    return boxes.stream()
        .filter(box -> box.type().equals("asoc"))
        .map(box -> between(box.start(), box.end()))
        .filter(inside -> !inside.isEmpty() && isLabel(inside.get(0), label))
        .findFirst()
        .orElse(List.of());
  }

  private boolean isLabel(Box box, String label) {
    long length = box.end() - box.start();
    // GDAL ends a label with a zero byte.
    return box.type().equals("lbl ")
        && length <= label.length() + 1
        && new String(source.read(box.start(), length), US_ASCII).trim().equals(label);
  }
}
