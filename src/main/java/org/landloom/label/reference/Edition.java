package org.landloom.label.reference;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.security.MessageDigest;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.format.polygons.PolygonFile;
import org.landloom.storage.ByteSource;
import org.landloom.storage.Checksum;
import org.landloom.storage.Storage;

/**
 * Which polygons a result was made with.
 *
 * @param name the layer's role: corine, nuts or area
 * @param file the name of the original file, also when a prepared copy was used
 * @param fingerprint SHA-256 over samples of the content, which outlasts moving and renaming
 */
public record Edition(
    String name,
    String file,
    @Nullable String layer,
    @Nullable String field,
    String crs,
    String fingerprint)
    implements Serializable {
  private static final int SAMPLES = 16;
  private static final int SAMPLE_BYTES = 1 << 20;

  static Edition of(Storage storage, String name, PolygonFile polygons) {
    MessageDigest digest = Checksum.newDigest();
    for (Path file : polygons.source().files(storage)) {
      try (ByteSource source = storage.open(file)) {
        // All of a small file, and evenly spread parts of CORINE's gigabytes.
        long step = Math.max(SAMPLE_BYTES, source.size() / SAMPLES);
        for (long position = 0; position < source.size(); position += step) {
          digest.update(source.read(position, Math.min(SAMPLE_BYTES, source.size() - position)));
        }
        digest.update(Long.toString(source.size()).getBytes(UTF_8));
      }
    }
    return new Edition(
        name,
        polygons.path().getName(),
        polygons.layer(),
        polygons.field(),
        polygons.crs().definition(),
        Checksum.finish(0, digest).sha256());
  }

  /** Tells whether both give the same labels, whatever their files are called. */
  public boolean hasSameContent(Edition other) {
    return equals(
        new Edition(other.name, file, other.layer, other.field, other.crs, other.fingerprint));
  }
}
