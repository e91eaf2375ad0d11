package org.landloom.format.jpeg2000;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.landloom.format.RasterFile;
import org.landloom.format.XmlDocument;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.run.Advice;
import org.landloom.run.BadInputException;

/**
 * Reads the rectified grid of a GMLJP2 document, version 1 or 2. A document with a DOCTYPE is
 * refused, so no outside entity is ever loaded.
 *
 * <p>The origin is the centre of the first pixel, whether the grid counts from 0, as GDAL's does,
 * or from 1, as ESA's.
 */
record GmlGrid(String file, RasterFile.Layout layout) {
  /** Returns the frame, or nothing if the document has no such grid. */
  Optional<Frame> read(byte[] xml) {
    return XmlDocument.parse(file, xml).all("RectifiedGrid").stream().findFirst().map(this::frame);
  }

  private Frame frame(XmlDocument grid) {
    List<XmlDocument> points = grid.all("Point");
    List<XmlDocument> offsets = grid.all("offsetVector");
    if (points.isEmpty() || offsets.size() != 2) {
      throw unusable("lacks an origin or two offset vectors");
    }
    String name =
        Stream.of(offsets.get(0), points.get(0), grid)
            .map(element -> element.attribute("srsName").strip())
            .filter(text -> !text.isEmpty())
            .findFirst()
            .orElse("");
    // Only a URN or URL promises EPSG's order of axes.
    boolean formal = name.matches("(?i)(urn:|https?://www.opengis.net/def/).*");
    Crs crs = name.matches("(?i).*(EPSG.*[:/]\\d+|CRS:?84)") ? Crs.parse(name) : new Crs("");
    int code = crs.epsg().orElseThrow(() -> unusable("gives no EPSG code"));
    int x = formal && !name.matches("(?i).*CRS:?84") && Crs.listsNorthingFirst(code) ? 1 : 0;
    int y = 1 - x;
    double[] origin = pair(points.get(0));
    double[] across = pair(offsets.get(0));
    double[] down = pair(offsets.get(1));
    if (across[x] <= 0 || across[y] != 0 || down[x] != 0 || down[y] >= 0) {
      throw unusable("is not north-up");
    }
    return new Frame(
        new Grid(
            origin[x] - across[x] / 2,
            origin[y] - down[y] / 2,
            across[x],
            -down[y],
            layout.columns(),
            layout.rows()),
        crs);
  }

  private double[] pair(XmlDocument element) {
    double[] numbers =
        Stream.of(StringUtils.split(element.text(), ", \t\r\n", 4))
            .mapToDouble(text -> NumberUtils.toDouble(text, Double.NaN))
            .toArray();
    if (numbers.length < 2 || !DoubleStream.of(numbers).allMatch(Double::isFinite)) {
      throw unusable("has no two numbers in its " + element.name());
    }
    return numbers;
  }

  private BadInputException unusable(String problem) {
    return new BadInputException(
        "The GMLJP2 box of %s %s. Fetch the file again, or convert it with: %s"
            .formatted(file, problem, Advice.toGeoTiff(file, "gdalwarp")));
  }
}
