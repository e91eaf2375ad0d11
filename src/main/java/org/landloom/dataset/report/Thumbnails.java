package org.landloom.dataset.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.landloom.dataset.archive.BandImage;
import org.landloom.grid.Tiles;
import org.landloom.page.Html;
import org.landloom.page.Pictures;
import org.landloom.scene.sensor.BandNames;

/** Small pictures of a patch: what the satellite saw, and the class map of each layer. */
final class Thumbnails {
  private static final int SIDE = 120;
  private static final List<String> TRUE_COLOUR = List.of("red", "green", "blue");

  /** One stretch for all patches, so that they can be compared. */
  private static final double WHITE = 0.28;

  private static final double GAMMA = 0.7;

  private Thumbnails() {}

  /** Returns the columns to read: red, green and blue, or else one band to show in grey. */
  static List<String> bands(List<String> available) {
    List<String> colours =
        TRUE_COLOUR.stream()
            .flatMap(
                colour ->
                    available.stream()
                        .filter(
                            name ->
                                BandNames.column(name).orElseThrow().commonName().equals(colour)))
            .toList();
    // Where sensors are mixed, a patch has three of these.
    return colours.size() % 3 == 0 && !colours.isEmpty()
        ? colours
        : available.stream().filter(BandNames::isSpectral).limit(1).toList();
  }

  static String markup(Map<String, BandImage> images, List<String> bands, List<ShownLayer> layers) {
    List<BandImage> channels =
        bands.stream().flatMap(band -> Stream.ofNullable(images.get(band))).toList();
    List<Html> pictures = new ArrayList<>();
    if (!channels.isEmpty()) {
      IntBinaryOperator colour =
          (column, row) -> {
            int rgb = 0;
            for (int channel = 0; channel < 3; channel++) {
              BandImage image = channels.get(channel % channels.size());
              double value = at(image, column, row);
              double light =
                  image.isMissing(value)
                      ? 0
                      : Math.max(0, Math.min(1, image.scaling().apply(value) / WHITE));
              rgb = (rgb << 8) | (int) Math.round(255 * Math.pow(light, GAMMA));
            }
            return rgb;
          };
      pictures.add(
          Html.image(
              "jpeg",
              Pictures.jpeg(SIDE, SIDE, colour),
              channels.size() == 3 ? "true colour" : bands.get(0) + " in grey"));
    }
    for (ShownLayer layer : layers) {
      BandImage map = images.get(layer.map().column());
      if (map != null) {
        pictures.add(classes(map, layer));
      }
    }
    return pictures.stream().map(Html::markup).collect(Collectors.joining());
  }

  private static Html classes(BandImage map, ShownLayer layer) {
    Map<Integer, Integer> colours = new HashMap<>();
    IntBinaryOperator colour =
        (column, row) ->
            colours.computeIfAbsent(
                (int) at(map, column, row),
                value -> 0xFF000000 | Integer.decode(layer.colour(value)));
    return Html.image(
        "png",
        Pictures.png(SIDE, SIDE, colour),
        layer.own() ? layer.title() + " map" : "reference map");
  }

  private static double at(BandImage image, int column, int row) {
    int size = image.grid().columns();
    return Tiles.get(image.channels().get(0), row * size / SIDE * size + column * size / SIDE);
  }
}
