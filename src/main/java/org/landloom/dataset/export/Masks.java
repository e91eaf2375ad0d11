package org.landloom.dataset.export;

import static java.util.Objects.requireNonNull;

import geotrellis.raster.Tile;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.landloom.dataset.archive.Archive;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;
import org.landloom.label.legend.ClassTable;
import org.landloom.label.legend.LabelLayer;
import org.landloom.run.BadInputException;
import org.landloom.run.LandloomException;
import org.landloom.run.Text;
import org.landloom.storage.Storage;

/**
 * How a layer's class maps become the masks that training code reads.
 *
 * @param classes with their values in the masks, in the order of the layer's own table
 * @param ignoreIndex the value of unlabelled pixels, which is no class's
 */
record Masks(LabelLayer layer, List<ClassTable.Row> classes, int ignoreIndex)
    implements Serializable {
  private static final int BYTE_INDEX = 255;
  private static final int UNKNOWN = Integer.MIN_VALUE;

  /** Returns the masks of the chosen layer, unless the archive has no labels. */
  static Optional<Masks> of(Archive archive, ExportSettings settings) {
    Optional<LabelLayer> layer = settings.layerOf(archive);
    if (layer.isEmpty() && (settings.renumber() != null || settings.ignoreIndex() != null)) {
      throw new BadInputException(
          Storage.display(archive.root())
              + " has no labels, which --renumber and --ignore-index need. Make it with --labels or"
              + " --corine.");
    }
    return layer.map(found -> of(found, settings.renumber() != null, settings.ignoreIndex()));
  }

  /** Without an index to ignore, it is 255 where all classes lie below that, and else 65535. */
  static Masks of(LabelLayer layer, boolean renumber, @Nullable Integer ignoreIndex) {
    List<ClassTable.Row> classes = new ArrayList<>();
    for (ClassTable.Row row : classesOf(layer)) {
      classes.add(
          new ClassTable.Row(
              renumber ? classes.size() : row.value(), row.code(), row.name(), row.colour()));
    }
    int free =
        classes.stream().allMatch(row -> row.value() < BYTE_INDEX)
            ? BYTE_INDEX
            : ClassTable.UNLABELLED;
    int index = ignoreIndex == null ? free : ignoreIndex;
    for (ClassTable.Row row : classes) {
      if (row.value() == index) {
        throw new BadInputException(
            "--ignore-index %s is the value of the class %s of the layer %s. Give one that no class has, such as %s or -1."
                .formatted(index, Text.printable(row.name()), layer.name(), free));
      }
    }
    return new Masks(layer, classes, index);
  }

  /** Returns the classes that a layer's maps can show. */
  static List<ClassTable.Row> classesOf(LabelLayer layer) {
    LabelLayer.ClassMap map = requireNonNull(layer.map());
    return map.classes().rows().stream().filter(row -> row.value() != map.uncovered()).toList();
  }

  LabelLayer.ClassMap map() {
    return requireNonNull(layer.map());
  }

  /** Returns the smallest type that holds all values. */
  SampleType type() {
    return Stream.of(SampleType.UINT8, SampleType.INT16, SampleType.UINT16)
        .filter(
            type ->
                type.holds(ignoreIndex)
                    && classes.stream().allMatch(row -> type.holds(row.value())))
        .findFirst()
        .orElse(SampleType.INT32);
  }

  /** Returns what turns a class map into its mask. */
  UnaryOperator<Tile> converter() {
    int[] values = new int[ClassTable.UNLABELLED + 1];
    Arrays.fill(values, UNKNOWN);
    List<ClassTable.Row> stored = classesOf(layer);
    for (int i = 0; i < stored.size(); i++) {
      values[stored.get(i).value()] = classes.get(i).value();
    }
    values[map().uncovered()] = ignoreIndex;
    SampleType type = type();
    return map -> {
      Tile mask = Tiles.blank(type, Tiles.width(map), Tiles.height(map));
      for (int i = 0, size = Tiles.size(map); i < size; i++) {
        int value = (int) Tiles.get(map, i);
        if (values[value] == UNKNOWN) {
          throw new LandloomException(
              "A map of %s has the value %s, which the archive's manifest has no class for. Make the archive anew."
                  .formatted(layer.name(), value));
        }
        Tiles.set(mask, i, values[value]);
      }
      return mask;
    };
  }
}
