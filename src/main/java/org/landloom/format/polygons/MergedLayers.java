package org.landloom.format.polygons;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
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
 * @param crs the largest's if that can hold them all, else WGS 84
 */
record MergedLayers(List<PolygonSource> layers, Crs crs) implements PolygonSource {
  /** Joins layers, unless two overlap that are not levels: those could be editions of one map. */
  static Optional<PolygonSource> of(Storage storage, List<PolygonSource> layers) {
    if (layers.isEmpty()
        || layers.stream()
            .anyMatch(layer -> layer.crs() == null || layer.bounds(storage).isNull())) {
      return Optional.empty();
    }
    List<PolygonSource> sorted =
        layers.stream()
            .sorted(
                Comparator.comparingDouble(
                    layer ->
                        -layer.bounds(storage).getArea()
                            * Math.pow(requireNonNull(layer.crs()).metresPerUnit(), 2)))
            .toList();
    List<Frame> frames = sorted.stream().map(layer -> frame(storage, layer)).toList();
    Crs crs =
        frames.stream().allMatch(frame -> fits(frame, frames.get(0).crs()))
            ? frames.get(0).crs()
            : Crs.WGS84;
    List<Envelope> boxes = frames.stream().map(frame -> frame.boundsIn(crs)).toList();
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
                  .anyMatch(other -> other.intersection(box).getArea() > 1e-6 * box.getArea()))) {
        return Optional.empty();
      }
    }
    return Optional.of(new MergedLayers(sorted, crs));
  }

  private static Frame frame(Storage storage, PolygonSource layer) {
    return new Frame(Grid.over(layer.bounds(storage), 1), requireNonNull(layer.crs()).simplified());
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
    return layers.stream().map(PolygonSource::layer).collect(Collectors.joining(" + "));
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
  public List<Split> splits(Storage storage, BoxFilter filter) {
    List<Split> splits = new ArrayList<>();
    Crs target = crs;
    for (PolygonSource layer : layers) {
      Frame frame = frame(storage, layer);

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
            .splits(storage, own)
            .forEach(
                split ->
                    splits.add(
                        (taskStorage, names) ->
                            converted(
                                split.read(
                                    taskStorage,
                                    names.stream()
                                        .map(name -> spelling(layer, name).orElseThrow())
                                        .toList()),
                                frame.crs(),
                                target)));
      }
    }
    return splits;
  }

  private static FeatureReader converted(FeatureReader reader, Crs from, Crs to) {
    return new FeatureReader() {
      @Override
      public @Nullable Feature next() {
        Feature feature = reader.next();
        return feature == null
            ? null
            : new Feature(
                feature.number(),
                feature.values(),
                feature.geometry() == null || from.equals(to)
                    ? feature.geometry()
                    : Outline.convert(feature.geometry(), from, to));
      }

      @Override
      public void close() {
        reader.close();
      }
    };
  }
}
