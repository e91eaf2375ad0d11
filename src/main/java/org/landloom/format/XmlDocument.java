package org.landloom.format;

import java.io.ByteArrayInputStream;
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
 * An element of an XML file, searched by local names at any depth. A document with a DOCTYPE is
 * refused, so no outside entity is ever loaded.
 */
public record XmlDocument(String file, Element element) {
  /** Reads a file, or throws {@link BadInputException}. */
  public static XmlDocument read(Storage storage, FileLocation location) {
    try (ByteSource source = location.open(storage)) {
      Limits.check(source.name(), source.size(), Limits.XML_BYTES, "bytes");
      location.verify(storage);
      return parse(source.name(), source.readAll());
    }
  }

  /** Parses the XML within a file. Zero bytes may follow it. */
  public static XmlDocument parse(String file, byte[] xml) {
    Limits.check(file, xml.length, Limits.XML_BYTES, "bytes of XML");
    int length = xml.length;
    // In UTF-16, which starts with a byte-order mark, the last zero is half a character.
    while (length > 0 && xml[length - 1] == 0 && xml[0] != (byte) 0xFF) {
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
      return new XmlDocument(
          file, builder.parse(new ByteArrayInputStream(xml, 0, length)).getDocumentElement());
    } catch (SAXException | IOException | ParserConfigurationException e) {
      if (Causes.reason(e).contains("JAXP00010006")) {
        throw Limits.exceeded(file, Limits.XML_DEPTH, "elements within each other");
      } else if (Causes.reason(e).contains("disallow-doctype-decl")) {
        throw new BadInputException(
            file + " has a DOCTYPE, which could load other files. Remove that declaration.", e);
      }
      throw new BadInputException(
          "%s is broken XML (%s). Fetch the product again.".formatted(file, Causes.reason(e)), e);
    }
  }

  /** Returns the elements below this one that have any of some names. */
  public List<XmlDocument> all(String... names) {
    List<XmlDocument> found = new ArrayList<>();
    for (String name : names) {
      NodeList nodes = element.getElementsByTagNameNS("*", name);
      for (int i = 0, count = nodes.getLength(); i < count; i++) {
        found.add(new XmlDocument(file, (Element) nodes.item(i)));
      }
    }
    return found;
  }

  /** Returns the elements right below this one whose names match a pattern. */
  public List<XmlDocument> children(String pattern) {
    List<XmlDocument> found = new ArrayList<>();
    for (org.w3c.dom.Node node = element.getFirstChild();
        node != null;
        node = node.getNextSibling()) {
      if (node instanceof Element child && child.getLocalName().matches(pattern)) {
        found.add(new XmlDocument(file, child));
      }
    }
    return found;
  }

  /** Returns the first of {@link #children}, if there is one. */
  public Optional<XmlDocument> child(String pattern) {
    return children(pattern).stream().findFirst();
  }

  /** Returns the first of {@link #all}, if there is one. */
  public Optional<XmlDocument> find(String... names) {
    return all(names).stream().findFirst();
  }

  /** Returns the first of {@link #all}, or throws. */
  public XmlDocument get(String... names) {
    return find(names).orElseThrow(() -> wrong("has no " + names[0]));
  }

  /** Returns the element's name without a prefix. */
  public String name() {
    return element.getLocalName();
  }

  /** Returns its text without the space around it. */
  public String text() {
    return element.getTextContent().strip();
  }

  /** Returns an attribute, which is empty if it is absent. */
  public String attribute(String name) {
    return element.getAttribute(name);
  }

  /** Converts the text, and throws with the file's name if that fails. */
  public <T> T as(Function<String, T> converter) {
    try {
      return converter.apply(text());
    } catch (IllegalArgumentException | DateTimeException e) {
      throw wrong("has the unusable " + name() + " '" + text() + "'");
    }
  }

  /** Returns the text as a finite number, or throws. */
  public double number() {
    return as(text -> new BigDecimal(text).doubleValue());
  }

  /** Returns the text as a number above 0, or throws. */
  public double positive() {
    double value = number();
    if (value <= 0) {
      throw wrong("has the unusable " + name() + " '" + text() + "'");
    }
    return value;
  }

  /** Returns the error for a problem with the file. */
  public BadInputException wrong(String problem) {
    return new BadInputException(file + " " + problem + ". Fetch the product again.");
  }
}
