package org.landloom.testing;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.landloom.cli.demo.SyntheticProduct;
import org.landloom.storage.ByteSource;
import org.landloom.storage.Checksum;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;

/** Several generated products of two strips each, in two UTM zones, with land cover over both. */
public record Campaign(Path inputs, Path landCover, int products) {
  /** The patches of each product. */
  public static final int PATCHES = 24 * 24;

  public static Campaign write(Path folder, int products) {
    Path inputs = folder.resolve("products");
    for (int day = 1; day <= products; day++) {
      int shift = day;
      // Both lie near 12 E, 52 N.
      SyntheticProduct product =
          day % 2 == 0
              ? Fixtures.product("L2A", day, 32632, 690_000, 5_780_040, 28_800)
              : Fixtures.product("L2A", day, 32633, 280_020, 5_780_040, 28_800);
      Fixtures.write(
          product,
          inputs,
          List.of(Bands.B01, Bands.SCL),
          (band, column, row) -> Fixtures.value(band, column + shift, row));
    }
    Path landCover =
        Fixtures.geoJson(
            folder.resolve("clc.geojson"),
            0,
            Fixtures.feature(
                "'code_18':'211'",
                Fixtures.wkt("POLYGON((11.6 51.7,12.4 51.7,11.6 52.3,11.6 51.7))")),
            Fixtures.feature(
                "'code_18':'312'",
                Fixtures.wkt("POLYGON((12.4 51.7,12.4 52.3,11.6 52.3,12.4 51.7))")));
    return new Campaign(inputs, landCover, products);
  }

  /** Returns the command that cuts all products. */
  public List<String> command(Object out) {
    return Program.words(
        "patches", "--input", inputs, "--bands", "B01", "--corine", landCover, "--out", out);
  }

  /** Returns the SHA-256 of each file of an archive's tables, as it is on any file system. */
  public static Map<String, String> content(Storage storage, Object archive) {
    Map<String, String> hashes = new TreeMap<>();
    FileLocation.tree(storage, storage.path(archive.toString()))
        .forEach(
            (name, file) -> {
              if (name.startsWith("p")) {
                try (ByteSource source = file.open(storage)) {
                  hashes.put(name, Checksum.of(source).sha256());
                }
              }
            });
    return hashes;
  }

  public static Map<String, String> content(Path archive) {
    return content(TestSpark.STORAGE, archive);
  }
}
