package org.landloom.dataset.export;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.time.LocalDateTime;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.hadoop.fs.Path;
import org.landloom.dataset.archive.BandImage;
import org.landloom.format.tiff.SmallGeoTiff;
import org.landloom.storage.PendingFile;
import org.landloom.storage.Storage;

/** A zip whose bytes depend only on its entries. Nothing is compressed: pixels gain little. */
abstract class ZipShard implements ExportLayout.ShardWriter {
  private static final LocalDateTime TIME = LocalDateTime.of(2000, 1, 1, 0, 0);

  private final PendingFile file;
  private final ZipOutputStream zip;

  ZipShard(Storage storage, Path path) {
    this.file = storage.create(path);
    this.zip = new ZipOutputStream(new BufferedOutputStream(file, 1 << 18));
  }

  final void put(String name, byte[] bytes) throws IOException {
    CRC32 crc = new CRC32();
    crc.update(bytes);
    ZipEntry entry = new ZipEntry(name);
    entry.setMethod(ZipEntry.STORED);
    entry.setTimeLocal(TIME);
    entry.setSize(bytes.length);
    entry.setCrc(crc.getValue());
    zip.putNextEntry(entry);
    zip.write(bytes);
  }

  /** Adds a GeoTIFF for each spectral band, at {@code stem_<band>.tif}. */
  final void putBands(String stem, Sample sample, boolean declareNoData) throws IOException {
    for (Map.Entry<String, BandImage> band : sample.spectral().entrySet()) {
      BandImage image = band.getValue();
      double noData = declareNoData ? image.noData() : Double.NaN;
      put(
          stem + "_" + band.getKey() + ".tif",
          SmallGeoTiff.encode(image.channels().get(0), image.grid(), image.epsg(), noData, false));
    }
  }

  @Override
  public final long commit() throws IOException {
    zip.finish();
    zip.flush();
    file.commit();
    return file.size();
  }

  @Override
  public final void close() {
    file.close();
  }
}
