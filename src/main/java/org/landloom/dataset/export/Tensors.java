package org.landloom.dataset.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.stream.Collectors;
import org.landloom.dataset.archive.BandImage;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;
import org.landloom.storage.Json;

/** Images in the two array formats that training code reads. */
final class Tensors {
  private Tensors() {}

  private static List<Integer> shape(BandImage image) {
    int size = image.grid().columns();
    return image.channels().size() == 1
        ? List.of(size, size)
        : List.of(image.channels().size(), size, size);
  }

  private static String kind(SampleType type) {
    return type.label().substring(0, 1);
  }

  /** Returns a safetensors file, in its library's order: the widest type first, then by name. */
  static byte[] safetensors(SortedMap<String, BandImage> tensors) {
    ObjectNode header = Json.MAPPER.createObjectNode();
    ByteArrayOutputStream data = new ByteArrayOutputStream(1 << 18);
    tensors.entrySet().stream()
        .sorted(
            Comparator.comparing(
                tensor -> -SampleType.of(tensor.getValue().channels().get(0)).bytes()))
        .forEachOrdered(
            tensor -> {
              SampleType type = SampleType.of(tensor.getValue().channels().get(0));
              ObjectNode entry =
                  header
                      .putObject(tensor.getKey())
                      .put("dtype", kind(type).toUpperCase(Locale.ROOT) + 8 * type.bytes());
              shape(tensor.getValue()).forEach(entry.putArray("shape")::add);
              ArrayNode offsets = entry.putArray("data_offsets").add(data.size());
              tensor
                  .getValue()
                  .channels()
                  .forEach(channel -> data.writeBytes(Tiles.toBytes(channel)));
              offsets.add(data.size());
            });
    String json = header.toString();
    byte[] padded = (json + " ".repeat(-json.length() & 7)).getBytes(UTF_8);
    return ByteBuffer.allocate(8 + padded.length + data.size())
        .order(ByteOrder.LITTLE_ENDIAN)
        .putLong(padded.length)
        .put(padded)
        .put(data.toByteArray())
        .array();
  }

  /** Returns a NumPy file of version 1.0. */
  static byte[] npy(BandImage image) {
    SampleType type = SampleType.of(image.channels().get(0));
    String shape = shape(image).stream().map(String::valueOf).collect(Collectors.joining(", "));
    String header =
        "{'descr': '<"
            + kind(type)
            + type.bytes()
            + "', 'fortran_order': False, 'shape': ("
            + shape
            + ")}";
    String padded = header + " ".repeat(-(11 + header.length()) & 63) + "\n";
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(
        new byte[] {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, (byte) padded.length(), 0});
    file.writeBytes(padded.getBytes(UTF_8));
    image.channels().forEach(channel -> file.writeBytes(Tiles.toBytes(channel)));
    return file.toByteArray();
  }
}
