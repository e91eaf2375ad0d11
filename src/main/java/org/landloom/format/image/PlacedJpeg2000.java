package org.landloom.format.image;

import geotrellis.raster.Tile;
import java.util.List;
import java.util.Optional;
import org.landloom.format.GeoImage;
import org.landloom.format.ImageMetadata;
import org.landloom.format.RasterFile;
import org.landloom.format.jpeg2000.Jpeg2000File;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.GeoTransform;
import org.landloom.grid.Window;

/** A JPEG 2000 file outside a product, which has only its own boxes to say where it lies. */
record PlacedJpeg2000(String name, Jpeg2000File file) implements GeoImage {
  @Override
  public Optional<GeoTransform> transform() {
    return file.frame().map(frame -> GeoTransform.of(frame.grid()));
  }

  @Override
  public Optional<Crs> declaredCrs() {
    return file.frame().map(Frame::crs);
  }

  @Override
  public ImageMetadata metadata() {
    return new ImageMetadata(name);
  }

  @Override
  public Layout layout() {
    return file.layout();
  }

  @Override
  public List<Tile> read(Window window) {
    return file.read(window);
  }

  @Override
  public RasterFile reduced(int columns) {
    return file.reduced(columns);
  }

  @Override
  public void close() {
    file.close();
  }
}
