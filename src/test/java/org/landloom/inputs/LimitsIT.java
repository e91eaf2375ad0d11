package org.landloom.inputs;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.testing.Bands;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Gdal;
import org.landloom.testing.Outcome;
import org.landloom.testing.Packaged;
import org.landloom.testing.Program;
import org.landloom.testing.Shared;
import org.landloom.testing.Texts;

/** Each input is past a limit, and is refused under a heap of 1 GB. */
class LimitsIT {
  @TempDir Path folder;

  private Outcome run(Object... arguments) {
    ProcessBuilder builder =
        new ProcessBuilder(
            Program.words(Packaged.LAUNCHER, List.of(arguments), "--out", folder.resolve("out")));
    builder.environment().put("LANDLOOM_HEAP", "1g");
    return Program.run(builder);
  }

  private Outcome label(Path polygons) {
    return run(
        "label",
        "--footprints",
        Texts.write(folder.resolve("p.csv"), "id,epsg,ulx,uly,lrx,lry\na,4326,0,1,1,0\n"),
        "--polygons",
        polygons,
        "--overwrite");
  }

  @Test
  void products() throws IOException {
    Texts.write(
        folder.resolve("in/large.SAFE/MTD_MSIL2A.xml"), "<a>" + "<b/>".repeat(4_000_001) + "</a>");
    Texts.write(
        folder.resolve("in/deep.SAFE/MTD_MSIL2A.xml"),
        "<a>".repeat(100_000) + "</a>".repeat(100_000));
    try (ZipOutputStream out =
        new ZipOutputStream(
            new BufferedOutputStream(Files.newOutputStream(folder.resolve("in/many.zip"))))) {
      for (int i = 0; i <= 200_000; i++) {
        out.putNextEntry(new ZipEntry(i + "/"));
      }
    }
    try (ZipArchiveOutputStream out =
        new ZipArchiveOutputStream(folder.resolve("in/bomb.zip").toFile())) {
      for (int i = 0; i < 30; i++) {
        ZipArchiveEntry entry = new ZipArchiveEntry(i + ".jp2");
        entry.setMethod(ZipEntry.DEFLATED);
        entry.setSize(4_000_000_000L);
        entry.setCompressedSize(8);
        entry.setCrc(1);
        out.addRawArchiveEntry(entry, new ByteArrayInputStream(new byte[8]));
      }
    }
    Program.run(
            Shared.gdal("gdal_create"),
            "-outsize",
            5_000_001,
            1,
            "-co",
            "SPARSE_OK=YES",
            folder.resolve("in/wide.tif"))
        .ok();
    Path tile =
        Fixtures.write(
                Fixtures.product(1), folder.resolve("in"), List.of(Bands.SCL), Fixtures::value)
            .resolve("GRANULE/SYNTHETIC/MTD_TL.xml");
    Texts.write(tile, Texts.read(tile).replaceAll("(</N(ROWS|COLS)>)", "000000$1"));

    run("patches", "--input", folder.resolve("in"))
        .fails(
            3,
            "large.SAFE/MTD_MSIL2A.xml is over the limit of 16,000,000 bytes",
            "deep.SAFE/MTD_MSIL2A.xml is over the limit of 100 elements",
            "many.zip is over the limit of 200,000 entries",
            "bomb.zip is over the limit of 100,000,000,000 bytes",
            "wide.tif is over the limit of 5,000,000 pixels",
            "MTD_TL.xml is over the limit of 100,000 pixels");
  }

  @Test
  void json() throws IOException {
    try (RandomAccessFile file =
        new RandomAccessFile(folder.resolve("products.json").toFile(), "rw")) {
      file.setLength(2_000_000_000);
    }
    run("patches", "--input", folder.resolve("products.json"))
        .fails(2, "products.json is over the limit of 256,000,000 bytes");
    label(
            Texts.write(
                folder.resolve("deep.geojson"),
                "{\"features\":[{\"properties\":{\"a\":" + "[".repeat(100_000)))
        .fails(2, "deep.geojson", "Depth");
  }

  @Test
  void zipsWithinZips() {
    byte[] zip = new byte[0];
    for (int depth = 0; depth < 6; depth++) {
      zip = Texts.zip(Map.of("a.zip", zip), ZipEntry.STORED);
    }
    label(Texts.write(folder.resolve("a.zip"), zip)).fails(2, "over the limit of 3 zips");
  }

  @Test
  void vertices() {
    label(
            Texts.write(
                folder.resolve("a.geojson"),
                "{\"type\":\"Polygon\",\"coordinates\":[["
                    + "[0,1],".repeat(5_000_000)
                    + "[0,1]]]}"))
        .fails(2, "a.geojson is over the limit of 5,000,000 vertices");
    Gdal.python(
        """
        import struct
        from osgeo import ogr
        angles = np.linspace(0, 2 * np.pi, 5_000_001)
        ring = ogr.CreateGeometryFromWkb(struct.pack('<BIII', 1, 3, 1, len(angles)) + np.c_[np.cos(angles), np.sin(angles)].round(12).tobytes())
        for driver, ending in ('GPKG', 'gpkg'), ('ESRI Shapefile', 'shp'):
            file, crs = ogr.GetDriverByName(driver).CreateDataSource(sys.argv[1] + '/a.' + ending), osr.SpatialReference()
            crs.ImportFromEPSG(4326)
            layer = file.CreateLayer('a', crs, ogr.wkbPolygon)
            layer.CreateField(ogr.FieldDefn('class'))
            feature = ogr.Feature(layer.GetLayerDefn())
            feature.SetGeometry(ring)
            layer.CreateFeature(feature)
            file = None
        """,
        folder);
    for (String name : List.of("a.gpkg", "a.shp")) {
      label(folder.resolve(name)).fails(2, name + " is over the limit of 5,000,000 vertices");
    }
  }
}
