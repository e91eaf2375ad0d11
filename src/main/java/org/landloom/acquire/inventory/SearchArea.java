package org.landloom.acquire.inventory;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.landloom.format.polygons.PolygonChoice;
import org.landloom.format.polygons.PolygonFile;
import org.landloom.grid.Crs;
import org.landloom.grid.Outline;
import org.landloom.run.BadInputException;
import org.landloom.run.Settings;
import org.landloom.storage.Storage;
import org.locationtech.jts.densify.Densifier;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.PrecisionModel;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;
import org.locationtech.jts.index.strtree.STRtree;

/** The polygons, lines or points that a product must touch, in WGS 84. */
public final class SearchArea {
  /** Parts nearer to each other than about a tile are asked for together. */
  private static final double NEAR_DEGREES = 1;

  private static final double WIDEST_DEGREES = 60;

  private final List<Geometry> parts;
  private final STRtree index = new STRtree();

  /** What a product must touch as well. */
  private final @Nullable SearchArea also;

  /** Creates an area of some geometries in longitude and latitude. */
  public SearchArea(List<Geometry> geometries) {
    this(geometries, null);
  }

  private SearchArea(List<Geometry> geometries, @Nullable SearchArea also) {
    this.also = also;
    this.parts =
        geometries.stream()
            .map(Outline::cutAtAntimeridian)
            .flatMap(
                whole -> IntStream.range(0, whole.getNumGeometries()).mapToObj(whole::getGeometryN))
            .filter(part -> !part.isEmpty())
            .toList();
    parts.forEach(
        part -> index.insert(part.getEnvelopeInternal(), PreparedGeometryFactory.prepare(part)));
    index.build();
  }

  /** Reads the point and the area's file. Where both are given, hubs are asked for the point. */
  static Optional<SearchArea> from(Settings settings, Storage storage) {
    Optional<SearchArea> area =
        PolygonChoice.from(settings, "area").map(choice -> read(storage, choice));
    return settings.words("products.point").isEmpty()
        ? area
        : Optional.of(
            new SearchArea(
                List.of(new GeometryFactory().createPoint(settings.place("products.point"))),
                area.orElse(null)));
  }

  private static SearchArea read(Storage storage, PolygonChoice choice) {
    PolygonFile file =
        PolygonFile.open(
            storage, choice, new PolygonFile.FieldRule("area", List.of(), PolygonFile.Need.SHAPES));
    SearchArea area =
        new SearchArea(
            file.geometries(storage).stream()
                .map(geometry -> Outline.convert(geometry, file.crs(), Crs.WGS84))
                .toList());
    if (area.parts.isEmpty()) {
      throw new BadInputException(
          Storage.display(file.path())
              + " holds no polygon or point. Check that it is the right file.");
    }
    return area;
  }

  /** Tells whether it has any polygon, and not just points and lines. */
  public boolean hasPolygons() {
    return parts.stream().anyMatch(part -> part.getDimension() == 2)
        || (also != null && also.hasPolygons());
  }

  /** Tells whether a footprint shares any point with it. */
  public boolean touches(Geometry footprint) {
    List<?> near = index.query(footprint.getEnvelopeInternal());
    return near.stream().anyMatch(part -> ((PreparedGeometry) part).intersects(footprint))
        && (also == null || also.touches(footprint));
  }

  /**
   * Returns a few simple shapes that cover it, since hubs refuse long or invalid ones. Hubs join
   * corners by great circles, so boxes are narrow, have corners along their sides, and a margin.
   */
  public List<Geometry> queryShapes() {
    List<Envelope> boxes = new ArrayList<>();
    for (Geometry part : parts) {
      Envelope box = part.getEnvelopeInternal();
      for (int i = boxes.size() - 1; i >= 0; i--) {
        if (boxes.get(i).distance(box) < NEAR_DEGREES) {
          box.expandToInclude(boxes.remove(i));
          i = boxes.size();
        }
      }
      boxes.add(box);
    }
    List<Geometry> shapes = new ArrayList<>();
    GeometryFactory factory = new GeometryFactory(new PrecisionModel(1e6));
    for (Envelope box : boxes) {
      if (box.getDiameter() == 0) {
        shapes.add(factory.toGeometry(box));
        continue;
      }
      box.expandBy(0.01);
      Envelope all = box.intersection(new Envelope(-180, 180, -90, 90));
      for (double west = all.getMinX(); west < all.getMaxX(); west += WIDEST_DEGREES) {
        Envelope slice =
            new Envelope(
                west, Math.min(all.getMaxX(), west + WIDEST_DEGREES), all.getMinY(), all.getMaxY());
        shapes.add(Densifier.densify(factory.toGeometry(slice), 2).norm().reverse());
      }
    }
    return shapes;
  }
}
