package org.landloom.label.reference;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.Crs;
import org.landloom.storage.ByteSource;
import org.landloom.storage.Checksum;
import org.landloom.storage.Storage;

/**
 * Which polygons a result was made with.
 *
 * @param name corine, nuts, area, or the name of a user's layer
 * @param file the name of the original file, also when a prepared copy was used
 * @param fingerprint SHA-256 over samples of the content, which outlasts moving and renaming
 * @param checksum CRC32C of all the content; null if the samples cover it all, and in what was
 *     written before there was one
 * @param tiles for a raster in several files, a checksum of samples of each, by its name
 */
public record Edition(
    String name,
    String file,
    @Nullable String layer,
    @Nullable String field,
    String crs,
    String fingerprint,
    @Nullable String checksum,
    @Nullable SortedMap<String, String> tiles)
    implements Serializable {
  private static final int SAMPLES = 16;
  private static final int SAMPLE_BYTES = 1 << 20;
  private static final int TILE_SAMPLE_BYTES = 1 << 18;

  /**
   * A folder of tiles can have hundreds of gigabytes. Their headers list the size of every block.
   */
  static Edition ofTiles(
      Storage storage, String name, Path folder, List<Path> files, String band, Crs crs) {
    SortedMap<String, String> tiles = new TreeMap<>();
    for (Path file : files) {
      CRC32C crc = new CRC32C();
      try (ByteSource source = storage.open(file)) {
        for (long position = 0;
            position < source.size();
            position += Math.max(TILE_SAMPLE_BYTES, source.size() / SAMPLES)) {
          crc.update(source.read(position, Math.min(TILE_SAMPLE_BYTES, source.size() - position)));
        }
        tiles.merge(
            file.getName(),
            source.size() + "-" + HexFormat.of().toHexDigits((int) crc.getValue()),
            String::concat);
      }
    }
    return new Edition(
        name,
        folder.getName(),
        null,
        band,
        crs.definition(),
        Checksum.ofText(tiles.toString()),
        null,
        tiles);
  }

  static Edition of(
      Storage storage,
      String name,
      Path path,
      List<Path> files,
      @Nullable String layer,
      @Nullable String field,
      Crs crs) {
    MessageDigest digest = Checksum.newDigest();

    boolean skipped = false;
    for (Path file : files) {
      try (ByteSource source = storage.open(file)) {
        // All of a small file, and evenly spread parts of CORINE's gigabytes.
        long step = Math.max(SAMPLE_BYTES, source.size() / SAMPLES);
        skipped |= step > SAMPLE_BYTES;
        for (long position = 0; position < source.size(); position += step) {
          digest.update(source.read(position, Math.min(SAMPLE_BYTES, source.size() - position)));
        }
        digest.update(Long.toString(source.size()).getBytes(UTF_8));
      }
    }
    return new Edition(
        name,
        path.getName(),
        layer,
        field,
        crs.definition(),
        Checksum.finish(0, digest).sha256(),
        skipped ? checksum(storage, files) : null,
        null);
  }

  /** CRC32C keeps up with any disk, which SHA-256 does not. */
  private static String checksum(Storage storage, List<Path> files) {
    CRC32C crc = new CRC32C();
    for (Path file : files) {
      try (ByteSource source = storage.open(file)) {
        source.forEachChunk(crc::update);
      }
    }
    return HexFormat.of().toHexDigits((int) crc.getValue());
  }

  /**
   * Tells whether both give the same labels, whatever their files are called. If either lacks the
   * checksum, the samples decide. {@code other} may have more tiles.
   */
  public boolean hasSameContent(Edition other) {
    if (tiles != null && other.tiles != null) {
      return Objects.equals(field, other.field)
          && other.tiles.entrySet().containsAll(tiles.entrySet());
    }
    return (checksum == null || other.checksum == null || checksum.equals(other.checksum))
        && equals(
            new Edition(
                other.name,
                file,
                other.layer,
                other.field,
                // An earlier release kept some CRSs in another spelling.
                Crs.parse(crs).equals(Crs.parse(other.crs)) ? crs : other.crs,
                other.fingerprint,
                checksum,
                other.tiles));
  }

  /**
   * Returns this with the checksum of {@code other}, if it has none and both have the same content.
   * An old archive that is extended can so notice the edits that follow. Added tiles are taken over
   * too.
   */
  public Edition withChecksumOf(Edition other) {
    if (!hasSameContent(other)) {
      return this;
    }
    return tiles != null
        ? other
        : checksum == null
            ? new Edition(name, file, layer, field, crs, fingerprint, other.checksum, null)
            : this;
  }

  /** Names the content for a message, so that two different ones read differently. */
  public String shownContent() {
    return "content "
        + fingerprint.substring(0, 8)
        + (checksum == null ? "" : ", checksum " + checksum);
  }
}
