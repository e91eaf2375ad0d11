package org.landloom.format.polygons;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.Crs;
import org.landloom.grid.Outline;
import org.landloom.run.BadInputException;
import org.landloom.run.Parcel;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Geometry;

/**
 * A layer with its CRS and its class field settled.
 *
 * <p>Detection never guesses between candidates: where several layers or fields would do, the error
 * lists them and names the setting that decides.
 *
 * @param field null if the rule needs none and none was found
 */
public record PolygonFile(Path path, PolygonSource source, Crs crs, @Nullable String field)
    implements Serializable {

  /**
   * How to recognise the field of interest.
   *
   * @param section the section of the settings that can override it
   * @param patterns regular expressions for its name in any case, the best first
   */
  public record FieldRule(String section, List<String> patterns, Need need) {
    /** The rule of an area of interest, which has no field. */
    public static final FieldRule AREA = new FieldRule("area", List.of(), Need.POLYGONS);
  }

  /** What a layer must have. */
  public enum Need {
    /** Nothing: points and lines do too. */
    SHAPES,
    /** Polygons. */
    POLYGONS,
    /** Polygons, and the field unless they have no attributes or the field is set to "none". */
    CLASSES,
    /** Polygons with the field. */
    CODES;

    boolean isClassed() {
      return this == CLASSES || this == CODES;
    }
  }

  /**
   * The boxes of a user's files overlap where polygons cross a tile's edge, or at crooked borders.
   */
  private static final double SHEET_OVERLAP = 0.6;

  /** What writers add to features that have no attributes. */
  private static final String BOOKKEEPING = "(?i)(ogc_)?fid|id|objectid|shape_(leng|length|area)";

  /** Opens a file and settles what the user left open. */
  public static PolygonFile open(Storage storage, PolygonChoice choice, FieldRule rule) {
    Path path = storage.path(choice.path());
    String shown = Storage.display(path);
    PolygonSource source =
        choose(storage, PolygonSource.layers(storage, path, choice.layer()), choice, rule, shown);
    List<String> fields = candidates(source, choice, rule);
    boolean needless =
        choice.field() == null
            ? !rule.need().isClassed()
                || (rule.need() == Need.CLASSES
                    && source.fields().stream().allMatch(field -> field.matches(BOOKKEEPING)))
            : rule.need() == Need.CLASSES && choice.field().equals("none");
    if (fields.size() > 1 || (fields.isEmpty() && !needless)) {
      String problem =
          fields.isEmpty()
              ? "has no "
                  + (choice.field() == null ? "known class field" : "field " + choice.field())
              : "has several fields that could be meant";
      throw new BadInputException(
          "%s %s. %s"
              .formatted(
                  shown.contains(source.layer())
                      ? shown
                      : shown + ", layer " + source.layer() + ",",
                  problem,
                  wayOut(fields.isEmpty() ? source.fields() : fields, rule)));
    }
    if (choice.crs() != null && source instanceof MergedLayers) {
      throw new BadInputException(
          "%s has files that declare their CRSs in different ways, so %s.crs cannot stand for them all. Leave it out."
              .formatted(shown, rule.section()));
    }
    return new PolygonFile(
        path, source, crs(source, choice, rule, shown), fields.isEmpty() ? null : fields.get(0));
  }

  private static String wayOut(List<String> fields, FieldRule rule) {
    if (fields.isEmpty()) {
      return "It has no fields at all, so check that it is the right file.";
    }
    return "Set %s to one of: %s.%s"
        .formatted(
            rule.section().equals("labels") ? "--labels-field" : rule.section() + ".field",
            String.join(", ", fields),
            rule.need() == Need.CLASSES ? " Or set it to none, to do without classes." : "");
  }

  private static PolygonSource choose(
      Storage storage,
      List<PolygonSource> all,
      PolygonChoice choice,
      FieldRule rule,
      String shown) {
    List<PolygonSource> areas = all.stream().filter(PolygonSource::mayHaveArea).toList();
    List<PolygonSource> layers =
        rule.need() == Need.SHAPES && (areas.isEmpty() || choice.layer() != null) ? all : areas;
    if (layers.isEmpty()) {
      throw new BadInputException(
          shown
              + " has no polygon layer"
              + (all.isEmpty() ? "" : ", only points or lines")
              + (shown.matches("(?is).*\\.km[lz]")
                  ? ". If it only links to another file, give that one."
                  : ". Check that it is the right file."));
    }
    String named = choice.layer();
    List<PolygonSource> fitting =
        layers.stream()
            .filter(
                layer ->
                    named == null
                        ? layers.size() == 1 || !candidates(layer, choice, rule).isEmpty()
                        : (layers.size() == 1 && !layer.isNamedInFile())
                            || named.equalsIgnoreCase(layer.layer()))
            .toList();
    if (fitting.size() == 1) {
      return fitting.get(0);
    }
    boolean alike =
        fitting.stream()
                .map(layer -> candidates(layer, choice, rule).toString().toLowerCase(Locale.ROOT))
                .distinct()
                .count()
            == 1;
    boolean sheets =
        rule.section().equals("labels")
            && fitting.stream().map(layer -> layer.files(storage)).distinct().count()
                == fitting.size();
    Optional<PolygonSource> merged =
        alike && named == null && choice.crs() == null && rule.need().isClassed()
            ? MergedLayers.of(storage, fitting, sheets ? SHEET_OVERLAP : 1e-6)
            : Optional.empty();
    if (merged.isPresent()) {
      return merged.get();
    } else if (fitting.size() > 1
        && fitting.stream().map(PolygonSource::layer).distinct().count() == 1) {
      throw new BadInputException(
          "%s has several layers called %s. Give one of their files as the path: %s."
              .formatted(
                  shown,
                  fitting.get(0).layer(),
                  fitting.stream()
                      .map(layer -> Storage.display(layer.files(storage).get(0)))
                      .collect(Collectors.joining(", "))));
    }
    throw new BadInputException(
        "%s has %s. Set %s.layer to one of: %s."
            .formatted(
                shown,
                named == null ? "several layers" : "no layer " + named,
                rule.section(),
                (fitting.isEmpty() ? layers : fitting)
                    .stream().map(PolygonSource::layer).collect(Collectors.joining(", "))));
  }

  private static List<String> candidates(
      PolygonSource layer, PolygonChoice choice, FieldRule rule) {
    List<String> patterns =
        choice.field() == null
            ? rule.patterns()
            : List.of("(?-i)" + Pattern.quote(choice.field()), Pattern.quote(choice.field()));
    return patterns.stream()
        .map(pattern -> layer.fields().stream().filter(f -> f.matches("(?i)" + pattern)).toList())
        .filter(fields -> !fields.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private static Crs crs(PolygonSource source, PolygonChoice choice, FieldRule rule, String shown) {
    Crs crs = choice.crs() == null ? source.crs() : Crs.parse(choice.crs());
    String wayOut =
        "Say which it is with --set " + rule.section() + ".crs=EPSG:3035, or its own code.";
    if (crs == null) {
      throw new BadInputException(shown + " has no CRS. " + wayOut);
    }
    try {
      crs.isGeographic();
      return crs.simplified();
    } catch (BadInputException e) {
      throw new BadInputException(shown + ": " + e.getMessage() + ". " + wayOut, e);
    }
  }

  /** Tells whether several layers are read as one. */
  public boolean isMerged() {
    return source instanceof MergedLayers;
  }

  /** Tells whether the polygons are the pixels of a raster. */
  public boolean isRaster() {
    return (source instanceof MergedLayers merged ? merged.layers().get(0) : source)
        instanceof ClassRaster;
  }

  /** Returns the layer's name, unless that is only its file's, which renaming would change. */
  public @Nullable String layer() {
    return source.isNamedInFile() ? source.layer() : null;
  }

  /**
   * Returns the wanted features, each read only when its partition is computed.
   *
   * @param fields the attributes to read, by their exact names
   */
  public JavaRDD<Feature> features(
      JavaSparkContext spark, Storage storage, List<String> fields, BoxFilter filter) {
    boolean degrees = crs.isGeographic();
    List<Parcel<PolygonSource.Split>> splits =
        source.splits(storage, degrees ? filter.inDegrees() : filter).stream()
            .map(Parcel::new)
            .toList();
    return spark
        .parallelize(splits, Math.max(1, splits.size()))
        .flatMap(split -> iterate(split.open().read(storage, fields)))
        .map(
            feature ->
                degrees && feature.geometry() != null
                    ? new Feature(
                        feature.number(),
                        feature.values(),
                        Outline.shortWayRound(feature.geometry()))
                    : feature)
        .filter(
            feature ->
                !degrees
                    || feature.geometry() == null
                    || filter.wants(feature.geometry().getEnvelopeInternal()));
  }

  /** Reads all geometries of a small layer, without Spark. */
  public List<Geometry> geometries(Storage storage) {
    List<Geometry> geometries = new ArrayList<>();
    source.forEach(
        storage,
        List.of(),
        feature -> {
          if (feature.geometry() != null && !feature.geometry().isEmpty()) {
            geometries.add(feature.geometry());
          }
        });
    return geometries;
  }

  private static Iterator<Feature> iterate(FeatureReader reader) {
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> reader.close());
    return Stream.generate(reader::next).takeWhile(Objects::nonNull).iterator();
  }
}
