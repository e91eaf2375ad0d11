package org.landloom.format.polygons;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringTokenizer;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;
import org.landloom.run.BadInputException;
import org.landloom.run.Limits;
import org.landloom.storage.ByteSource;
import org.locationtech.jts.geom.Geometry;

/**
 * Streams the placemarks of a KML document. One with a DOCTYPE is refused, and nothing is loaded.
 */
final class KmlPlacemarks implements AutoCloseable {
  /**
   * A placemark.
   *
   * @param folders the names of the folders and documents around it
   * @param values by field, in any case: its name, description and extended data, and its folder
   */
  record Placemark(List<String> folders, Map<String, String> values, Geometry geometry) {}

  private static final Pattern COMMA = Pattern.compile("\\s*+,\\s*+");

  private final ByteSource source;
  private final XMLStreamReader xml;

  /** The open elements above a placemark, and the name that each has given itself. */
  private final List<String> elements = new ArrayList<>();

  private final List<String> names = new ArrayList<>();
  private long vertices;

  KmlPlacemarks(ByteSource source) {
    this.source = source;
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // Exports often use a prefix, such as xsi or gx, that they never declare.
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    factory.setProperty("jdk.xml.maxElementDepth", Limits.XML_DEPTH);
    try {
      this.xml = factory.createXMLStreamReader(decoded(source));
    } catch (XMLStreamException | IOException | IllegalArgumentException e) {
      source.close();
      throw damaged(e);
    }
  }

  /** The parser would print its own complaints about an encoding. */
  private static Reader decoded(ByteSource source) throws IOException {
    String head =
        new String(source.read(0, Math.min(200, source.size())), StandardCharsets.ISO_8859_1);
    Matcher declared =
        Pattern.compile("^<\\?xml[^>]*encoding=[\"']((?!(?i)utf)[\\w-]+)").matcher(head);
    Charset charset =
        head.matches("(?s)(\\xFF\\xFE|\\xFE\\xFF).*")
            ? StandardCharsets.UTF_16
            : declared.find() ? Charset.forName(declared.group(1)) : StandardCharsets.UTF_8;
    InputStream bytes = source.stream();
    bytes.skipNBytes(head.matches("(?s)\\xEF\\xBB\\xBF.*") ? 3 : 0);
    return new InputStreamReader(bytes, charset.newDecoder());
  }

  /** Returns the next placemark, or null after the last. */
  @Nullable Placemark next() {
    try {
      while (xml.hasNext()) {
        int event = xml.next();
        if (event == XMLStreamConstants.DTD) {
          throw new XMLStreamException("it has a DOCTYPE, which could load outside entities");
        } else if (event == XMLStreamConstants.END_ELEMENT) {
          elements.remove(elements.size() - 1);
          names.remove(names.size() - 1);
        } else if (event == XMLStreamConstants.START_ELEMENT && tag().equals("Placemark")) {
          return placemark();
        } else if (event == XMLStreamConstants.START_ELEMENT
            && tag().equals("name")
            && !names.isEmpty()) {
          names.set(names.size() - 1, text());
        } else if (event == XMLStreamConstants.START_ELEMENT) {
          elements.add(tag());
          names.add("");
        }
      }
      return null;
    } catch (XMLStreamException | IllegalArgumentException e) {
      throw String.valueOf(e.getMessage()).contains("JAXP00010006")
          ? Limits.exceeded(source.name(), Limits.XML_DEPTH, "elements within each other")
          : damaged(e);
    }
  }

  private Placemark placemark() throws XMLStreamException {
    Map<String, String> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    List<String> folders = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      if (!names.get(i).isEmpty()) {
        folders.add(names.get(i));
        if (elements.get(i).equals("Folder")) {
          values.put("folder", names.get(i));
        }
      }
    }
    List<Geometry> parts = new ArrayList<>();
    vertices = 0;
    while (nextChild()) {
      switch (tag()) {
        case "name", "description" -> values.putIfAbsent(tag(), text());
        case "ExtendedData" -> data(values);
        default -> shapes(parts);
      }
    }
    values.values().removeIf(String::isEmpty);
    return new Placemark(folders, values, Wkb.GEOMETRY.buildGeometry(parts));
  }

  private void data(Map<String, String> values) throws XMLStreamException {
    while (nextChild()) {
      String field = xml.getAttributeValue(null, "name");
      if (field != null && tag().equals("SimpleData")) {
        values.put(field, text());
      } else if (field != null && tag().equals("Data")) {
        while (nextChild()) {
          boolean value = tag().equals("value");
          String text = text();
          if (value) {
            values.put(field, text);
          }
        }
      } else {
        data(values);
      }
    }
  }

  /** Adds the shapes that the element at hand is or holds. */
  private void shapes(List<Geometry> parts) throws XMLStreamException {
    List<double[]> runs = new ArrayList<>();
    String tag = tag();
    if (tag.equals("Polygon")) {
      while (nextChild()) {
        List<double[]> rings = new ArrayList<>();
        int place = tag().equals("outerBoundaryIs") ? 0 : runs.size();
        coordinates(rings);
        runs.addAll(place, rings);
      }
      parts.add(GeometryType.polygon(runs));
    } else if (tag.matches("Point|LineString|LinearRing")) {
      coordinates(runs);
      parts.add(
          (tag.equals("Point") ? GeometryType.POINT : GeometryType.LINE_STRING).ofPoints(runs));
    } else {
      while (nextChild()) {
        shapes(parts);
      }
    }
  }

  private void coordinates(List<double[]> runs) throws XMLStreamException {
    if (!tag().equals("coordinates")) {
      while (nextChild()) {
        coordinates(runs);
      }
      return;
    }
    DoubleStream.Builder points = DoubleStream.builder();
    for (StringTokenizer tuples = new StringTokenizer(COMMA.matcher(text()).replaceAll(","));
        tuples.hasMoreTokens(); ) {
      String tuple = tuples.nextToken();
      String[] numbers = StringUtils.stripEnd(tuple, ",").split(",", -1);
      double longitude =
          numbers.length < 2 || numbers.length > 3
              ? Double.NaN
              : NumberUtils.toDouble(numbers[0], Double.NaN);
      double latitude =
          Double.isNaN(longitude) ? Double.NaN : NumberUtils.toDouble(numbers[1], Double.NaN);
      if (!(Math.abs(longitude) <= 360 && Math.abs(latitude) <= 90)) {
        throw new XMLStreamException(
            "'" + StringUtils.abbreviate(tuple, 60) + "' is not a longitude and a latitude");
      }
      Limits.check(source.name(), ++vertices, Limits.VERTICES, "vertices in one geometry");
      points.add(longitude).add(latitude);
    }
    runs.add(points.build().toArray());
  }

  /** Moves to the next element within the one at hand, or else to that one's end. */
  private boolean nextChild() throws XMLStreamException {
    while (true) {
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT || event == XMLStreamConstants.END_ELEMENT) {
        return event == XMLStreamConstants.START_ELEMENT;
      }
    }
  }

  private String tag() {
    return xml.getLocalName().substring(xml.getLocalName().indexOf(':') + 1);
  }

  /** Returns all text in the element at hand. A description may hold HTML's elements. */
  private String text() throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    for (int open = 1; open > 0; ) {
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT || event == XMLStreamConstants.END_ELEMENT) {
        open += event == XMLStreamConstants.START_ELEMENT ? 1 : -1;
      } else if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
        Limits.check(
            source.name(),
            text.append(xml.getText()).length(),
            Limits.TEXT_BYTES,
            "characters in one element");
      }
    }
    return text.toString().strip();
  }

  private BadInputException damaged(Exception cause) {
    String reason =
        cause instanceof XMLStreamException parsing
                && parsing.getNestedException() instanceof CharacterCodingException
            ? "its text is not in the encoding that it declares"
            : StringUtils.normalizeSpace(String.valueOf(cause.getMessage()))
                .replaceFirst("^ParseError at .*?\\[(\\d+),\\d+] Message:", "line $1:");
    return new BadInputException(
        "%s is cut off or not KML (%s). Fetch or save it again.".formatted(source.name(), reason),
        cause);
  }

  @Override
  public void close() {
    source.close();
  }
}
