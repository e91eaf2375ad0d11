package org.landloom.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.zip.ZipEntry;

/**
 * A product on a {@link FakeHub}.
 *
 * @param files by name: "zip", or for STAC the assets' keys
 */
public record HubProduct(String name, double cloud, Map<String, byte[]> files) {
  /** Covers 13.4 E, 52.5 N. */
  public static final String FOOTPRINT = "POLYGON((13 52,14 52,14 53,13 53,13 52))";

  public static String name(String level, Instant time, String tile) {
    String stamp = time.toString().replaceAll("[-:Z]", "");
    return "S2B_MSI%s_%s_N0510_R022_T%s_%s".formatted(level, stamp, tile, stamp);
  }

  /** Returns a zip that passes for a product, with some seeded noise as its image. */
  public static HubProduct noise(int day, int bytes) {
    byte[] image = new byte[bytes];
    new Random(day).nextBytes(image);
    String name =
        name("L2A", Instant.parse("2024-05-31T10:15:00Z").plus(Duration.ofDays(day)), "33UUU");
    return zip(
        name,
        Map.of(
            name + ".SAFE/MTD_MSIL2A.xml", "<a/>".getBytes(UTF_8), name + ".SAFE/B02.jp2", image));
  }

  public static HubProduct zip(String name, Map<String, byte[]> entries) {
    return new HubProduct(name, 5, Map.of("zip", Texts.zip(entries, ZipEntry.STORED)));
  }

  public byte[] zip() {
    return files.get("zip");
  }

  public String id() {
    return UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).toString();
  }

  public Instant time() {
    return Instant.parse(
        name.replaceAll(".*?_(\\d{4})(..)(..)T(..)(..)(..)_N.*", "$1-$2-$3T$4:$5:$6Z"));
  }
}
