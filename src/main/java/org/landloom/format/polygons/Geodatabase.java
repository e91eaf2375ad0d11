package org.landloom.format.polygons;

import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.landloom.run.BadInputException;
import org.landloom.run.Pause;
import org.landloom.storage.FileLocation;
import org.landloom.storage.LocalCopies;
import org.landloom.storage.Storage;
import org.landloom.storage.ZipPath;

/**
 * An ESRI file geodatabase, which GDAL's {@code ogr2ogr} turns into a GeoPackage once in each JVM.
 */
final class Geodatabase {
  private Geodatabase() {}

  /** Tells a geodatabase, or a zip of its tables, from a GeoPackage. */
  static boolean isOne(Path path) {
    return path.getName().matches("(?i).*\\.(gdb|zip)");
  }

  /** Returns its tables and their indexes, without the locks of programs that have it open. */
  static List<Path> files(Storage storage, Path folder) {
    if (storage.existing(folder).isFile()) {
      return FileLocation.tree(storage, folder).keySet().stream()
          .map(name -> ZipPath.of(folder, name))
          .toList();
    }
    Stream<Path> all =
        ZipPath.locate(storage, folder)
            .map(
                inside ->
                    FileLocation.tree(storage, inside.path()).keySet().stream()
                        .filter(name -> name.startsWith(inside.entry() + "/"))
                        .map(name -> ZipPath.of(inside.path(), name)))
            .orElseGet(
                () ->
                    storage.list(folder).stream()
                        .filter(FileStatus::isFile)
                        .map(FileStatus::getPath));
    return all.filter(file -> !file.getName().endsWith(".lock")).toList();
  }

  static File converted(Storage storage, Path folder) {
    return converted(storage, folder, "ogr2ogr");
  }

  static File converted(Storage storage, Path folder, String program) {
    return LocalCopies.derived(
        storage.existing(folder),
        scratch -> {
          File log = scratch.file("log");
          run(folder, log, program, "--version");
          File input = new File(Storage.display(folder));
          if (!Storage.isLocal(folder) || !input.isDirectory()) {
            input = scratch.file("copy.gdb");
            for (Path file : files(storage, folder)) {
              ZipPath.locate(storage, file)
                  .orElse(new FileLocation(file, null))
                  .copy(storage, Storage.local(new File(input, file.getName())));
            }
          }
          File output = scratch.file("converted.gpkg");
          if (run(
                  folder,
                  log,
                  program,
                  "-f",
                  "GPKG",
                  "-preserve_fid",
                  "-nlt",
                  "CONVERT_TO_LINEAR",
                  output.getPath(),
                  input.getPath())
              != 0) {
            throw new BadInputException(
                "%s could not be converted by ogr2ogr (%s). Fetch it again."
                    .formatted(
                        Storage.display(folder),
                        storage
                            .readText(Storage.local(log))
                            .lines()
                            .limit(2)
                            .collect(Collectors.joining(" "))));
          }
          return output;
        });
  }

  private static int run(Path folder, File log, String... command) {
    Process process;
    try {
      process = new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log).start();
    } catch (IOException e) {
      String shown = Storage.display(folder);

      throw new BadInputException(
          "%s is a file geodatabase, which needs GDAL's ogr2ogr. Install GDAL, or convert it where GDAL is, with: %s"
              .formatted(shown, PolygonSource.conversion(folder)),
          e);
    }
    try {
      return process.waitFor();
    } catch (InterruptedException e) {
      throw Pause.interrupted(e);
    } finally {
      process.destroyForcibly();
    }
  }
}
