package org.landloom.format.jpeg2000;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.landloom.format.RasterFile;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.run.BadInputException;
import org.landloom.run.Causes;
import org.landloom.run.Limits;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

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
    return all(parse(xml), "RectifiedGrid").stream().findFirst().map(this::frame);
  }

  private Frame frame(Element grid) {
    List<Element> points = all(grid, "Point");
    List<Element> offsets = all(grid, "offsetVector");
    if (points.isEmpty() || offsets.size() != 2) {
      throw unusable("lacks an origin or two offset vectors");
    }
    String name =
        Stream.of(offsets.get(0), points.get(0), grid)
            .map(element -> element.getAttribute("srsName").strip())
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

  private double[] pair(Element element) {
    double[] numbers =
        Stream.of(StringUtils.split(element.getTextContent(), ", \t\r\n", 4))
            .mapToDouble(text -> NumberUtils.toDouble(text, Double.NaN))
            .toArray();
    if (numbers.length < 2 || !DoubleStream.of(numbers).allMatch(Double::isFinite)) {
      throw unusable("has no two numbers in its " + element.getLocalName());
    }
    return numbers;
  }

  private static List<Element> all(Element parent, String name) {
    NodeList nodes = parent.getElementsByTagNameNS("*", name);
    return IntStream.range(0, nodes.getLength()).mapToObj(i -> (Element) nodes.item(i)).toList();
  }

  private Element parse(byte[] xml) {
    int length = xml.length;
    // GDAL ends the text with a zero byte.
    while (length > 0 && xml[length - 1] == 0) {
      length--;
    }
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.setAttribute("jdk.xml.maxElementDepth", Limits.XML_DEPTH);
      DocumentBuilder builder = factory.newDocumentBuilder();
      // Without a handler the parser also prints its errors.
      builder.setErrorHandler(new DefaultHandler());
      return builder.parse(new ByteArrayInputStream(xml, 0, length)).getDocumentElement();
    } catch (SAXException | IOException | ParserConfigurationException e) {
      throw unusable("is broken XML (" + Causes.reason(e) + ")");
    }
  }

  private BadInputException unusable(String problem) {
    return new BadInputException(
        "The GMLJP2 box of %s %s. Fetch the file again, or make a GeoTIFF of it with gdalwarp."
            .formatted(file, problem));
  }
}
