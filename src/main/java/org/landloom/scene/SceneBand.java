package org.landloom.scene;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import org.landloom.format.RasterFile;
import org.landloom.grid.Grid;
import org.landloom.run.BadInputException;
import org.landloom.run.Text;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;

/**
 * Where one band of a scene is stored, and what its values mean.
 *
 * @param channels the file's channels that make up the band: one, or three for true colour
 * @param grid the file's pixels, which need not have the band's native size
 * @param noData the value of missing pixels, or NaN if none is declared
 */
public record SceneBand(
    Band band, FileLocation file, List<Integer> channels, Grid grid, Scaling scaling, double noData)
    implements Serializable {

  /** Opens the file, and throws unless it has the size that the metadata gave. */
  public RasterFile open(Storage storage) {
    RasterFile opened = ImageFiles.open(storage, file);
    RasterFile.Layout layout = opened.layout();
    if (layout.columns() != grid.columns()
        || layout.rows() != grid.rows()
        || layout.channels() <= Collections.max(channels)) {
      opened.close();
      throw new BadInputException(
          "%s has %s x %s pixels in %s, but the metadata says %s x %s. Fetch the product again."
              .formatted(
                  file.fileName(),
                  layout.columns(),
                  layout.rows(),
                  Text.count(layout.channels(), "channel"),
                  grid.columns(),
                  grid.rows()));
    }
    return opened;
  }
}
