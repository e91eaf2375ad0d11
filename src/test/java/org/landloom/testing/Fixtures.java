package org.landloom.testing;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.apache.commons.codec.digest.DigestUtils;
import org.landloom.cli.demo.SyntheticProduct;
import org.landloom.scene.sensor.SensorBand;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;
import org.wololo.jts2geojson.GeoJSONWriter;

/** Generated products and polygons, simple enough for their answers to be worked out by hand. */
public final class Fixtures {
  public static final int EPSG = 32633;
  public static final int ULX = 400_020;
  public static final int ULY = 5_800_020;

  private Fixtures() {}

  /** Returns an L2A product of 3 x 3 patches and a remainder, sensed on a day of June 2024. */
  public static SyntheticProduct product(int day) {
    return product("L2A", day, EPSG, ULX, ULY, 3780);
  }

  public static SyntheticProduct product(
      String level, int day, int epsg, int ulx, int uly, int metres) {
    String name =
        String.format(
            Locale.ROOT,
            "S2B_MSI%1$s_202406%2$02dT101500_N0510_R022_T%3$02dUUU_202406%2$02dT130000",
            level,
            day,
            epsg % 100);
    return new SyntheticProduct(name, epsg, ulx, uly, metres, -1000);
  }

  /** A value that tells band, column and row apart. SCL is all vegetation. */
  public static int value(SensorBand band, int column, int row) {
    return switch (band.name()) {
      case "SCL" -> 4;
      case "TCI" -> 1 + (column + row) % 255;
      default -> 1 + (Bands.ALL.indexOf(band) * 4001 + column * 7 + row * 131) % 65_000;
    };
  }

  public static Path write(SyntheticProduct product, Path folder) {
    return write(product, folder, product.bands(), Fixtures::value);
  }

  public static Path write(
      SyntheticProduct product,
      Path folder,
      List<SensorBand> bands,
      SyntheticProduct.Values values) {
    return Path.of(
        product
            .write(TestSpark.STORAGE, TestSpark.hadoop(folder), bands, values)
            .toUri()
            .getPath());
  }

  /** Gives a product a manifest.safe with the checksum of one file, and returns that file. */
  public static Path listInManifest(Path product, String name) {
    byte[] bytes = Texts.bytes(product.resolve(name));
    Texts.write(
        product.resolve("manifest.safe"),
        "<m><byteStream size='%s'><fileLocation href='./%s'/><checksum checksumName='MD5'>%s</checksum></byteStream></m>"
            .formatted(bytes.length, name, DigestUtils.md5Hex(bytes)));
    return product.resolve(name);
  }

  public static Geometry wkt(String text) {
    try {
      return new WKTReader().read(text);
    } catch (ParseException e) {
      throw new IllegalArgumentException(e);
    }
  }

  /** Returns a GeoJSON feature: a rectangle in metres east and south of the products' corner. */
  public static String box(
      String properties, double west, double north, double east, double south) {
    return feature(
        properties,
        new GeometryFactory()
            .toGeometry(new Envelope(ULX + west, ULX + east, ULY - south, ULY - north)));
  }

  /** Returns a GeoJSON feature; the properties are written with single quotes. */
  public static String feature(String properties, Geometry geometry) {
    return "{\"type\":\"Feature\",\"properties\":{%s},\"geometry\":%s}"
        .formatted(properties.replace('\'', '"'), new GeoJSONWriter().write(geometry));
  }

  /** Writes a feature collection; with {@code epsg} 0 it declares no CRS. */
  public static Path geoJson(Path file, int epsg, String... features) {
    String crs =
        "\"crs\":{\"type\":\"name\",\"properties\":{\"name\":\"urn:ogc:def:crs:EPSG::"
            + epsg
            + "\"}},";
    return Texts.write(
        file,
        "{\"type\":\"FeatureCollection\","
            + (epsg == 0 ? "" : crs)
            + "\"features\":["
            + String.join(",", features)
            + "]}");
  }

  /**
   * Writes land cover: 211 in the first 1500 m from the west, then 311 up to 2700 m; none below
   * 2400 m.
   */
  public static Path landCover(Path folder) {
    return geoJson(
        folder.resolve("clc.geojson"),
        EPSG,
        box("'Code_18':'211','OBJECTID':7", -100, -100, 1500, 2400),
        box("'Code_18':311,'OBJECTID':9", 1500, -100, 2700, 2400));
  }
}
