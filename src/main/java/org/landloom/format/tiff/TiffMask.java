package org.landloom.format.tiff;

import geotrellis.raster.Tile;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.storage.ByteSource;

/** GDAL's internal mask: a further image in the file, which is 0 where pixels are missing. */
record TiffMask(TiffSegments segments) {

  /** Looks for the first image's mask among so many of the next. */
  static @Nullable TiffMask find(ByteSource source, TiffTags first, int images) throws IOException {
    TiffTags image = first;
    for (int count = 0; count < images; count++) {
      image = image.next();
      if (image == null) {
        return null;
      } else if (image.number(Tag.NEW_SUBFILE_TYPE, 0) == Tag.SUBFILE_MASK
          && image.number(Tag.IMAGE_WIDTH, 0) == first.number(Tag.IMAGE_WIDTH, 0)
          && image.number(Tag.IMAGE_LENGTH, 0) == first.number(Tag.IMAGE_LENGTH, 0)) {
        return new TiffMask(new TiffSegments(source, image));
      }
    }
    return null;
  }

  /** Sets the masked pixels of a window's channels to {@code noData}. */
  List<Tile> apply(List<Tile> channels, Window window, double noData) throws IOException {
    for (Window place : segments.places(window)) {
      Tile mask = segments.read(place, List.of(0), 0).get(0);
      Window shared = place.intersection(window);
      for (int row = shared.row(); row < shared.bottom(); row++) {
        for (int column = shared.column(); column < shared.right(); column++) {
          if (Tiles.get(mask, (row - place.row()) * place.width() + column - place.column()) == 0) {
            int pixel = (row - window.row()) * window.width() + column - window.column();
            channels.forEach(channel -> Tiles.set(channel, pixel, noData));
          }
        }
      }
    }
    return channels;
  }
}
