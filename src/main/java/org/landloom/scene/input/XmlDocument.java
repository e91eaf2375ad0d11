package org.landloom.scene.input;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.landloom.run.BadInputException;
import org.landloom.run.Causes;
import org.landloom.run.Limits;
import org.landloom.storage.ByteSource;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * An element of a metadata file, searched by local names, because namespaces carry the format's
 * version. Documents with a DOCTYPE are refused, so no outside entity is ever loaded.
 */
record XmlDocument(String file, Element element) {
  static XmlDocument read(Storage storage, FileLocation location) {
    try (ByteSource source = location.open(storage)) {
      Limits.check(source.name(), source.size(), Limits.XML_BYTES, "bytes");
      location.verify(storage);
      try {
        DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
        factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
        factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
        factory.setAttribute("jdk.xml.maxElementDepth", Limits.XML_DEPTH);
        DocumentBuilder builder = factory.newDocumentBuilder();
        // Without a handler the parser also prints its errors.
        builder.setErrorHandler(new DefaultHandler());
        return new XmlDocument(source.name(), builder.parse(source.stream()).getDocumentElement());
      } catch (SAXException | IOException | ParserConfigurationException e) {
        if (Causes.reason(e).contains("JAXP00010006")) {
          throw Limits.exceeded(source.name(), Limits.XML_DEPTH, "elements within each other");
        }
        throw new BadInputException(
            "%s is broken XML (%s). Fetch the product again."
                .formatted(source.name(), Causes.reason(e)),
            e);
      }
    }
  }

  /** Returns the elements below this one that have any of the names. */
  List<XmlDocument> all(String... names) {
    List<XmlDocument> found = new ArrayList<>();
    for (String name : names) {
      NodeList nodes = element.getElementsByTagNameNS("*", name);
      for (int i = 0, count = nodes.getLength(); i < count; i++) {
        found.add(new XmlDocument(file, (Element) nodes.item(i)));
      }
    }
    return found;
  }

  Optional<XmlDocument> find(String... names) {
    return all(names).stream().findFirst();
  }

  XmlDocument get(String... names) {
    return find(names).orElseThrow(() -> wrong("has no " + names[0]));
  }

  String text() {
    return element.getTextContent().strip();
  }

  String attribute(String name) {
    return element.getAttribute(name);
  }

  /** Converts the text; whatever the converter throws is reported as a wrong value. */
  <T> T as(Function<String, T> converter) {
    try {
      return converter.apply(text());
    } catch (IllegalArgumentException | DateTimeException e) {
      throw wrong("has the unusable " + element.getLocalName() + " '" + text() + "'");
    }
  }

  double number() {
    return as(text -> new BigDecimal(text).doubleValue());
  }

  double positive() {
    double value = number();
    if (value <= 0) {
      throw wrong("has the unusable " + element.getLocalName() + " '" + text() + "'");
    }
    return value;
  }

  BadInputException wrong(String problem) {
    return new BadInputException(file + " " + problem + ". Fetch the product again.");
  }
}
