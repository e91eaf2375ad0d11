package org.landloom.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.landloom.storage.Json;

/** Small files and JSON, without checked exceptions. */
public final class Texts {
  private Texts() {}

  public static Path write(Path file, String text) {
    return write(file, text.getBytes(UTF_8));
  }

  public static Path write(Path file, byte[] bytes) {
    try {
      Files.createDirectories(file.getParent());
      return Files.write(file, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static byte[] bytes(Path file) {
    try {
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String read(Path file) {
    return new String(bytes(file), UTF_8);
  }

  /** Drops the end of a file, leaving the given share of it. */
  public static Path cutOff(Path file, double share) {
    byte[] bytes = bytes(file);
    return write(file, Arrays.copyOf(bytes, (int) (bytes.length * share)));
  }

  public static JsonNode json(String text) {
    return Json.parse("test", text, JsonNode.class);
  }

  public static List<JsonNode> jsonLines(String text) {
    return text.lines().map(Texts::json).toList();
  }

  public static List<String> strings(JsonNode array) {
    return StreamSupport.stream(array.spliterator(), false).map(JsonNode::asText).toList();
  }

  public static Map<String, Double> numbers(JsonNode object) {
    Map<String, Double> numbers = new TreeMap<>();
    object
        .fields()
        .forEachRemaining(field -> numbers.put(field.getKey(), field.getValue().asDouble()));
    return numbers;
  }

  /** Returns the files below a folder, by their relative names. */
  public static SortedMap<String, Path> tree(Path folder) {
    try (Stream<Path> files = Files.walk(folder)) {
      SortedMap<String, Path> tree = new TreeMap<>();
      files
          .filter(Files::isRegularFile)
          .forEach(file -> tree.put(folder.relativize(file).toString(), file));
      return tree;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Zips a folder under its own name, with a method of {@link ZipEntry}. */
  public static Path zip(Path folder, Path zip, int method) {
    Map<String, byte[]> entries = new TreeMap<>();
    tree(folder)
        .forEach((name, file) -> entries.put(folder.getFileName() + "/" + name, bytes(file)));
    return write(zip, zip(entries, method));
  }

  public static byte[] zip(Map<String, byte[]> entries, int method) {
    ByteArrayOutputStream buffer = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(buffer)) {
      for (Map.Entry<String, byte[]> file : new TreeMap<>(entries).entrySet()) {
        byte[] bytes = file.getValue();
        CRC32 crc = new CRC32();
        crc.update(bytes);
        ZipEntry entry = new ZipEntry(file.getKey());
        entry.setMethod(method);
        entry.setSize(bytes.length);
        entry.setCrc(crc.getValue());
        out.putNextEntry(entry);
        out.write(bytes);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return buffer.toByteArray();
  }
}
