package org.landloom.page;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import org.jspecify.annotations.Nullable;

/** A white picture to draw on. Texts are left out on a system without fonts. */
final class Canvas {
  static final int INK = 0x22262A;
  static final int GREY = 0x5A6168;
  static final boolean HAS_FONTS = hasFonts();

  private final BufferedImage image;
  private final Graphics2D pen;

  Canvas(int width, int height) {
    image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    pen = image.createGraphics();
    box(0, 0, width, height, 0xFFFFFF);
    pen.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
  }

  private static boolean hasFonts() {
    try {
      return new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB)
              .createGraphics()
              .getFontMetrics(new Font(Font.SANS_SERIF, Font.PLAIN, 12))
              .stringWidth("a")
          > 0;
    } catch (RuntimeException | LinkageError | InternalError e) {
      return false;
    }
  }

  BufferedImage image() {
    return image;
  }

  void box(int x, int y, int width, int height, int colour) {
    pen.setColor(new Color(colour));
    pen.fillRect(x, y, width, height);
  }

  /** Fills a shape, or with a {@code width} above 0 draws its outline. */
  void shape(Shape shape, int colour, float width) {
    pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    pen.setColor(new Color(colour));
    pen.fill(
        width > 0
            ? new BasicStroke(width, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND)
                .createStrokedShape(shape)
            : shape);
    pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_OFF);
  }

  void clip(@Nullable Rectangle2D area) {
    pen.setClip(area);
  }

  void title(String text, int x) {
    write(text, x, 28, 0, new Font(Font.SANS_SERIF, Font.BOLD, 17), INK);
  }

  /** Writes a text that starts (0), is centred (0.5) or ends (1) at x, and returns its width. */
  int text(String text, double x, double y, double anchor) {
    return write(text, x, y, anchor, new Font(Font.SANS_SERIF, Font.PLAIN, 14), GREY);
  }

  private int write(String text, double x, double y, double anchor, Font font, int colour) {
    if (!HAS_FONTS) {
      return 0;
    }
    pen.setFont(font);
    pen.setColor(new Color(colour));
    int width = pen.getFontMetrics().stringWidth(text);
    pen.drawString(text, (float) (x - anchor * width), (float) y);
    return width;
  }
}
