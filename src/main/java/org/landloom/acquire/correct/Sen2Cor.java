package org.landloom.acquire.correct;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.landloom.run.BadInputException;
import org.landloom.run.Causes;
import org.landloom.run.LandloomException;
import org.landloom.run.Pause;
import org.landloom.run.Text;
import org.landloom.scene.ProductSummary;
import org.landloom.scene.Provenance;
import org.landloom.scene.SceneReader;
import org.landloom.scene.input.SceneInput;
import org.landloom.scene.input.SceneOptions;
import org.landloom.storage.FileLocation;
import org.landloom.storage.FileNames;
import org.landloom.storage.PendingFolder;
import org.landloom.storage.ScratchFolder;
import org.landloom.storage.Storage;

/** Runs ESA's Sen2Cor on one product, in a folder of this machine. */
record Sen2Cor(Storage storage, CorrectSettings settings, ScratchFolder scratch) {

  /**
   * Returns the checked L2A product, or throws {@link BadInputException} if no attempt gave one.
   *
   * @param log where the log of all attempts is put, whether or not one worked
   * @param publishedLog where the user will find that log
   */
  Path correct(Path source, ProductSummary product, Path log, Path publishedLog) {
    File input = stage(source, product);
    File written = scratch.file("log");
    try {
      for (int attempt = 1; ; attempt++) {
        // Its result's name is not known beforehand, and a failed run leaves a likeness of one.
        File output = scratch.file("attempt-" + attempt);
        try {
          run(input, output, written, attempt);
          return checked(output, product);
        } catch (BadInputException e) {
          FileUtils.deleteQuietly(output);
          if (attempt == settings.attempts()) {
            throw new BadInputException(
                "%s, in %s. See %s."
                    .formatted(
                        e.getMessage(),
                        Text.count(attempt, "attempt"),
                        Storage.display(publishedLog)),
                e);
          }
        }
      }
    } finally {
      if (written.exists()) {
        PendingFolder.copy(storage, Storage.local(written), log);
      }
    }
  }

  /**
   * Copies or unpacks the product, and adds the empty folders that mirrors drop and Sen2Cor needs.
   */
  private File stage(Path source, ProductSummary product) {
    File root = scratch.file(FileNames.safe(product.name()) + ".SAFE");
    SortedMap<String, FileLocation> files = FileLocation.tree(storage, source);
    String prefix =
        files.keySet().stream()
            .filter(name -> name.matches("(.*/)?MTD_MSIL1C\\.xml"))
            .findFirst()
            .map(name -> name.substring(0, name.lastIndexOf('/') + 1))
            .orElseThrow(
                () ->
                    new BadInputException(
                        Storage.display(source)
                            + " is not a SAFE product, which Sen2Cor needs. Use --method dos1."));
    Set<String> folders = new TreeSet<>(List.of("AUX_DATA", "HTML", "rep_info"));
    files.forEach(
        (name, file) -> {
          if (name.startsWith(prefix)) {
            String inside = name.substring(prefix.length());
            file.copy(storage, Storage.local(new File(root, inside)));
            if (inside.matches("(GRANULE|DATASTRIP)/[^/]+/.*")) {
              folders.add(
                  inside.replaceFirst(
                      "^([^/]+/[^/]+/).*", inside.startsWith("G") ? "$1AUX_DATA" : "$1QI_DATA"));
            }
          }
        });
    folders.forEach(name -> makeFolder(new File(root, name)));
    return root;
  }

  private void makeFolder(File folder) {
    Path path = Storage.local(folder);
    storage.attempt("write", path, system -> system.mkdirs(path));
  }

  private void run(File input, File output, File log, int attempt) {
    makeFolder(output);
    List<String> command = new ArrayList<>(settings.command());
    Collections.addAll(command, "--output_dir", output.getPath(), input.getPath());
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(log));
    builder
        .environment()
        .keySet()
        .removeIf(name -> name.matches("LANDLOOM_.*_(USER|PASSWORD|TOTP)"));
    Process process;
    try {
      FileUtils.writeStringToFile(
          log, "--- attempt " + attempt + ": " + String.join(" ", command) + "\n", UTF_8, true);
      process = builder.start();
      process.getOutputStream().close();
    } catch (IOException e) {
      throw new LandloomException(
          ("cannot start %s (%s). Install Sen2Cor on every executor and name it in correct.command,"
                  + " or use --method dos1.")
              .formatted(command.get(0), Causes.reason(e)),
          e);
    }
    try {
      if (!process.waitFor(settings.timeLimit().toMillis(), TimeUnit.MILLISECONDS)) {
        throw new BadInputException(
            "Sen2Cor did not end within correct.time-limit, "
                + Text.duration(settings.timeLimit()));
      } else if (process.exitValue() != 0) {
        throw new BadInputException("Sen2Cor ended with code " + process.exitValue());
      }
    } catch (InterruptedException e) {
      throw Pause.interrupted(e);
    } finally {
      // L2A_Process is a shell script around the real program.
      List<ProcessHandle> children = process.descendants().toList();
      process.destroyForcibly();
      children.forEach(ProcessHandle::destroyForcibly);
    }
  }

  /** Exit code 0 proves nothing, so the result must be one whole L2A product of the same scene. */
  private Path checked(File output, ProductSummary source) {
    List<Path> found =
        storage.list(Storage.local(output)).stream()
            .map(FileStatus::getPath)
            .filter(path -> path.getName().endsWith(".SAFE"))
            .toList();
    if (found.size() != 1) {
      throw new BadInputException(
          "Sen2Cor left " + Text.count(found.size(), "product") + " where one was due");
    }
    Path path = found.get(0);
    ProductSummary made;
    try {
      SceneInput result = SceneInput.of(path);
      SceneReader.ofTiles(storage, result.readFirst(storage, SceneOptions.ANY).bands(), List.of())
          .close();
      made = result.summary(storage);
    } catch (BadInputException e) {
      throw new BadInputException(
          "Sen2Cor's result "
              + e.getMessage().replace(output.getPath() + "/", "").replaceFirst("\\. Fetch .*", ""),
          e);
    }
    if (!"L2A".equals(made.level())
        || !Objects.equals(made.sensingTime(), source.sensingTime())
        || (source.tile() != null && !source.tile().equals(made.tile()))) {
      throw new BadInputException(
          "Sen2Cor's result " + made.name() + " is not an L2A product of this scene");
    }
    new Provenance(
            made,
            source.name(),
            CorrectSettings.SEN2COR,
            new TreeMap<>(),
            "Made by " + new File(settings.command().get(0)).getName() + ".")
        .write(storage, path);
    return path;
  }
}
