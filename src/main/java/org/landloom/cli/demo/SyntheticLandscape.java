package org.landloom.cli.demo;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import geotrellis.raster.Tile;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.landloom.grid.Crs;
import org.landloom.grid.Grid;
import org.landloom.grid.Tiles;
import org.landloom.label.geometry.Cover;
import org.landloom.label.geometry.Piece;
import org.landloom.label.geometry.PieceCutter;
import org.landloom.label.geometry.Region;
import org.landloom.scene.sensor.SensorBand;
import org.landloom.storage.Json;
import org.locationtech.jts.densify.Densifier;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateFilter;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;

/**
 * Made-up land cover and crop fields, and what a satellite would see of them, with a cloud and a
 * gap.
 */
final class SyntheticLandscape implements SyntheticProduct.Values {
  private static final int PARCELS_ACROSS = 8;
  private static final int FIELD_PIXELS = 22;

  /** From the darkest fields to the brightest. */
  private static final List<String> CROPS = List.of("maize", "potatoes", "wheat", "rapeseed");

  /**
   * A CORINE class with its scene class and its reflectance x 10,000 in five parts of the spectrum.
   */
  private record Surface(int code, int sceneClass, List<Integer> spectrum, int texture) {}

  private static final List<Surface> SURFACES =
      List.of(
          new Surface(112, 5, List.of(1050, 1150, 1300, 2100, 2200), 45),
          new Surface(121, 5, List.of(1500, 1580, 1650, 2000, 2500), 55),
          new Surface(211, 5, List.of(700, 1050, 1250, 2900, 2900), 40),
          new Surface(231, 4, List.of(400, 850, 520, 4200, 2100), 18),
          new Surface(242, 4, List.of(520, 900, 760, 3400, 2400), 40),
          new Surface(311, 4, List.of(260, 560, 290, 3900, 1600), 25),
          new Surface(312, 4, List.of(220, 370, 230, 2000, 900), 25),
          new Surface(512, 6, List.of(480, 470, 260, 150, 80), 4));

  private final SyntheticProduct product;
  private final List<Geometry> parcels = new ArrayList<>();
  private final Tile surfaces;

  SyntheticLandscape(SyntheticProduct product) {
    this.product = product;
    Random random = new Random(7);
    // A lattice with shaken corners, which reaches a little beyond the product on every side.
    double step = product.metres() / (PARCELS_ACROSS - 1.0);
    Coordinate[][] corners = new Coordinate[PARCELS_ACROSS + 1][PARCELS_ACROSS + 1];
    for (int row = 0; row <= PARCELS_ACROSS; row++) {
      for (int column = 0; column <= PARCELS_ACROSS; column++) {
        corners[row][column] =
            new Coordinate(
                product.ulx() + step * (column - 0.5 + random.nextDouble(-0.3, 0.3)),
                product.uly() - step * (row - 0.5 + random.nextDouble(-0.3, 0.3)));
      }
    }
    for (int i = 0; i < PARCELS_ACROSS * PARCELS_ACROSS; i++) {
      Coordinate[] above = corners[i / PARCELS_ACROSS];
      Coordinate[] below = corners[i / PARCELS_ACROSS + 1];
      int left = i % PARCELS_ACROSS;
      Coordinate[] ring = {above[left], below[left], below[left + 1], above[left + 1], above[left]};
      Geometry parcel = Densifier.densify(new GeometryFactory().createPolygon(ring), 60).copy();
      parcel.apply((CoordinateFilter) SyntheticLandscape::bend);
      parcel.geometryChanged();
      parcels.add(parcel);
    }
    this.surfaces = draw();
  }

  private static void bend(Coordinate point) {
    point.setX(point.x + 90 * Math.sin(point.y / 260) + 25 * Math.sin(point.y / 90));
    point.setY(point.y + 90 * Math.sin(point.x / 310) + 25 * Math.sin(point.x / 100));
  }

  private Envelope bounds() {
    return new Envelope(
        product.ulx(),
        product.ulx() + product.metres(),
        product.uly() - product.metres(),
        product.uly());
  }

  private static int surfaceOf(int parcel) {
    return (parcel * parcel / 3 + parcel / 5) % SURFACES.size();
  }

  /** Returns the index of the surface under each 10 m pixel. */
  private Tile draw() {
    Crs crs = Crs.epsg(product.epsg());
    PieceCutter cutter =
        new PieceCutter(
            crs,
            Region.under(crs, bounds()).stream()
                .collect(Collectors.toMap(region -> region, Region::bounds)));
    List<Piece> pieces = new ArrayList<>();
    for (int parcel = 0; parcel < parcels.size(); parcel++) {
      Piece.Origin origin =
          new Piece.Origin(0, parcel, parcel, Integer.toString(surfaceOf(parcel)));
      cutter.cut(origin, (Polygon) parcels.get(parcel), (region, piece) -> pieces.add(piece));
    }
    return new Cover(pieces)
        .map(0, Grid.over(bounds(), product.metres() / 10), Integer::parseInt, 0);
  }

  @Override
  public int at(SensorBand band, int column, int row) {
    int x = column * band.metres() / 10;
    int y = row * band.metres() / 10;
    int side = Tiles.width(surfaces);
    if (x + 2 * y > 2.72 * side) {
      return 0;
    }
    Surface surface = SURFACES.get((int) Tiles.get(surfaces, y * side + x));
    double dx = (x - 0.72 * side + 12 * Math.sin(y / 17.0)) / (0.13 * side);
    double dy = (y - 0.22 * side) / (0.08 * side);
    double cloud = Math.max(0, Math.min(1, 1.3 - dx * dx - dy * dy));
    if (band.flags() != null) {
      return cloud > 0.6 ? 9 : cloud > 0.15 ? 8 : surface.sceneClass();
    }
    int part =
        switch (band.name()) {
          case "B01", "B02" -> 0;
          case "B03" -> 1;
          case "B04", "B05" -> 2;
          case "B11", "B12" -> 4;
          default -> 3;
        };
    // Farmland varies by field, towns by block, and the rest by clump.
    int grain = surface.code() / 100 == 2 ? FIELD_PIXELS : 3;
    int brightness = brightness((x + y / 3) / grain, y / grain);
    double ground =
        surface.spectrum().get(part) * (1 + surface.texture() * (brightness - 128) / 25_600.0);
    return (int) (ground + cloud * (5000 - ground)) - product.offset();
  }

  /** Returns a number below 256 for a cell of the ground's texture. */
  private static int brightness(int column, int row) {
    return ((column * 7919 + row * 104_729) * 0x9E3779B1) >>> 24;
  }

  /** Returns the fields that lie on cultivated land, each with its crop, in GeoJSON. */
  String fields() {
    ObjectNode collection = collection();
    int rows = Tiles.width(surfaces) / FIELD_PIXELS;
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < rows + rows / 3; column++) {
        Coordinate[] ring = field(column, row);
        if (Stream.of(ring).allMatch(this::isCultivated)) {
          feature(collection, new GeometryFactory().createPolygon(ring))
              .put("class", CROPS.get(brightness(column, row) * CROPS.size() / 256));
        }
      }
    }
    return collection.toString();
  }

  /** Returns the outline of a cell of the farmland's slanted texture, less a margin. */
  private Coordinate[] field(int column, int row) {
    return IntStream.of(0, 1, 2, 3, 0)
        .mapToObj(
            corner -> {
              double y = FIELD_PIXELS * (row + (corner == 1 || corner == 2 ? 0.97 : 0.03));
              double x = FIELD_PIXELS * (column + (corner >= 2 ? 0.97 : 0.03)) - y / 3;
              return new Coordinate(product.ulx() + 10 * x, product.uly() - 10 * y);
            })
        .toArray(Coordinate[]::new);
  }

  private boolean isCultivated(Coordinate point) {
    int side = Tiles.width(surfaces);
    int x = (int) Math.floor((point.x - product.ulx()) / 10);
    int y = (int) ((product.uly() - point.y) / 10);
    int code =
        x < 0 || x >= side ? 0 : SURFACES.get((int) Tiles.get(surfaces, y * side + x)).code();
    return code == 211 || code == 242;
  }

  /** Returns the parcels as CORINE polygons in GeoJSON. */
  String landCover() {
    ObjectNode collection = collection();
    for (int parcel = 0; parcel < parcels.size(); parcel++) {
      feature(collection, parcels.get(parcel))
          .put("OBJECTID", parcel + 1)
          .put("Code_18", Integer.toString(SURFACES.get(surfaceOf(parcel)).code()));
    }
    return collection.toString();
  }

  /** Returns the regions of the country XX, which is no real one, in GeoJSON. */
  String regions() {
    ObjectNode collection = collection();
    Envelope all = bounds();
    all.expandBy(600);
    double border = all.centre().x + 300;
    GeometryFactory factory = new GeometryFactory();
    feature(collection, factory.toGeometry(all)).put("NUTS_ID", "XX");
    feature(
            collection,
            factory.toGeometry(new Envelope(all.getMinX(), border, all.getMinY(), all.getMaxY())))
        .put("NUTS_ID", "XX1");
    feature(
            collection,
            factory.toGeometry(new Envelope(border, all.getMaxX(), all.getMinY(), all.getMaxY())))
        .put("NUTS_ID", "XX2");
    return collection.toString();
  }

  private ObjectNode collection() {
    ObjectNode collection =
        Json.MAPPER.createObjectNode().put("type", "FeatureCollection").put("name", "synthetic");
    collection
        .putObject("crs")
        .put("type", "name")
        .putObject("properties")
        .put("name", "urn:ogc:def:crs:EPSG::" + product.epsg());
    return collection;
  }

  /** Adds a polygon without holes, and returns its properties. */
  private static ObjectNode feature(ObjectNode collection, Geometry polygon) {
    ObjectNode feature = collection.withArray("features").addObject().put("type", "Feature");
    ArrayNode ring =
        feature.putObject("geometry").put("type", "Polygon").putArray("coordinates").addArray();
    for (Coordinate point : polygon.getCoordinates()) {
      ring.addArray().add(Math.rint(point.x * 100) / 100).add(Math.rint(point.y * 100) / 100);
    }
    return feature.putObject("properties");
  }
}
