package org.landloom.format.polygons;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;
import org.landloom.storage.ZipPath;

/** The layers in a zip or folder as it was downloaded: at any depth, and in zips within it. */
final class PolygonBundle {
  private static final Pattern DATA =
      Pattern.compile("(?is)(.*?\\.gdb)/.*|.*\\.(gpkg|shp|geojson|tiff?|zip)");
  private static final Pattern HIDDEN = Pattern.compile("(?s)(.*/)?(\\.|__MACOSX/).*");

  /** GISCO's bundles hold the same regions in three CRSs, each whole and by level. */
  private static final List<String> WHOLE_NUTS =
      List.of("NUTS_RG_\\d+M_\\d{4}_3035\\..*", "NUTS_RG_\\d+M_\\d{4}_4326\\..*");

  private PolygonBundle() {}

  /**
   * Returns the polygon layers, or if {@code wanted} is a file's name without its ending, only that
   * file's.
   */
  static List<PolygonSource> layers(Storage storage, Path bundle, @Nullable String wanted) {
    List<Path> members = members(storage, bundle);
    if (members.isEmpty()) {
      throw PolygonSource.unknownFormat(bundle, false);
    }
    long editions =
        members.stream()
            .map(Path::getName)
            .filter(name -> name.startsWith("NUTS_RG_"))
            .map(name -> StringUtils.left(name, "NUTS_RG_01M_2021".length()))
            .distinct()
            .count();
    List<Path> chosen =
        wanted == null && editions == 1
            ? WHOLE_NUTS.stream()
                .map(
                    pattern ->
                        members.stream().filter(path -> path.getName().matches(pattern)).toList())
                .filter(some -> !some.isEmpty())
                .findFirst()
                .orElse(List.of())
            : members.stream()
                .filter(path -> PolygonSource.stem(path).equalsIgnoreCase(wanted))
                .toList();
    return (chosen.isEmpty() ? members : chosen)
        .stream()
            .filter(
                path ->
                    members.size() == 1
                        || !path.getName().matches("(?i).*\\.shp")
                        || Shapefile.hasPolygons(storage, path)
                        || PolygonSource.stem(path).equalsIgnoreCase(wanted))
            .flatMap(path -> PolygonSource.layers(storage, path, wanted).stream())
            .toList();
  }

  /**
   * Returns the layers that lie in a folder beside its GeoParquet files, and are no copies of
   * these.
   */
  static List<PolygonSource> besideParquet(
      Storage storage, Path folder, List<Path> parquet, @Nullable String wanted) {
    Set<String> names = parquet.stream().map(PolygonSource::stem).collect(Collectors.toSet());
    return members(storage, folder).stream()
        .filter(
            path ->
                path.getName().matches("(?is).*\\.(gpkg|shp|geojson|fgb|km[lz])")
                    && !names.contains(PolygonSource.stem(path)))
        .flatMap(path -> PolygonSource.layers(storage, path, wanted).stream())
        .toList();
  }

  /** Returns the TIFFs of a bundle that has nothing else, or the one that is wanted by name. */
  static List<Path> rasters(Storage storage, Path bundle, @Nullable String wanted) {
    List<Path> members =
        members(storage, bundle).stream()
            .flatMap(
                path ->
                    path.getName().matches("(?i).*\\.zip")
                        ? members(storage, path).stream()
                        : Stream.of(path))
            .toList();
    List<Path> named =
        members.stream().filter(path -> PolygonSource.stem(path).equalsIgnoreCase(wanted)).toList();
    // WorldCover comes with a layer of quality beside each tile.
    List<Path> chosen =
        (named.isEmpty() ? members : named)
            .stream().filter(path -> !path.getName().contains("_InputQuality")).toList();
    return chosen.stream().allMatch(path -> path.getName().matches("(?is).*\\.tiff?"))
        ? chosen
        : List.of();
  }

  private static List<Path> members(Storage storage, Path bundle) {
    List<Path> members = new ArrayList<>();
    List<Path> spares = new ArrayList<>();
    FileLocation.tree(storage, bundle)
        .forEach(
            (name, file) -> {
              Matcher data = DATA.matcher(name);
              if (data.matches() && !HIDDEN.matcher(name).matches()) {
                String own = Objects.requireNonNullElse(data.group(1), name);
                Path path =
                    file.entry() == null ? Storage.child(bundle, own) : ZipPath.of(bundle, own);
                (own.matches("(?is).*\\.tiff?") ? spares : members).add(path);
              } else if (name.matches("(?is).*\\.(json|fgb|km[lz]|(geo)?parquet)")
                  && !HIDDEN.matcher(name).matches()) {
                spares.add(file.entry() == null ? file.path() : ZipPath.of(bundle, name));
              }
            });
    // Beside polygons, a TIFF is a picture, and a .json or a zip of documents metadata.
    members.removeIf(
        path ->
            path.getName().matches("(?i).*\\.zip")
                && !path.getName().startsWith("NUTS_")
                && members(storage, path).isEmpty());
    Predicate<Path> tiff = path -> path.getName().matches("(?is).*\\.tiff?");
    if (members.isEmpty() && spares.stream().anyMatch(tiff)) {
      return spares.stream().filter(tiff).toList();
    }
    // Under a name that a layer has already, another format is a copy.
    for (String endings : List.of("fgb|(geo)?parquet", "kml", "kmz")) {
      Set<String> names = members.stream().map(PolygonSource::stem).collect(Collectors.toSet());
      spares.stream()
          .filter(
              path ->
                  path.getName().matches("(?is).*\\.(" + endings + ")")
                      && !names.contains(PolygonSource.stem(path)))
          .forEach(members::add);
    }
    return (members.isEmpty() ? spares : members).stream().distinct().toList();
  }
}
