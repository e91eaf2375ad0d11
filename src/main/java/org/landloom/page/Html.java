package org.landloom.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.landloom.storage.ByteSource;
import org.landloom.storage.Checksum;
import org.landloom.storage.Storage;

/** A piece of a page. Text gets in only through {@link #text}, so that a name is never markup. */
public record Html(String markup) {
  /** Returns a text, escaped. */
  public static Html text(Object text) {
    return new Html(
        text.toString()
            .replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;")
            .replace("\"", "&quot;")
            .replace("'", "&#39;"));
  }

  /** Fills each {@code %s} of a template: with a piece as it is, and with anything else as text. */
  public static Html of(String template, Object... values) {
    return new Html(
        template.formatted(
            Stream.of(values)
                .map(value -> (value instanceof Html piece ? piece : text(value)).markup)
                .toArray()));
  }

  /** Puts pieces one after another. */
  public static Html join(Stream<Html> pieces) {
    return new Html(pieces.map(Html::markup).collect(Collectors.joining("\n")));
  }

  /** Returns a box with a title. */
  public static Html card(String title, Html content) {
    return of("<div class=\"card\"><h3>%s</h3>%s</div>", title, content);
  }

  /** Returns a table of rows. */
  public static Html table(Stream<Html> rows) {
    return of("<table>%s</table>", join(rows));
  }

  /** Returns a table's first row. */
  public static Html header(Stream<String> names) {
    return of("<tr>%s</tr>", join(names.map(name -> of("<th>%s</th>", name))));
  }

  /** Returns a row of texts or pieces. */
  public static Html row(Object... cells) {
    return of("<tr>" + "<td>%s</td>".repeat(cells.length) + "</tr>", cells);
  }

  /** Returns a name behind a square of its CSS colour. */
  public static Html swatch(String colour, String name) {
    return of("<span class=\"swatch\" style=\"background:%s\"></span>%s", colour, name);
  }

  /** Returns a box with the picture of a PNG file. */
  public static Html picture(Storage storage, Path png) {
    try (ByteSource source = storage.open(png)) {
      return of("<div class=\"card\">%s</div>", image("png", source.readAll(), png.getName()));
    }
  }

  /** Returns a picture that is stored in the page. */
  public static Html image(String type, byte[] bytes, String description) {
    return of(
        "<img alt=\"%s\" src=\"data:image/%s;base64,%s\">",
        description, type, Base64.getEncoder().encodeToString(bytes));
  }

  /** Returns a whole page, which loads nothing from anywhere. */
  public static Html page(String title, Html body) {
    String script = resource("page.js");
    String hash =
        Base64.getEncoder().encodeToString(Checksum.newDigest().digest(script.getBytes(UTF_8)));
    return of(
        """
        <!DOCTYPE html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy"
          content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-%s'">
        <title>%s</title>
        <style>%s</style>
        <main>
        %s
        </main>
        <script>%s</script>
        </html>
        """,
        hash, title, new Html(resource("page.css")), body, new Html(script));
  }

  private static String resource(String name) {
    try (InputStream in = Html.class.getResourceAsStream(name)) {
      return new String(requireNonNull(in).readAllBytes(), UTF_8).replace("\r", "");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
