package org.landloom.vector;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.raster.Crs;
import org.landloom.raster.Frame;
import org.landloom.raster.Grid;
import org.landloom.raster.Outline;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Envelope;

/**
 * Layers of one kind that lie apart, such as CORINE's Europe and its overseas departments, read as
 * one. The smaller ones are brought into the CRS of the largest, vertex by vertex.
 */
record MergedLayers(PolygonSource main, Crs crs, List<PolygonSource> others)
    implements PolygonSource {
  /** Joins layers, unless two may overlap: those could be editions of one map. */
  static Optional<PolygonSource> of(Storage storage, List<PolygonSource> layers) {
    List<Envelope> boxes = new ArrayList<>();
    for (PolygonSource layer : layers) {
      Crs own = layer.crs();
      Envelope bounds = layer.bounds(storage);
      if (own == null || bounds.isNull()) {
        return Optional.empty();
      }
      boxes.add(bounds);
    }
    PolygonSource main =
        layers.get(
            IntStream.range(0, layers.size())
                .boxed()
                .max(
                    Comparator.comparingDouble(
                        i ->
                            boxes.get(i).getArea()
                                * Math.pow(requireNonNull(layers.get(i).crs()).metresPerUnit(), 2)))
                .orElseThrow());
    Crs crs = requireNonNull(main.crs());
    for (int i = 0; i < layers.size(); i++) {
      Envelope box =
          new Frame(Grid.over(boxes.get(i), 1), requireNonNull(layers.get(i).crs())).boundsIn(crs);
      if (box.isNull() || boxes.subList(0, i).stream().anyMatch(box::intersects)) {
        return Optional.empty();
      }
      boxes.set(i, box);
    }
    return Optional.of(
        new MergedLayers(main, crs, layers.stream().filter(layer -> !layer.equals(main)).toList()));
  }

  private Stream<PolygonSource> all() {
    return Stream.concat(Stream.of(main), others.stream());
  }

  @Override
  public String layer() {
    return all().map(PolygonSource::layer).collect(Collectors.joining(" + "));
  }

  @Override
  public List<String> fields() {
    return main.fields().stream()
        .filter(name -> others.stream().allMatch(other -> spelling(other, name).isPresent()))
        .toList();
  }

  private static Optional<String> spelling(PolygonSource layer, String field) {
    return layer.fields().stream().filter(field::equalsIgnoreCase).findFirst();
  }

  @Override
  public List<Path> files(Storage storage) {
    return all().flatMap(layer -> layer.files(storage).stream()).distinct().toList();
  }

  @Override
  public List<Split> splits(Storage storage, BoxFilter filter) {
    List<Split> splits = new ArrayList<>(main.splits(storage, filter));
    Crs target = crs;
    for (PolygonSource other : others) {
      Crs own = requireNonNull(other.crs());
      if (filter.wants(new Frame(Grid.over(other.bounds(storage), 1), own).boundsIn(target))) {
        other
            .splits(storage, own.equals(target) ? filter : BoxFilter.EVERYTHING)
            .forEach(
                split ->
                    splits.add(
                        (taskStorage, names) ->
                            converted(
                                split.read(
                                    taskStorage,
                                    names.stream()
                                        .map(name -> spelling(other, name).orElseThrow())
                                        .toList()),
                                own,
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
        return feature == null || feature.geometry() == null
            ? feature
            : new Feature(
                feature.number(), feature.values(), Outline.convert(feature.geometry(), from, to));
      }

      @Override
      public void close() {
        reader.close();
      }
    };
  }
}
