package org.landloom.format.polygons;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.Crs;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Envelope;

/**
 * The placemarks of a KML file, or of all KML files in a KMZ. Links to other files are not
 * followed.
 *
 * @param folder the folder whose placemarks these are, or null for all
 */
record KmlFile(
    Path path,
    List<FileLocation> documents,
    @Nullable String folder,
    List<String> fields,
    Envelope box)
    implements PolygonSource {

  /**
   * Returns the whole file as one layer, or if a layer is wanted by name, its folders too; none
   * without shapes.
   */
  static List<PolygonSource> layers(Storage storage, Path path, @Nullable String wanted) {
    List<FileLocation> documents =
        path.getName().matches("(?i).*\\.kml")
            ? List.of(new FileLocation(path, null))
            : FileLocation.tree(storage, path).values().stream()
                .filter(file -> file.fileName().matches("(?i).*\\.kml"))
                .toList();
    Set<String> fields = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    Set<String> folders = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    Envelope box = new Envelope();
    for (FileLocation document : documents) {
      document.verify(storage);
      try (KmlPlacemarks placemarks = new KmlPlacemarks(document.open(storage))) {
        for (KmlPlacemarks.Placemark each = placemarks.next();
            each != null;
            each = placemarks.next()) {
          fields.addAll(each.values().keySet());
          folders.addAll(each.folders());
          box.expandToInclude(each.geometry().getEnvelopeInternal());
        }
      }
    }
    if (box.isNull()) {
      return List.of();
    }
    List<PolygonSource> layers = new ArrayList<>();
    if (wanted == null || !folders.contains(PolygonSource.stem(path))) {
      layers.add(new KmlFile(path, documents, null, List.copyOf(fields), box));
    }
    if (wanted != null) {
      folders.forEach(
          folder -> layers.add(new KmlFile(path, documents, folder, List.copyOf(fields), box)));
    }
    return layers;
  }

  @Override
  public String layer() {
    return folder == null ? PolygonSource.stem(path) : folder;
  }

  @Override
  public boolean isNamedInFile() {
    return folder != null;
  }

  @Override
  public Crs crs() {
    return Crs.WGS84;
  }

  @Override
  public List<Path> files(Storage storage) {
    return List.of(path);
  }

  @Override
  public Envelope bounds(Storage storage) {
    return box;
  }

  @Override
  public List<Split> splits(Storage storage, BoxFilter filter) {
    return List.of(this::read);
  }

  /** Features are numbered from 1, as GDAL numbers those of one folder. */
  private FeatureReader read(Storage storage, List<String> names) {
    Iterator<FileLocation> rest = documents.iterator();
    return new FeatureReader() {
      private KmlPlacemarks placemarks = new KmlPlacemarks(rest.next().open(storage));
      private long number;

      @Override
      public @Nullable Feature next() {
        while (true) {
          KmlPlacemarks.Placemark placemark = placemarks.next();
          if (placemark == null && !rest.hasNext()) {
            return null;
          } else if (placemark == null) {
            placemarks.close();
            placemarks = new KmlPlacemarks(rest.next().open(storage));
          } else if (folder == null
              || placemark.folders().stream().anyMatch(folder::equalsIgnoreCase)) {
            List<@Nullable String> values = new ArrayList<>();
            names.forEach(name -> values.add(FieldValues.text(placemark.values().get(name))));
            return new Feature(++number, values, placemark.geometry());
          }
        }
      }

      @Override
      public void close() {
        placemarks.close();
      }
    };
  }
}
