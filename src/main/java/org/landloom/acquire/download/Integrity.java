package org.landloom.acquire.download;

import java.util.Optional;
import java.util.SortedMap;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.landloom.acquire.inventory.Offer;
import org.landloom.format.RasterFile;
import org.landloom.format.tiff.GeoTiffFile;
import org.landloom.run.BadInputException;
import org.landloom.run.Text;
import org.landloom.scene.ProductName;
import org.landloom.storage.ByteSource;
import org.landloom.storage.Checksum;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;

/**
 * Finds out whether a downloaded file is whole. Hubs often give no checksum, so a zip is always
 * read through, and a GeoTIFF without a checksum is decoded.
 */
final class Integrity {
  private Integrity() {}

  /** Returns what is wrong with a file, if anything. */
  static Optional<String> fault(Storage storage, Path file, Offer.Part part) {
    long size = storage.existing(file).getLen();
    String checksum = part.checksum();
    if (checksum != null && !matches(storage, file, checksum)) {
      return Optional.of("its checksum is not the hub's");
    } else if (checksum == null && part.bytes() != null && size != part.bytes()) {
      return Optional.of(
          "it has " + Text.count(size, "byte") + ", not " + Text.count(part.bytes()));
    }
    try {
      if (part.band() == null) {
        return zipFault(storage, file);
      }
      try (ByteSource source = storage.open(file);
          RasterFile image = new GeoTiffFile(source)) {
        if (checksum == null) {
          image.layout().blocks().forEach(image::read);
        }
      }
      return Optional.empty();
    } catch (BadInputException e) {
      return Optional.of(
          e.getMessage()
              .replace(Storage.display(file), "it")
              .replaceFirst("\\. Fetch it again.*", ""));
    }
  }

  private static boolean matches(Storage storage, Path file, String checksum) {
    try (ByteSource source = storage.open(file)) {
      return Checksum.matches(
          source,
          StringUtils.substringBefore(checksum, ":"),
          StringUtils.substringAfter(checksum, ":"));
    }
  }

  private static Optional<String> zipFault(Storage storage, Path file) {
    SortedMap<String, FileLocation> entries = FileLocation.tree(storage, file);
    for (FileLocation entry : entries.values()) {
      entry.readThrough(storage, chunk -> {});
    }
    Optional<String> other =
        entries.keySet().stream()
            .map(name -> ProductName.of(StringUtils.substringBefore(name, "/")))
            .filter(
                name ->
                    ProductName.isStandard(name) && !name.equals(ProductName.of(file.getName())))
            .findFirst();
    if (other.isPresent()) {
      return Optional.of("it holds another product, " + other.get());
    }
    return entries.keySet().stream()
            .anyMatch(name -> name.matches(".*MTD_(MSI|SAF)L(1C|2A).*\\.xml"))
        ? Optional.empty()
        : Optional.of("it holds no Sentinel-2 product");
  }
}
