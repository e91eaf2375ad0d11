package org.landloom.label.reference;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.landloom.format.image.ImageFile;
import org.landloom.format.polygons.ClassRaster;
import org.landloom.format.polygons.PolygonFile;
import org.landloom.label.legend.ClassTable;
import org.landloom.label.legend.Legend;
import org.landloom.label.legend.LegendEvidence;
import org.landloom.label.raster.ClassTile;
import org.landloom.label.raster.ClassTiles;
import org.landloom.label.raster.CodeSurvey;
import org.landloom.run.BadInputException;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;

/**
 * Tells CORINE's raster from other rasters of classes. It numbers its classes from 1 to 44, which
 * most other maps' codes would pass for.
 */
final class CorineRaster {
  /** CORINE's pixels have 100 m, or once 250 m. */
  private static final double LEAST_METRES = 60;

  private CorineRaster() {}

  /** Throws {@link BadInputException} if a raster is some other map. */
  static void check(Storage storage, PolygonFile file) {
    Path path = file.source().files(storage).get(0);
    ClassTile tile = ClassTile.open(storage, path, null, null);
    Set<String> codes = CodeSurvey.sample(storage, new ClassTiles(List.of(tile))).codes();
    Optional<LegendEvidence.Match> other;
    try (ImageFile image = ImageFile.open(storage, new FileLocation(path, null))) {
      other =
          LegendEvidence.ofRaster(path.getName(), image.metadata(), 0)
              .filter(match -> !match.legend().equals(Legend.CORINE));
    }
    List<String> strangers =
        codes.stream()
            .filter(
                code ->
                    code.length() > 9
                        || !Legend.CORINE.knows(ClassRaster.corineCode(Integer.parseInt(code))))
            .sorted(ClassTable.CODE_ORDER)
            .toList();
    boolean named =
        Storage.display(file.path())
            .concat("/" + path.getName())
            .matches("(?is).*(clc|corine)[^/]*(/[^/]*){0,2}");
    boolean coarse = tile.frame().pixelOnGround().height() >= LEAST_METRES;
    Optional<String> alike =
        Stream.of("worldcover", "nlcd", "dynamic-world", "impact-observatory", "clc-plus")
            .filter(name -> !coarse || (name.equals("worldcover") && codes.size() > 2))
            .filter(
                name ->
                    !codes.isEmpty()
                        && codes.stream().allMatch(Legend.named(name).orElseThrow()::knows))
            .findFirst();
    String reason;
    if (other.isPresent()) {
      reason =
          "by %s it has the legend %s".formatted(other.get().reason(), other.get().legend().name());
    } else if (LegendEvidence.isRenumbered(path.getName())
        || (codes.size() > 3 && codes.stream().allMatch(code -> code.matches("[1-5]")))) {
      reason = "it seems to have classes of its own, such as CORINE's five main ones";
    } else if (!named && !strangers.isEmpty()) {
      reason = "it holds the code " + strangers.get(0);
    } else if (!named && alike.isPresent()) {
      reason = "nothing says that it is, and its codes are also those of " + alike.get();
    } else {
      return;
    }
    throw new BadInputException(
        "%s is not CORINE's raster: %s. Give it to --labels. If it is CORINE all the same, add --corine-field CLC_CODE."
            .formatted(Storage.display(path), reason));
  }
}
