package org.landloom.cli.doctor;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.landloom.dataset.archive.Archive;
import org.landloom.format.polygons.PolygonChoice;
import org.landloom.label.legend.LabelLayer;
import org.landloom.label.reference.LabelSettings;
import org.landloom.label.reference.OwnLayer;
import org.landloom.label.reference.StoredReference;
import org.landloom.run.Journal;
import org.landloom.run.LandloomException;
import org.landloom.run.Settings;
import org.landloom.run.Text;
import org.landloom.scene.input.SceneFinder;
import org.landloom.storage.Storage;

/**
 * Opens the inputs that the settings name, and looks whether their outputs can be written. Nothing
 * is changed.
 */
public final class PathCheck {
  private static final List<String> OUTPUTS =
      List.of(
          "run",
          "download",
          "preview",
          "correct",
          "catalog",
          "rgb",
          "patches",
          "labels",
          "export",
          "index",
          "change",
          "phenology",
          "analysis",
          "plot",
          "report",
          "reference");

  private final Storage storage;
  private final Settings settings;
  private final List<Finding> findings = new ArrayList<>();

  private PathCheck(Storage storage, Settings settings) {
    this.storage = storage;
    this.settings = settings;
  }

  /** Runs a check for each path that the user has set. */
  public static List<Finding> all(Storage storage, Settings settings) {
    PathCheck check = new PathCheck(storage, settings);
    check.layer("corine", LabelLayer.CORINE);
    check.layer("nuts", LabelLayer.NUTS);
    for (OwnLayer layer : LabelSettings.from(settings).own()) {
      check.findings.add(
          Finding.of(
              layer.section() + ".path",
              () ->
                  layer.source().path()
                      + " in "
                      + layer.open(storage, false, new Journal(line -> {})).crs()));
    }
    check.layer("zones", LabelLayer.ZONES);
    check.layer("area", LabelLayer.AREA);
    Stream.of("patches", "correct", "catalog", "rgb")
        .forEach(
            job ->
                check.each(
                    job + ".input",
                    path ->
                        Text.count(new SceneFinder(storage).find(List.of(path)).size(), "product")
                            + " in "
                            + path));
    check.each(
        "sql.archive",
        path ->
            Text.count(Archive.open(storage, path).manifest().products().size(), "product")
                + " in "
                + path);
    Stream.of("scenes.input", "footprints.path", "analysis.observations")
        .forEach(key -> check.each(key, check::present));
    OUTPUTS.forEach(job -> check.each(job + ".out", check::writable));
    check.each("store.path", check::writable);
    return check.findings;
  }

  private void each(String key, UnaryOperator<String> check) {
    if (settings.isSet(key)) {
      settings.texts(key).stream()
          .filter(path -> !path.isBlank() && !path.matches("(jdbc:)?postgres(ql)?:.*"))
          .forEach(path -> findings.add(Finding.of(key, () -> check.apply(path))));
    }
  }

  private void layer(String section, LabelLayer kind) {
    each(
        section + ".path",
        path ->
            path
                + " in "
                + StoredReference.open(
                        storage, kind, PolygonChoice.from(settings, section).orElseThrow(), section)
                    .crs());
  }

  private String present(String typed) {
    Path path = storage.path(typed);
    if (storage.glob(path).isEmpty()) {
      storage.existing(path);
    }
    return typed + " exists";
  }

  private String writable(String typed) {
    Path target = storage.path(typed);
    Path nearest = target;
    while (nearest.getParent() != null && storage.status(nearest).isEmpty()) {
      nearest = nearest.getParent();
    }
    if (!nearest.equals(target) && storage.existing(nearest).isFile()) {
      throw new LandloomException(
          typed + " lies below the file " + Storage.display(nearest) + ". Choose another path.");
    } else if (Storage.isLocal(nearest) && !new File(Storage.display(nearest)).canWrite()) {
      throw new LandloomException(
          Storage.display(nearest)
              + " may not be written. Change its permissions, or choose another path.");
    }
    return typed + (Storage.isLocal(nearest) ? " can be written" : " can be reached");
  }
}
