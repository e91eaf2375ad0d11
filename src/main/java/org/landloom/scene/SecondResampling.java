package org.landloom.scene;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.landloom.format.image.ImageFile;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.run.Advice;
import org.landloom.run.Text;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Envelope;

/** Tells of a rotated image that is resampled twice: to north-up, and then to another grid. */
public final class SecondResampling {
  private static final double SLACK = 1e-6;

  private SecondResampling() {}

  /** Returns a note with the command that does it in one step, if this befalls a band. */
  public static Optional<String> note(Storage storage, Band band, Frame target) {
    if (!band.source().rotated() || sharePixels(band.frame(), target)) {
      return Optional.empty();
    }
    String file = Storage.display(band.source().file().path());
    return target
        .under(band.frame())
        .map(
            window ->
                "%s is rotated, and so is resampled twice, which can take a value from 0.71 pixels further off. To avoid that, give the result of: %s"
                    .formatted(
                        file, Advice.toGeoTiff(file, warp(storage, band, target.part(window)))));
  }

  private static boolean sharePixels(Frame one, Frame other) {
    Grid grid = one.grid();
    double column = grid.column(other.grid().ulx());
    double row = grid.row(other.grid().uly());
    return one.crs().equals(other.crs())
        && DoubleStream.of(
                other.grid().cellWidth() / grid.cellWidth() - 1,
                other.grid().cellHeight() / grid.cellHeight() - 1,
                column - Math.rint(column),
                row - Math.rint(row))
            .allMatch(error -> Math.abs(error) < SLACK);
  }

  private static String[] warp(Storage storage, Band band, Frame target) {
    Grid grid = target.grid();
    Envelope box = grid.bounds();
    List<String> words = new ArrayList<>(List.of("gdalwarp", "-r", "near", "-et", "0"));
    words.addAll(List.of("-t_srs", target.crs().definition(), "-tr"));
    words.addAll(List.of(Text.number(grid.cellWidth()), Text.number(grid.cellHeight()), "-te"));
    DoubleStream.of(box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY())
        .forEach(edge -> words.add(Text.number(edge)));
    try (ImageFile image = ImageFile.open(storage, band.source().file())) {
      // Otherwise the corners around the image would be valid zeros.
      if (Double.isNaN(image.metadata().noData(band.channel()))) {
        words.add("-dstalpha");
      }
    }
    return words.toArray(String[]::new);
  }
}
