package org.landloom.dataset.archive;

import java.io.Serializable;
import org.landloom.format.table.ParquetOutput;
import org.landloom.storage.Checksum;

/**
 * A Parquet file of the archive, as it was written.
 *
 * @param path relative to the archive
 */
public record StoredFile(String path, long rows, long bytes, String sha256)
    implements Serializable {
  static StoredFile commit(String path, ParquetOutput output) {
    Checksum checksum = output.commit();
    return new StoredFile(path, output.rows(), checksum.bytes(), checksum.sha256());
  }
}
