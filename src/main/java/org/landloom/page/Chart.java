package org.landloom.page;

import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import org.landloom.run.Text;

/** Dots, lines and bars on two axes. Points with a NaN are left out. */
public final class Chart {
  /** Colours that tell series apart, also for the colour-blind. */
  public static final List<Integer> COLOURS = List.of(0x0072B2, 0xD55E00, 0x009E73);

  /** The colour of samples and guides. */
  public static final int GREY = 0x80868C;

  private static final int LEFT = 70;
  private static final int TOP = 66;
  private static final int RIGHT = 24;
  private static final int BOTTOM = 54;

  /**
   * A range with its name.
   *
   * @param whole true to mark only whole numbers, such as years
   */
  public record Axis(String name, double min, double max, boolean whole) {
    /** Returns an axis with a margin around the finite ones of some values. */
    public static Axis around(String name, DoubleStream values, boolean whole) {
      DoubleSummaryStatistics range = values.filter(Double::isFinite).summaryStatistics();
      double min = range.getCount() == 0 ? 0 : range.getMin();
      double max = range.getCount() == 0 ? 0 : range.getMax();
      double margin = max > min ? (max - min) / 20 : 1;
      return new Axis(name, min - margin, max + margin, whole);
    }

    private double share(double value) {
      return (value - min) / (max - min);
    }

    private void ticks(BiConsumer<Double, String> tick) {
      double step = Math.max(whole ? 1 : 0, roundStep((max - min) / 8));
      int decimals = (int) Math.max(0, -Math.floor(Math.log10(step)));
      for (long i = (long) Math.ceil(min / step); i * step <= max; i++) {
        tick.accept(share(i * step), Text.fixed(i * step, decimals));
      }
    }
  }

  private final Canvas canvas;
  private final Axis across;
  private final Axis up;
  private final Rectangle2D area;
  private int legend;

  /** Starts a chart of this size in pixels. */
  public Chart(String title, Axis across, Axis up, int width, int height) {
    Canvas own = new Canvas(width, height);
    Rectangle2D box =
        new Rectangle2D.Double(LEFT, TOP, width - LEFT - RIGHT, height - TOP - BOTTOM);
    own.title(title, 16);
    own.text(up.name, 16, TOP - 14, 0);
    own.text(across.name, box.getCenterX(), height - 12, 0.5);
    across.ticks(
        (share, label) -> {
          int x = (int) Math.round(LEFT + share * box.getWidth());
          own.box(x, TOP, 1, (int) box.getHeight(), MapPicture.MISSING);
          own.text(label, x, box.getMaxY() + 19, 0.5);
        });
    up.ticks(
        (share, label) -> {
          int y = (int) Math.round(box.getMaxY() - share * box.getHeight());
          own.box(LEFT, y, (int) box.getWidth(), 1, MapPicture.MISSING);
          own.text(label, LEFT - 8, y + 5, 1);
        });
    this.canvas = own;
    this.across = across;
    this.up = up;
    this.area = box;
    this.legend = width - RIGHT;
  }

  /** Returns the least of 1, 2 or 5 times a power of ten that is at least {@code least}. */
  public static double roundStep(double least) {
    double power = Math.pow(10, Math.floor(Math.log10(least)));
    return DoubleStream.of(1, 2, 5)
        .map(factor -> factor * power)
        .filter(step -> step >= least)
        .findFirst()
        .orElse(10 * power);
  }

  /** Returns a PNG of charts of one size, one below another. */
  public static byte[] png(List<Chart> charts) {
    BufferedImage first = charts.get(0).canvas.image();
    BufferedImage all = new Canvas(first.getWidth(), first.getHeight() * charts.size()).image();
    for (int i = 0; i < charts.size(); i++) {
      all.getRaster().setRect(0, i * first.getHeight(), charts.get(i).canvas.image().getRaster());
    }
    return Pictures.encode(all, "png");
  }

  /** Adds a name to the legend, to the left of the earlier ones. */
  public Chart key(String name, int colour) {
    legend -= canvas.text(name, legend, TOP - 14, 1) + 18;
    canvas.box(legend, TOP - 25, 12, 12, colour);
    legend -= 16;
    return this;
  }

  /** Draws a dot, or with a {@code stroke} above 0 a ring. */
  public Chart dot(double x, double y, int colour, double radius, float stroke) {
    if (across.share(x) >= 0 && across.share(x) <= 1 && up.share(y) >= 0 && up.share(y) <= 1) {
      canvas.shape(
          new Ellipse2D.Double(left(x) - radius, top(y) - radius, 2 * radius, 2 * radius),
          colour,
          stroke);
    }
    return this;
  }

  /** Draws a line through points. */
  public Chart line(double[] xs, double[] ys, int colour) {
    Path2D path = new Path2D.Double();
    for (int i = 0; i < xs.length; i++) {
      boolean joined = i > 0 && !Double.isNaN(ys[i - 1] + ys[i]);
      if (joined) {
        path.lineTo(left(xs[i]), top(ys[i]));
      } else if (!Double.isNaN(ys[i])) {
        path.moveTo(left(xs[i]), top(ys[i]));
      }
    }
    canvas.clip(area);
    canvas.shape(path, colour, 1.6f);
    canvas.clip(null);
    return this;
  }

  /** Draws a bar from 0 up to a height. */
  public Chart bar(double from, double to, double height) {
    canvas.shape(
        new Rectangle2D.Double(
            left(from), top(height), Math.max(1, left(to) - left(from) - 1), top(0) - top(height)),
        COLOURS.get(0),
        0);
    return this;
  }

  private double left(double x) {
    return LEFT + across.share(x) * area.getWidth();
  }

  private double top(double y) {
    return area.getMaxY() - up.share(y) * area.getHeight();
  }
}
