package org.landloom.label.reference;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.collections4.ListUtils;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.format.polygons.PolygonChoice;
import org.landloom.format.polygons.PolygonFile;
import org.landloom.format.polygons.PolygonSource;
import org.landloom.label.legend.ClassTable;
import org.landloom.label.legend.LabelLayer;
import org.landloom.label.legend.Legend;
import org.landloom.label.legend.LegendEvidence;
import org.landloom.label.legend.LegendFile;
import org.landloom.run.Advice;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Settings;
import org.landloom.run.Text;
import org.landloom.storage.Storage;

/**
 * A user's choice of a label layer: polygons, or a class raster.
 *
 * @param legend a built-in one, a CSV file, {@link #AUTO} or {@link #NONE}
 * @param section of the settings that errors point to
 */
public record OwnLayer(String name, PolygonChoice source, String legend, String section)
    implements Serializable {
  /** Takes the legend that the file has or gives evidence of, if any. */
  public static final String AUTO = "auto";

  /** Takes the codes as they are. */
  public static final String NONE = "none";

  private static final String SECTION = "labels";
  private static final Pattern NAMED = Pattern.compile("(?s)([A-Za-z]\\w*)=(.*)");
  private static final List<String> TAKEN = List.of("corine", "nuts", "area", "reference", "scene");

  /** Reads the layers of {@code polygons} and of {@code labels}, in this order. */
  static List<OwnLayer> from(Settings settings) {
    Map<String, String> paths = new LinkedHashMap<>();
    String polygons = settings.text("polygons.name", "A name for the polygons");
    Optional<PolygonChoice> older = PolygonChoice.from(settings, "polygons");
    older.ifPresent(choice -> paths.put(polygons, choice.path()));
    for (String given : settings.texts("labels.path")) {
      Matcher named = NAMED.matcher(given);
      String name = named.matches() ? named.group(1) : "class";
      String path = named.matches() ? named.group(2) : given;
      if (path.isBlank() || name.length() > 48 || TAKEN.contains(name.toLowerCase(Locale.ROOT))) {
        throw settings.wrong(
            "labels.path", "[NAME=]PATH, with a short name other than " + String.join(", ", TAKEN));
      } else if (paths.keySet().stream().anyMatch(name::equalsIgnoreCase)) {
        throw new BadInputException(
            "Two label layers have the name %s. Give each its own, as in --labels %s."
                .formatted(name, Advice.command(name + "2=" + path)));
      }
      paths.put(name, path);
    }
    Map<String, String> legends = perLayer(settings, "labels.legend", paths.keySet());
    Map<String, String> fields = perLayer(settings, "labels.field", paths.keySet());
    Map<String, String> layers = perLayer(settings, "labels.layer", paths.keySet());
    Map<String, String> systems = perLayer(settings, "labels.crs", paths.keySet());
    List<OwnLayer> all = new ArrayList<>();
    paths.forEach(
        (name, path) -> {
          boolean old = older.isPresent() && name.equals(polygons);
          PolygonChoice base = old ? older.get() : new PolygonChoice(path, null, null, null);
          all.add(
              new OwnLayer(
                  name,
                  new PolygonChoice(
                      path,
                      layers.getOrDefault(name, base.layer()),
                      fields.getOrDefault(name, base.field()),
                      systems.getOrDefault(name, base.crs())),
                  legends.getOrDefault(name, old ? NONE : AUTO),
                  old ? "polygons" : SECTION));
        });
    return all;
  }

  /** Returns the values of a list of {@code [NAME=]VALUE} by layer. */
  private static Map<String, String> perLayer(Settings settings, String key, Set<String> names) {
    Map<String, String> values = new HashMap<>();
    for (String given : settings.isChecking() ? List.<String>of() : settings.texts(key)) {
      Matcher named = NAMED.matcher(given);
      List<String> meant =
          names.stream()
              .filter(name -> !named.matches() || name.equalsIgnoreCase(named.group(1)))
              .toList();
      if (names.isEmpty()) {
        throw settings.wrong(key, "left out, since no --labels is given");
      } else if (meant.size() != 1
          || values.put(meant.get(0), named.matches() ? named.group(2) : given) != null) {
        throw settings.wrong(
            key, "NAME=VALUE, at most once for each of the layers " + String.join(", ", names));
      }
    }
    return values;
  }

  /** Tells whether it is the layer of {@code --polygons}. */
  public boolean isPolygons() {
    return section.equals("polygons");
  }

  /**
   * Opens the layer, and throws {@link BadInputException} for whatever can be known to be wrong.
   *
   * @param mapped whether class maps will be drawn, for which all codes must be known
   */
  public StoredReference open(Storage storage, boolean mapped, Journal journal) {
    Path path = storage.path(source.path());
    Legend given = givenLegend(storage, journal);
    List<Path> rasters = PolygonSource.rasters(storage, path, source.layer());
    // The field that makes CORINE's codes of a raster's values belongs to its reading as polygons.
    if (!rasters.isEmpty() && !String.valueOf(source.field()).matches("(?i)CLC_CODE|OBJECTID")) {
      return RasterReference.open(storage, this, rasters, given, mapped, journal);
    }
    Optional<StoredReference> prepared =
        PreparedReference.open(storage, LabelLayer.of(name, null), path);
    if (prepared.isPresent()) {
      return prepared.get();
    }
    boolean auto = legend.equalsIgnoreCase(AUTO);
    List<String> names =
        ListUtils.union(
            legend.equalsIgnoreCase(NONE) ? List.of() : LegendEvidence.fields(),
            LabelLayer.of(name, null).field().names());
    PolygonFile file =
        PolygonFile.open(
            storage, source, new PolygonFile.FieldRule(section, names, PolygonFile.Need.CLASSES));
    Optional<LegendEvidence.Match> match =
        Optional.ofNullable(auto ? file.field() : null).flatMap(LegendEvidence::ofField);
    match.ifPresent(
        found ->
            journal.note(
                "%s: the legend %s, by %s".formatted(name, found.legend().name(), found.reason())));
    Legend chosen = match.map(LegendEvidence.Match::legend).orElse(given);
    RawReference plain = new RawReference(storage, LabelLayer.of(name, null), file);
    if (chosen == null && !mapped) {
      return plain;
    }
    Set<String> values = plain.values(ClassTable.UNLABELLED);
    ClassTable.checkSize(plain.shown(), values.size());
    LabelLayer layer =
        LabelLayer.of(
            name,
            chosen == null || chosen.closed()
                ? chosen
                : named(chosen, storage, file, values, journal));
    List<String> codes = layer.requiredClassesOf(values, plain.shown());
    if (codes.isEmpty()) {
      throw new BadInputException(
          "%s has no polygon with a class in the field %s. Choose another field or legend."
              .formatted(plain.shown(), file.field()));
    }
    return new RawReference(
        storage, mapped ? layer.mapped(ClassTable.of(codes, layer.legend())) : layer, file);
  }

  /** Returns the legend that the user named, if any. */
  public @Nullable Legend givenLegend(Storage storage, Journal journal) {
    if (legend.equalsIgnoreCase(AUTO) || legend.equalsIgnoreCase(NONE)) {
      return null;
    }
    Optional<Legend> builtIn = Legend.named(legend.toLowerCase(Locale.ROOT).replace('_', '-'));
    if (builtIn.isEmpty() && storage.status(storage.path(legend)).isEmpty()) {
      throw new BadInputException(
          "The legend %s is no file, and none of %s."
              .formatted(legend, String.join(", ", Legend.names())));
    }
    return builtIn.orElseGet(() -> LegendFile.read(storage, storage.path(legend), journal));
  }

  /**
   * Completes a legend that lists only some classes with the names that the layer has beside its
   * codes.
   */
  private Legend named(
      Legend partial, Storage storage, PolygonFile file, Set<String> codes, Journal journal) {
    SortedMap<String, Legend.Entry> classes = new TreeMap<>(partial.classes());
    Optional<String> field = LegendEvidence.nameField(partial, file.source().fields());
    if (field.isPresent() && file.field() != null) {
      for (List<@Nullable String> pair :
          file.source().distinct(storage, List.of(file.field(), field.get()), Integer.MAX_VALUE)) {
        String code = pair.get(0);
        String title = pair.get(1);
        if (code != null && title != null) {
          classes.putIfAbsent(code, new Legend.Entry(code, title, "", null));
        }
      }
    }
    List<String> unnamed = codes.stream().filter(code -> !classes.containsKey(code)).toList();
    if (!unnamed.isEmpty()) {
      journal.warn(
          "%s: neither the file nor the legend %s names %s, such as %s, so they go by their codes. Give --legend a CSV with their names."
              .formatted(
                  Storage.display(file.path()),
                  partial.name(),
                  Text.count(unnamed.size(), "class"),
                  unnamed.get(0)));
    }
    return new Legend(partial.name(), classes, partial.recoded(), false);
  }
}
