package org.landloom.scene.input;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.apache.commons.lang3.StringUtils;
import org.landloom.format.XmlDocument;
import org.landloom.run.BadInputException;
import org.landloom.scene.Band;
import org.landloom.scene.Scene;
import org.landloom.storage.ByteSource;
import org.landloom.storage.Checksum;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;

/**
 * Checks a product's images against its {@code manifest.safe}. JPEG 2000 has no checksum of its
 * own, so a changed byte would otherwise decode to wrong pixels.
 */
public final class SafeChecksums {
  private static final String GRANULE = "GRANULE/";

  private SafeChecksums() {}

  /**
   * Throws if an image is damaged. One of another size than listed was rewritten on purpose, or is
   * cut off, which opening it shows. It is checked by its zip's CRC, if it has one.
   */
  public static void verify(Storage storage, Scene scene) {
    // The path of loose images is a file or a glob, which holds no manifest.
    SortedMap<String, FileLocation> files =
        !ImageGroups.isImage(scene.path().getName())
                && scene.bands().stream()
                    .anyMatch(band -> band.source().file().fileName().endsWith(".jp2"))
            ? FileLocation.tree(storage, scene.path())
            : Collections.emptySortedMap();
    Map<FileLocation, XmlDocument> listed = new HashMap<>();
    files.forEach(
        (name, manifest) -> {
          if (manifest.fileName().equals("manifest.safe")) {
            String root = name.substring(0, name.lastIndexOf('/') + 1);
            for (XmlDocument stream : streams(storage, manifest)) {
              stream
                  .find("fileLocation")
                  .map(
                      place ->
                          files.get(
                              root
                                  + GRANULE
                                  + StringUtils.substringAfter(place.attribute("href"), GRANULE)))
                  .ifPresent(file -> listed.put(file, stream));
            }
          }
        });
    for (Band band : scene.bands()) {
      XmlDocument stream = listed.get(band.source().file());
      if (stream == null || !check(storage, band.source().file(), stream)) {
        band.source().file().verify(storage);
      }
    }
  }

  /** The product can be read without its manifest, so a broken one is no reason to refuse it. */
  private static List<XmlDocument> streams(Storage storage, FileLocation manifest) {
    try {
      return XmlDocument.read(storage, manifest).all("byteStream");
    } catch (BadInputException e) {
      return List.of();
    }
  }

  private static boolean check(Storage storage, FileLocation file, XmlDocument stream) {
    XmlDocument checksum = stream.find("checksum").orElse(null);
    try (ByteSource source = file.open(storage)) {
      if (checksum == null
          || !checksum.attribute("checksumName").matches("MD5|SHA3-256")
          || !stream.attribute("size").equals(Long.toString(source.size()))) {
        return false;
      } else if (!Checksum.matches(source, checksum.attribute("checksumName"), checksum.text())) {
        throw new BadInputException(
            source.name()
                + " is damaged: its checksum is not the one in manifest.safe. Fetch the product"
                + " again.");
      }
      return true;
    }
  }
}
