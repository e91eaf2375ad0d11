package org.landloom.acquire.inventory;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.landloom.scene.sensor.Scaling;

/**
 * A product as one mirror has it.
 *
 * @param id the mirror's own
 * @param parts one zip, or a file for each band; none if the mirror has it only behind other
 *     protocols
 * @param note how the bands' scaling was decided
 */
public record Offer(
    String mirror,
    String id,
    boolean online,
    @Nullable String quicklook,
    List<Part> parts,
    @Nullable String note) {

  /**
   * One file to download.
   *
   * @param band null for the product's zip
   * @param url null where the mirror's settings and the id give it
   * @param bytes exactly, if known
   * @param checksum as Java's name of the algorithm, a colon, and hexadecimal digits
   */
  public record Part(
      @Nullable String band,
      @Nullable String url,
      @Nullable Long bytes,
      @Nullable String checksum,
      @Nullable Scaling scaling) {

    /** Returns a product's zip. A size of 0 stands for an unknown one. */
    public static Part zip(long bytes, @Nullable String checksum) {
      return new Part(null, null, bytes > 0 ? bytes : null, checksum, null);
    }
  }

  /** Starts a note that the user should be warned of. */
  public static final String DOUBT = "In doubt: ";
}
