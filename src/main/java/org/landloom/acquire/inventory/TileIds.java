package org.landloom.acquire.inventory;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.landloom.run.BadInputException;
import org.landloom.run.Settings;
import org.landloom.storage.Storage;

/** MGRS tile ids, as a user types them or keeps them in a CSV file. */
final class TileIds {
  private static final Pattern TILE = Pattern.compile("T?(0?[1-9]|[1-5]\\d|60)([C-X][A-Z]{2})");

  private static final String NEARLY = "T?\\d\\d[A-Z]{2,4}";

  private TileIds() {}

  static SortedSet<String> from(Settings settings, Storage storage) {
    SortedSet<String> tiles = new TreeSet<>();
    for (String text : settings.texts("products.tiles")) {
      if (text.matches("(?s).*[./].*")) {
        tiles.addAll(read(storage, storage.path(text)));
        continue;
      }
      for (String word : cells(text)) {
        tiles.add(
            tile(word)
                .orElseThrow(
                    () ->
                        settings.wrong(
                            "products.tiles",
                            "MGRS tiles such as 33UUU,33UVU, or a CSV file of them")));
      }
    }
    return tiles;
  }

  private static List<String> cells(String line) {
    return Stream.of(line.split("[,;|\"'\\s]+")).filter(cell -> !cell.isEmpty()).toList();
  }

  private static Optional<String> tile(String word) {
    Matcher tile = TILE.matcher(word.toUpperCase(Locale.ROOT));
    return tile.matches()
        ? Optional.of(StringUtils.leftPad(tile.group(1), 2, '0') + tile.group(2))
        : Optional.empty();
  }

  /**
   * Tiles may stand in any column. Lines above the first are titles, unless they look like a typo.
   */
  private static List<String> read(Storage storage, Path file) {
    List<String> tiles = new ArrayList<>();
    List<String> lines = storage.readText(file).lines().toList();
    for (int line = 0; line < lines.size(); line++) {
      List<String> cells = cells(lines.get(line));
      List<String> own = cells.stream().flatMap(cell -> tile(cell).stream()).toList();
      boolean data = !tiles.isEmpty() || cells.stream().anyMatch(cell -> cell.matches(NEARLY));
      if (own.isEmpty() && !cells.isEmpty() && data && !cells.get(0).startsWith("#")) {
        throw new BadInputException(
            "%s, line %s: '%s' holds no MGRS tile such as 33UUU. Correct or remove it."
                .formatted(
                    Storage.display(file), line + 1, StringUtils.abbreviate(lines.get(line), 60)));
      }
      // Among other columns, a cell like 10KM is no typo.
      List<String> others = cells.stream().filter(cell -> tile(cell).isEmpty()).toList();
      if (!own.isEmpty()
          && !others.isEmpty()
          && others.stream().allMatch(cell -> cell.toUpperCase(Locale.ROOT).matches(NEARLY))) {
        throw new BadInputException(
            "%s, line %s: '%s' is no MGRS tile such as 33UUU. Correct or remove it."
                .formatted(Storage.display(file), line + 1, others.get(0)));
      }
      tiles.addAll(own);
    }
    if (tiles.isEmpty()) {
      throw new BadInputException(
          Storage.display(file) + " holds no MGRS tile such as 33UUU. Check the path.");
    }
    return tiles;
  }
}
