package org.landloom.scene.input;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.io.FilenameUtils;
import org.apache.hadoop.fs.FileStatus;
import org.landloom.run.Advice;
import org.landloom.run.BadInputException;
import org.landloom.storage.ByteSource;
import org.landloom.storage.Storage;

/** Names the formats of images that only GDAL reads. */
final class ForeignImages {
  private static final String ERDAS_START = "EHFA_HEADER_TAG";

  private static final Map<String, String> FORMATS =
      Map.of(
          "img", "ERDAS Imagine",
          "pix", "PCIDSK",
          "ers", "ER Mapper",
          "ecw", "ECW",
          "sid", "MrSID",
          "ntf", "NITF",
          "kea", "KEA",
          "rst", "Idrisi",
          "sdat", "SAGA",
          "asc", "Esri ASCII");

  private ForeignImages() {}

  /** Throws with the command that converts it, if a file is one or a folder has one at its top. */
  static void refuse(Storage storage, FileStatus entry) {
    for (FileStatus file : entry.isDirectory() ? storage.list(entry.getPath()) : List.of(entry)) {
      String ending = FilenameUtils.getExtension(file.getPath().getName()).toLowerCase(Locale.ROOT);
      String shown = Storage.display(file.getPath());
      if (file.isFile() && FORMATS.containsKey(ending)) {
        throw new BadInputException(
            ending.equals("img") && !isErdas(storage, file)
                ? shown + " has no header. If it is an ENVI image, put its .hdr beside it."
                : "%s is in the %s format, which is not read. Convert it with: %s"
                    .formatted(
                        shown, FORMATS.get(ending), Advice.toGeoTiff(shown, "gdal_translate")));
      }
    }
  }

  private static boolean isErdas(Storage storage, FileStatus file) {
    try (ByteSource source = storage.open(file.getPath())) {
      return source.size() >= ERDAS_START.length()
          && new String(source.read(0, ERDAS_START.length()), StandardCharsets.US_ASCII)
              .equals(ERDAS_START);
    }
  }
}
