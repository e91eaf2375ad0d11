package org.landloom.label.join;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.landloom.grid.Crs;
import org.landloom.label.geometry.Cover;
import org.landloom.label.geometry.Footprint;
import org.landloom.label.geometry.Region;
import org.locationtech.jts.geom.Envelope;
import scala.Tuple2;

/**
 * Neighbouring footprints from one run of consecutive rows, each with an item of the caller's. They
 * are held column by column, which serializes several times faster than an object for each.
 */
final class FootprintGroup<T> implements Serializable {
  /** How many consecutive rows are sorted into groups at a time. */
  static final int RUN_ROWS = 1 << 15;

  private static final long serialVersionUID = 1L;

  private record Key(Crs crs, Cell cell) {}

  /** The results of a group, with the places that they have in their run. */
  record Results<R>(long run, List<Integer> places, List<R> values) implements Serializable {}

  private final long run;
  private final Site site;
  private final int[] places;
  private final double[] boxes;
  private final byte[] corners;
  private final double[][] parts;
  private final List<T> items = new ArrayList<>();

  private FootprintGroup(
      long run, Crs crs, List<Integer> members, List<Tuple2<Footprint, T>> rows) {
    this.run = run;
    this.site = new Site(crs, new Envelope());
    this.places = members.stream().mapToInt(Integer::intValue).toArray();
    this.boxes = new double[4 * places.length];
    this.corners = new byte[places.length];
    this.parts = new double[places.length][];
    for (int i = 0; i < places.length; i++) {
      Footprint footprint = rows.get(places[i])._1();
      Envelope box = footprint.bounds();
      site.bounds().expandToInclude(box);
      double[] sides = {box.getMinX(), box.getMaxX(), box.getMinY(), box.getMaxY()};
      System.arraycopy(sides, 0, boxes, 4 * i, 4);
      corners[i] = (byte) footprint.corners();
      parts[i] = footprint.parts();
      items.add(rows.get(places[i])._2());
    }
  }

  /** Sorts a run of rows into blocks. */
  static <T> List<Block<FootprintGroup<T>>> blocks(long run, List<Tuple2<Footprint, T>> rows) {
    Map<Key, List<Integer>> members = new LinkedHashMap<>();
    for (int place = 0; place < rows.size(); place++) {
      Footprint footprint = rows.get(place)._1();
      Key key =
          new Key(footprint.crs(), Cell.of(footprint.bounds(), Region.side(footprint.crs()) / 2));
      members.computeIfAbsent(key, unused -> new ArrayList<>()).add(place);
    }
    return members.entrySet().stream()
        .map(entry -> new FootprintGroup<>(run, entry.getKey().crs(), entry.getValue(), rows))
        .map(group -> new Block<>(group.site, group))
        .toList();
  }

  <R> Results<R> label(Cover cover, int layers, FootprintOverlay.Labelling<T, R> labelling) {
    List<R> values = new ArrayList<>(places.length);
    for (int i = 0; i < places.length; i++) {
      Envelope box =
          new Envelope(boxes[4 * i], boxes[4 * i + 1], boxes[4 * i + 2], boxes[4 * i + 3]);
      Footprint footprint = new Footprint(site.crs(), box, corners[i], parts[i]);
      values.add(labelling.apply(items.get(i), cover.measure(footprint, layers)));
    }
    return new Results<>(run, IntStream.of(places).boxed().toList(), values);
  }
}
