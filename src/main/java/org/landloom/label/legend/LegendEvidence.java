package org.landloom.label.legend;

import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.landloom.format.ImageMetadata;
import org.landloom.run.ReferenceTable;

/**
 * Tells which built-in legend a file has, by the rows of {@code legend-sources.tsv}. Codes collide
 * between products, so the codes alone are never evidence.
 */
public final class LegendEvidence {
  private static final List<ReferenceTable.Line> SOURCES =
      ReferenceTable.rows("legend-sources.tsv");

  /** Publishers round their colours in several ways. */
  private static final int COLOUR_TOLERANCE = 3;

  private static final int LEAST_COLOURS = 6;

  /**
   * A legend, and why it is taken.
   *
   * @param reason such as "its name"
   */
  public record Match(Legend legend, String reason) {}

  private LegendEvidence() {}

  /** Returns the legend that a raster's name, metadata or palette points to. */
  public static Optional<Match> ofRaster(String fileName, ImageMetadata metadata, int channel) {
    for (ReferenceTable.Line source : SOURCES) {
      Legend legend = Legend.named(source.text("legend")).orElseThrow();
      if (found(source.text("file"), fileName) && !isRenumbered(fileName)) {
        return Optional.of(new Match(legend, "its name"));
      } else if (Stream.of("title", "copyright", "TIFFTAG_DOCUMENTNAME")
          .flatMap(tag -> metadata.text(ImageMetadata.IMAGE, tag).stream())
          .anyMatch(text -> found(source.text("file"), text))) {
        return Optional.of(new Match(legend, "its metadata"));
      } else if (hasColoursOf(legend, metadata, channel)) {
        return Optional.of(new Match(legend, "its palette"));
      }
    }
    return Optional.empty();
  }

  /** Tells whether a file's name says that it no longer has its product's codes. */
  public static boolean isRenumbered(String fileName) {
    return found("reclass|remap|recod|renumb|binary|(level|lvl).?[12]", fileName);
  }

  /** Returns the legend that the name of a class field points to. */
  public static Optional<Match> ofField(String field) {
    return SOURCES.stream()
        .filter(source -> found(source.text("field"), field))
        .findFirst()
        .map(
            source ->
                new Match(Legend.named(source.text("legend")).orElseThrow(), "its field " + field));
  }

  /** Returns regular expressions for the class fields that point to a legend. */
  public static List<String> fields() {
    return SOURCES.stream()
        .map(source -> source.text("field"))
        .filter(field -> !field.isEmpty())
        .toList();
  }

  /**
   * Returns which of some fields has the names of a legend's classes, as its publisher ships them.
   */
  public static Optional<String> nameField(Legend legend, List<String> fields) {
    return source(legend)
        .flatMap(
            source ->
                fields.stream()
                    .filter(field -> found(source.text("name_field"), field))
                    .findFirst());
  }

  /** Returns what the makers of a legend's product ask for; empty if nothing is known. */
  public static String credit(Legend legend) {
    return source(legend).map(source -> source.text("credit")).orElse("");
  }

  private static Optional<ReferenceTable.Line> source(Legend legend) {
    return SOURCES.stream()
        .filter(source -> source.text("legend").equals(legend.name()))
        .findFirst();
  }

  private static boolean found(String pattern, String text) {
    return !pattern.isEmpty()
        && Pattern.compile(pattern, Pattern.CASE_INSENSITIVE).matcher(text).find();
  }

  private static boolean hasColoursOf(Legend legend, ImageMetadata metadata, int channel) {
    Map<String, String> palette = metadata.byCode(channel, ImageMetadata.PALETTE);
    List<Legend.Entry> coloured =
        legend.classes().values().stream().filter(entry -> !entry.colour().isEmpty()).toList();
    long same =
        coloured.stream()
            .filter(entry -> isNear(entry.colour(), palette.get(entry.code())))
            .count();
    return same >= LEAST_COLOURS && same >= 0.8 * coloured.size();
  }

  private static boolean isNear(String colour, @Nullable String other) {
    return other != null
        && IntStream.of(1, 3, 5)
            .allMatch(
                at ->
                    Math.abs(
                            HexFormat.fromHexDigits(colour, at, at + 2)
                                - HexFormat.fromHexDigits(other, at, at + 2))
                        <= COLOUR_TOLERANCE);
  }

  /** Returns a raster's own category names and palette as a legend, if it has either. */
  public static Optional<Legend> ownOf(ImageMetadata metadata, int channel) {
    Map<String, String> names = metadata.categories(channel);
    Map<String, String> palette = metadata.byCode(channel, ImageMetadata.PALETTE);
    SortedMap<String, Legend.Entry> classes = new TreeMap<>();
    Stream.concat(names.keySet().stream(), palette.keySet().stream())
        .forEach(
            code ->
                classes.put(
                    code,
                    new Legend.Entry(
                        code,
                        names.getOrDefault(code, code),
                        palette.getOrDefault(code, ""),
                        null)));
    return classes.isEmpty()
        ? Optional.empty()
        : Optional.of(new Legend("of the file", classes, new TreeMap<>(), false));
  }
}
