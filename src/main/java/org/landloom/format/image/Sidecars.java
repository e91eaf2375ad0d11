package org.landloom.format.image;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.landloom.format.ImageMetadata;
import org.landloom.format.XmlDocument;
import org.landloom.grid.Crs;
import org.landloom.grid.GeoTransform;
import org.landloom.run.BadInputException;
import org.landloom.run.Limits;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;

/**
 * The files beside an image that add to it: GDAL's .aux.xml and .msk, a world file and a .prj. Each
 * is looked for when first needed.
 */
final class Sidecars {
  private final Storage storage;
  private final FileLocation image;
  private final Optional<XmlDocument> auxiliary;

  Sidecars(Storage storage, FileLocation image) {
    this.storage = storage;
    this.image = image;
    this.auxiliary =
        find(image.fileName() + ".aux.xml")
            .map(file -> XmlDocument.read(storage, new FileLocation(file, null)));
  }

  /** An entry of a product's zip or tar has none. */
  private Optional<Path> find(String... names) {
    return Stream.of(names)
        .filter(name -> image.entry() == null)
        .map(name -> Storage.child(image.path().getParent(), name))
        .filter(path -> storage.status(path).filter(FileStatus::isFile).isPresent())
        .findFirst();
  }

  private Optional<Path> withEnding(String... endings) {
    String stem = FilenameUtils.removeExtension(image.fileName()) + ".";
    return find(
        Stream.of(endings)
            .flatMap(
                ending ->
                    Stream.of(
                        stem + ending.toLowerCase(Locale.ROOT),
                        stem + ending.toUpperCase(Locale.ROOT)))
            .toArray(String[]::new));
  }

  /** Returns the .aux.xml, whose word counts over the image's own. */
  Optional<XmlDocument> auxiliary() {
    return auxiliary;
  }

  Optional<Path> mask() {
    return find(image.fileName() + ".msk");
  }

  /** A world file gives the centre of the first pixel. */
  Optional<GeoTransform> worldFile() {
    String ending = FilenameUtils.getExtension(image.fileName());
    return withEnding(
            StringUtils.left(ending, 1) + StringUtils.right(ending, 1) + "w", ending + "w", "wld")
        .map(
            file -> {
              double[] six = ImageMetadata.numbers(text(storage, file).replace(',', '.'));
              return Optional.of(six)
                  .filter(numbers -> numbers.length == 6)
                  .flatMap(
                      numbers -> GeoTransform.of(six[4], six[0], six[2], six[5], six[1], six[3]))
                  .orElseThrow(
                      () ->
                          new BadInputException(
                              Storage.display(file)
                                  + " is not the six numbers of a world file. Export the image"
                                  + " again."))
                  .from(-0.5, -0.5);
            });
  }

  Optional<Crs> projection() {
    return withEnding("prj").map(file -> crs(Storage.display(file), text(storage, file)));
  }

  /** Reads a text that describes an image, and so has the limit of its XML. */
  static String text(Storage storage, Path file) {
    Limits.check(Storage.display(file), storage.existing(file).getLen(), Limits.XML_BYTES, "bytes");
    return storage.readText(file);
  }

  static Crs crs(String file, String text) {
    try {
      return Crs.parse(text).simplified();
    } catch (BadInputException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
  }
}
