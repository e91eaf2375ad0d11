package org.landloom.format.polygons;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.run.BadInputException;
import org.landloom.storage.ByteSource;
import org.landloom.storage.Storage;
import org.landloom.storage.TextDecoding;

/**
 * The attributes of a shapefile.
 *
 * @param charset from the .cpg file, else the header; if null, each value is decoded by {@link
 *     TextDecoding}
 */
record DbaseTable(
    Path path,
    int records,
    int headerBytes,
    int recordBytes,
    List<Field> fields,
    @Nullable String charset)
    implements Serializable {

  /**
   * The code pages of the header's language byte, each with its values. Those for Western Europe
   * are left out: writers set them whatever the text is.
   */
  private static final Map<String, List<Integer>> LANGUAGES =
      Map.ofEntries(
          Map.entry("windows-1250", List.of(200)),
          Map.entry("windows-1251", List.of(201)),
          Map.entry("windows-1254", List.of(202)),
          Map.entry("windows-1253", List.of(203)),
          Map.entry("windows-1257", List.of(204)),
          Map.entry("IBM437", List.of(1)),
          Map.entry("IBM850", List.of(2)),
          Map.entry("IBM852", List.of(31, 34, 35, 64, 100, 135)),
          Map.entry("IBM865", List.of(8, 23, 102)),
          Map.entry("IBM866", List.of(38, 101)),
          Map.entry("IBM857", List.of(107, 136)),
          Map.entry("x-IBM737", List.of(106, 134)),
          Map.entry("x-windows-874", List.of(80, 124)),
          Map.entry("windows-31j", List.of(19, 123)),
          Map.entry("GBK", List.of(77, 122)),
          Map.entry("x-windows-949", List.of(78, 121)),
          Map.entry("x-windows-950", List.of(79, 120)));

  record Field(String name, boolean numeric, int offset, int length) implements Serializable {}

  static DbaseTable open(Storage storage, Path path, String codePage) {
    try (ByteSource source = storage.open(path)) {
      ByteBuffer start = ByteBuffer.wrap(source.read(0, 32)).order(ByteOrder.LITTLE_ENDIAN);
      byte[] header = source.read(0, start.getChar(8));
      String charset =
          codePage.isBlank() || codePage.startsWith("LDID/")
              ? language(
                  NumberUtils.toInt(
                      StringUtils.substringAfter(codePage.strip(), "/"),
                      Byte.toUnsignedInt(start.get(29))))
              : charset(codePage.strip(), source.name());
      List<Field> fields = new ArrayList<>();
      int offset = 1;
      for (int at = 32; at + 32 <= header.length && header[at] != '\r'; at += 32) {
        int length = Byte.toUnsignedInt(header[at + 16]);
        boolean numeric = header[at + 11] == 'N' || header[at + 11] == 'F';
        fields.add(new Field(text(header, at, 11, charset), numeric, offset, length));
        offset += length;
      }
      if (offset > start.getChar(10) || start.getInt(4) < 0) {
        throw new BadInputException(source.name() + " is damaged. Fetch it again.");
      }
      return new DbaseTable(
          path, start.getInt(4), header.length, start.getChar(10), fields, charset);
    }
  }

  private static @Nullable String language(int code) {
    return LANGUAGES.entrySet().stream()
        .filter(page -> page.getValue().contains(code))
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(null);
  }

  private static @Nullable String charset(String codePage, String file) {
    String name =
        codePage
            .replaceAll("(?i)^(ANSI )?(125\\d)$", "windows-$2")
            .replaceAll("(?i)^(OEM )?(437|8[56]\\d)$", "IBM$2")
            .replaceAll("^8859-?", "ISO-8859-")
            .replaceAll("^(932|936|949|950|874)$", "MS$1")
            .replace("65001", "UTF-8");
    if (name.matches("\\w[\\w.:-]*") && Charset.isSupported(name)) {
      // Many a .cpg says UTF-8 where the text is not, and valid UTF-8 is recognised anyway.
      return Charset.forName(name).equals(UTF_8) ? null : name;
    } else if (!name.matches("(?i)ANSI|SYSTEM")) {
      throw new BadInputException(
          "The .cpg beside %s names the unknown encoding '%s'. Write a known one into it, such as UTF-8 or 1252."
              .formatted(file, StringUtils.abbreviate(codePage, 40)));
    }
    return null;
  }

  /** Text ends at the first NUL, with which some writers pad in place of spaces. */
  private static String text(byte[] bytes, int offset, int length, @Nullable String charset) {
    int end = offset;
    while (end < offset + length && bytes[end] != 0) {
      end++;
    }
    byte[] value = Arrays.copyOfRange(bytes, offset, end);
    return (charset == null
            ? TextDecoding.decode(value)
            : new String(value, Charset.forName(charset)))
        .strip();
  }

  List<String> names() {
    return fields.stream().map(Field::name).toList();
  }

  /** Returns the named values of some records; a deleted record is empty. */
  List<Optional<List<@Nullable String>>> read(
      Storage storage, int first, int count, List<String> names) {
    byte[] bytes;
    try (ByteSource source = storage.open(path)) {
      bytes = source.read(headerBytes + (long) first * recordBytes, (long) count * recordBytes);
    }
    List<Field> wanted = names.stream().map(name -> fields.get(names().indexOf(name))).toList();
    List<Optional<List<@Nullable String>>> rows = new ArrayList<>();
    for (int start = 0; start < bytes.length; start += recordBytes) {
      List<@Nullable String> values = new ArrayList<>();
      for (Field field : wanted) {
        String text = text(bytes, start + field.offset(), field.length(), charset);
        values.add(FieldValues.text(field.numeric() ? number(text) : text));
      }
      rows.add(bytes[start] == '*' ? Optional.empty() : Optional.of(values));
    }
    return rows;
  }

  private static @Nullable String number(String text) {
    try {
      return new BigDecimal(text).stripTrailingZeros().toPlainString();
    } catch (NumberFormatException unset) {
      return null;
    }
  }
}
