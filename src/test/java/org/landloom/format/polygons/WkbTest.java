package org.landloom.format.polygons;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.HexFormat;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.Test;
import org.landloom.testing.Gdal;
import org.locationtech.jts.geom.Geometry;

class WkbTest {
  private static final List<String> SHAPES =
      List.of(
          "POINT ZM (1 2 3 4)",
          "LINESTRING M (0 0 1,3 4 1)",
          "MULTIPOLYGON Z (((0 0 1,4 0 1,4 4 1,0 0 1),(2 1 1,3 1 1,3 2 1,2 1 1)))",
          "CURVEPOLYGON(CIRCULARSTRING(0 0,20 0,0 0),(9 0,11 0,10 1,9 0))",
          "MULTISURFACE(CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(0 0,5 5,10 0),(10 0,0 0))),((20"
              + " 0,21 0,21 1,20 0)))",
          "CURVEPOLYGON Z (COMPOUNDCURVE Z (CIRCULARSTRING Z (10 0 1,-6 -8 1,0 10 1),(0 10 1,0 0"
              + " 1,10 0 1)))",
          "MULTICURVE(CIRCULARSTRING(0 0,1 1,2 2),CIRCULARSTRING(0 0,1 1,2 0,3 -1,4 0))",
          "GEOMETRYCOLLECTION(MULTISURFACE(((0 0,2 0,2 2,0 0))),POINT EMPTY)",
          "TIN Z (((0 0 0,2 0 0,2 2 0,0 0 0)),((0 0 0,2 2 0,0 2 0,0 0 0)))");

  private static Geometry read(String hex) {
    return Wkb.read(HexFormat.of().parseHex(hex), new Path("/a.gpkg"), 7);
  }

  @Test
  void everyTypeHasGdalsAreaAndLengthInBothByteOrders() {
    List<String> lines =
        Gdal.python(
                """
                from osgeo import ogr
                for text in sys.argv[1:]:
                    shape = ogr.CreateGeometryFromWkt(text)
                    flat = ogr.ForceToMultiPolygon(shape) if 'TIN ' in text else shape.GetLinearGeometry(0.01)
                    area = flat.GetArea() if flat.GetDimension() == 2 else 0
                    length = flat.Length() if flat.GetDimension() == 1 else 0
                    for data in shape.ExportToIsoWkb(ogr.wkbNDR), shape.ExportToWkb(ogr.wkbXDR):
                        print(bytes(data).hex(), area, length)
                """,
                SHAPES)
            .lines()
            .toList();
    assertThat(lines).hasSize(2 * SHAPES.size());
    for (String line : lines) {
      String[] words = line.split(" ");
      Geometry geometry = read(words[0]);
      double area = Double.parseDouble(words[1]);
      assertThat(geometry.getArea()).as(line).isCloseTo(area, within(2e-5 * area));
      assertThat(geometry.getDimension() == 1 ? geometry.getLength() : 0)
          .as(line)
          .isCloseTo(Double.parseDouble(words[2]), within(1e-4));
    }
  }

  @Test
  void arcHasTheSamePointsBothWays() {
    Geometry forth =
        GeometryType.CIRCULAR_STRING.ofPoints(List.of(new double[] {0, 0, 3, 4, 10, 1}));
    Geometry back =
        GeometryType.CIRCULAR_STRING.ofPoints(List.of(new double[] {10, 1, 3, 4, 0, 0}));
    assertThat(forth.reverse().equalsExact(back)).isTrue();
  }

  @Test
  void countBeyondTheEndIsRefused() {
    assertThatThrownBy(() -> read("0102000000ffffff7f"))
        .hasMessageContaining("a.gpkg: feature 7 has a damaged geometry");
  }

  @Test
  void endlessNestingIsRefused() {
    assertThatThrownBy(() -> read("010700000001000000".repeat(100_000)))
        .hasMessageContaining("nests over 100 deep");
  }
}
