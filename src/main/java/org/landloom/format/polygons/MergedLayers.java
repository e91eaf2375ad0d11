package org.landloom.format.polygons;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.Outline;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Envelope;

/**
 * Layers that are parts of one map, read as one: CORINE's Europe and its overseas departments,
 * adjacent sheets, or the levels of NUTS. Those in another CRS are converted vertex by vertex.
 *
 * @param layers the largest first
 * @param frames the box and CRS of each
 * @param crs the largest's if that can hold them all, else WGS 84
 */
record MergedLayers(List<PolygonSource> layers, List<Frame> frames, Crs crs)
    implements PolygonSource {
  /**
   * Joins layers, unless a box shares more than {@code overlap} of its area with another, and they
   * are not levels: those could be editions of one map.
   */
  static Optional<PolygonSource> of(Storage storage, List<PolygonSource> layers, double overlap) {
    if (layers.isEmpty()
        || layers.stream()
            .anyMatch(layer -> layer.crs() == null || layer.bounds(storage).isNull())) {
      return Optional.empty();
    }
    MergedLayers merged = whole(storage, layers);
    List<Envelope> boxes = merged.frames.stream().map(frame -> frame.boundsIn(merged.crs)).toList();
    List<String> names = layers.stream().map(PolygonSource::layer).distinct().toList();
    boolean levels =
        names.size() == layers.size()
            && names.stream().allMatch(name -> name.matches(".*_LEVL_\\d"))
            && names.stream().map(StringUtils::chop).distinct().count() == 1;
    for (int i = 0; i < boxes.size(); i++) {
      Envelope box = boxes.get(i);
      if (box.isNull()
          || (!levels
              && boxes.subList(0, i).stream()
                  .anyMatch(
                      other -> other.intersection(box).getArea() > overlap * box.getArea()))) {
        return Optional.empty();
      }
    }
    return Optional.of(merged);
  }

  /** Joins layers that have a CRS, whether or not they overlap. */
  static MergedLayers whole(Storage storage, List<PolygonSource> layers) {
    IdentityHashMap<PolygonSource, Frame> known = new IdentityHashMap<>();
    layers.forEach(layer -> known.put(layer, frame(storage, layer)));
    Function<PolygonSource, Frame> frameOf = layer -> requireNonNull(known.get(layer));
    List<PolygonSource> sorted =
        layers.stream()
            .sorted(
                Comparator.comparing(
                    frameOf,
                    Comparator.comparingDouble(
                        frame ->
                            -frame.grid().bounds().getArea()
                                * Math.pow(frame.crs().metresPerUnit(), 2))))
            .toList();
    List<Frame> frames = sorted.stream().map(frameOf).toList();
    Crs largest = frames.get(0).crs();
    return new MergedLayers(
        sorted,
        frames,
        frames.stream().allMatch(frame -> fits(frame, largest)) ? largest : Crs.WGS84);
  }

  private static Frame frame(Storage storage, PolygonSource layer) {
    Crs crs = requireNonNull(layer.crs()).simplified();
    Envelope box = layer.bounds(storage).copy();
    if (box.getArea() == 0) {
      // One point, or no feature at all, still needs a grid.
      box = box.isNull() ? new Envelope(0, 0, 0, 0) : box;
      box.expandBy(1 / crs.metresPerUnit());
    }
    return new Frame(Grid.over(box, 1), crs);
  }

  /**
   * Tells whether points come back from another CRS to a centimetre, as they do not far outside a
   * UTM zone.
   */
  private static boolean fits(Frame frame, Crs other) {
    double[] points = Outline.around(frame.grid().bounds(), 2);
    double[] back = other.convert(frame.crs().convert(points, other), frame.crs());
    return IntStream.range(0, points.length)
        .allMatch(i -> Math.abs(back[i] - points[i]) * frame.crs().metresPerUnit() < 0.01);
  }

  @Override
  public String layer() {
    return layers.stream().map(PolygonSource::layer).distinct().collect(Collectors.joining(" + "));
  }

  @Override
  public List<String> fields() {
    return layers.get(0).fields().stream()
        .filter(name -> layers.stream().allMatch(layer -> spelling(layer, name).isPresent()))
        .toList();
  }

  private static Optional<String> spelling(PolygonSource layer, String field) {
    return layer.fields().stream().filter(field::equalsIgnoreCase).findFirst();
  }

  @Override
  public List<Path> files(Storage storage) {
    return layers.stream().flatMap(layer -> layer.files(storage).stream()).distinct().toList();
  }

  @Override
  public Set<List<@Nullable String>> distinct(Storage storage, List<String> names, int most) {
    Set<List<@Nullable String>> found = new LinkedHashSet<>();
    layers.forEach(layer -> found.addAll(layer.distinct(storage, spellings(layer, names), most)));
    return found;
  }

  private static List<String> spellings(PolygonSource layer, List<String> names) {
    return names.stream().map(name -> spelling(layer, name).orElseThrow()).toList();
  }

  @Override
  public List<Split> splits(Storage storage, BoxFilter filter) {
    List<Split> splits = new ArrayList<>();
    Crs target = crs;
    for (int place = 0; place < layers.size(); place++) {
      PolygonSource layer = layers.get(place);
      Frame frame = frames.get(place);
      long first = place * Feature.NUMBERS_PER_PART;

      Envelope box = frame.boundsIn(target);
      box.expandBy(box.getWidth() / 100, box.getHeight() / 100);
      BoxFilter own =
          frame.crs().equals(target)
              ? filter
              : filter
                  .boxes()
                  .map(
                      boxes ->
                          BoxFilter.of(
                              boxes.stream()
                                  .filter(box::intersects)
                                  .map(
                                      wanted ->
                                          new Frame(Grid.over(wanted, 1), target)
                                              .boundsIn(frame.crs()))
                                  .toList()))
                  .orElse(filter);
      if (frame.crs().equals(target) || filter.wants(box)) {
        layer
            .splits(storage, frame.crs().isGeographic() ? own.inDegrees() : own)
            .forEach(
                split ->
                    splits.add(
                        (taskStorage, names) ->
                            converted(
                                split.read(taskStorage, spellings(layer, names)),
                                frame.crs(),
                                target,
                                first)));
      }
    }
    return splits;
  }

  private static FeatureReader converted(FeatureReader reader, Crs from, Crs to, long first) {
    return new FeatureReader() {
      @Override
      public @Nullable Feature next() {
        Feature feature = reader.next();
        return feature == null
            ? null
            : new Feature(
                first + feature.number(),
                feature.values(),
                feature.geometry() == null || from.equals(to)
                    ? feature.geometry()
                    : Outline.convert(
                        from.isGeographic()
                            ? Outline.shortWayRound(feature.geometry())
                            : feature.geometry(),
                        from,
                        to));
      }

      @Override
      public void close() {
        reader.close();
      }
    };
  }
}
