package org.landloom.cli.demo;

import static java.util.Objects.requireNonNull;

import geotrellis.raster.Tile;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.landloom.format.jpeg2000.Jpeg2000Codec;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;
import org.landloom.scene.sensor.BandNames;
import org.landloom.scene.sensor.Sensor;
import org.landloom.scene.sensor.SensorBand;
import org.landloom.storage.PendingFile;
import org.landloom.storage.Storage;

/**
 * Writes a square product in ESA's SAFE layout, with JPEG 2000 images and only the metadata that
 * landloom reads.
 *
 * @param name a standard product name, which gives the level, the time and the baseline
 * @param metres the side, a multiple of 60
 * @param offset what the metadata says to add to stored values: -1000, or 0 for old baselines
 */
public record SyntheticProduct(String name, int epsg, int ulx, int uly, int metres, int offset) {
  private static final Map<Integer, Integer> CODEC_TILES = Map.of(10, 256, 20, 160, 60, 48);

  /** The source of a product's values. */
  public interface Values {
    /** Returns the stored value of a pixel of a band, at the band's native resolution. */
    int at(SensorBand band, int column, int row);
  }

  private boolean corrected() {
    return name.contains("MSIL2A");
  }

  /** Returns the bands that {@link #write} writes by default: those of a default run. */
  public List<SensorBand> bands() {
    return BandNames.of(Sensor.SENTINEL_2).stream()
        .filter(
            band ->
                corrected()
                    ? band.flags() != null || (band.isSpectral() && !band.name().equals("B10"))
                    : band.isSpectral())
        .toList();
  }

  /** Returns where a band's image lies within the product, without its ending. */
  public String image(SensorBand band) {
    return corrected()
        ? "GRANULE/SYNTHETIC/IMG_DATA/R%1$sm/SYNTHETIC_%2$s_%1$sm"
            .formatted(band.metres(), band.name())
        : "GRANULE/SYNTHETIC/IMG_DATA/SYNTHETIC_" + band.name();
  }

  /**
   * Writes the product into a folder and returns its path. TCI gets one value in three channels.
   */
  public Path write(Storage storage, Path folder, List<SensorBand> bands, Values values) {
    Path root = new Path(folder, name + ".SAFE");
    bands.parallelStream().forEach(band -> writeImage(storage, root, band, values));
    storage.writeText(new Path(root, "GRANULE/SYNTHETIC/MTD_TL.xml"), tileMetadata());
    storage.writeText(
        new Path(root, corrected() ? "MTD_MSIL2A.xml" : "MTD_MSIL1C.xml"), productMetadata(bands));
    return root;
  }

  private void writeImage(Storage storage, Path root, SensorBand band, Values values) {
    int size = metres / band.metres();
    Tile pixels =
        Tiles.blank(
            band.flags() != null || band.kind() == SensorBand.Kind.PICTURE
                ? SampleType.UINT8
                : SampleType.UINT16,
            size,
            size);
    for (int i = 0; i < Tiles.size(pixels); i++) {
      Tiles.set(pixels, i, values.at(band, i % size, i / size));
    }
    try (PendingFile file = storage.create(new Path(root, image(band) + ".jp2"))) {
      file.write(
          Jpeg2000Codec.encode(
              Collections.nCopies(band.kind() == SensorBand.Kind.PICTURE ? 3 : 1, pixels),
              requireNonNull(CODEC_TILES.get(band.metres()))));
      file.commit();
    }
  }

  private String productMetadata(List<SensorBand> bands) {
    String offsetElement = corrected() ? "BOA_ADD_OFFSET" : "RADIO_ADD_OFFSET";
    return """
    <?xml version="1.0" encoding="UTF-8"?>
    <!-- Synthetic: no satellite saw this. -->
    <User_Product>
      <PRODUCT_URI>%s.SAFE</PRODUCT_URI>
      <PRODUCT_START_TIME>%s</PRODUCT_START_TIME>
      <PROCESSING_LEVEL>%s</PROCESSING_LEVEL>
      <PROCESSING_BASELINE>%s</PROCESSING_BASELINE>
      <%5$s>10000</%5$s>
    %6$s%7$s</User_Product>
    """
        .formatted(
            name,
            name.replaceAll(".{11}(....)(..)(..)T(..)(..)(..).*", "$1-$2-$3T$4:$5:$6Z"),
            corrected() ? "Level-2A" : "Level-1C",
            name.replaceAll(".*_N(..)(..)_.*", "$1.$2"),
            corrected() ? "BOA_QUANTIFICATION_VALUE" : "QUANTIFICATION_VALUE",
            bands.stream()
                .map(band -> "  <IMAGE_FILE>" + image(band) + "</IMAGE_FILE>\n")
                .collect(Collectors.joining()),
            IntStream.range(0, offset == 0 ? 0 : 13)
                .mapToObj(
                    id ->
                        "  <%1$s band_id=\"%2$s\">%3$s</%1$s>\n"
                            .formatted(offsetElement, id, offset))
                .collect(Collectors.joining()));
  }

  private String tileMetadata() {
    String grid =
        """
          <Size resolution="%1$s"><NROWS>%2$s</NROWS><NCOLS>%2$s</NCOLS></Size>
          <Geoposition resolution="%1$s"><ULX>%3$s</ULX><ULY>%4$s</ULY></Geoposition>
        """;
    return IntStream.of(10, 20, 60)
        .mapToObj(resolution -> grid.formatted(resolution, metres / resolution, ulx, uly))
        .collect(
            Collectors.joining(
                "",
                "<Tile_ID><Tile_Geocoding>\n  <HORIZONTAL_CS_CODE>EPSG:"
                    + epsg
                    + "</HORIZONTAL_CS_CODE>\n",
                "</Tile_Geocoding></Tile_ID>\n"));
  }
}
