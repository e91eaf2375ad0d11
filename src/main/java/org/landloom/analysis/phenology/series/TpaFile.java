package org.landloom.analysis.phenology.series;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.landloom.analysis.phenology.fit.Clock;
import org.landloom.analysis.phenology.fit.Parameter;
import org.landloom.analysis.phenology.fit.Season;
import org.landloom.storage.ByteSource;
import org.landloom.storage.PendingFile;
import org.landloom.storage.Storage;

/**
 * TIMESAT 3's file of seasons. Dated series are stored as daily ones, with time 1 on the first 1
 * January.
 */
final class TpaFile {
  private static final int SEASON_BYTES = 4 * Parameter.TIMESAT.size();
  private static final int MAX_SEASONS = 4000;

  private TpaFile() {}

  /**
   * Returns each place's seasons. The file has no time of the peak, so their middle gives the year.
   */
  static List<Fitted> read(Storage storage, Path path) {
    List<Fitted> all = new ArrayList<>();
    try (ByteSource source = storage.open(path)) {
      TimesatHeader header = TimesatHeader.read(source);
      Clock clock = Clock.ofSamples(header.perYear());
      for (long at = TimesatHeader.BYTES; at < source.size(); ) {
        IntBuffer place = little(source.read(at, 12)).asIntBuffer();
        int count = place.get(2);
        if (count < 0
            || count > MAX_SEASONS
            || place.get(0) > header.lastRow()
            || place.get(1) > header.lastColumn()) {
          throw TimesatHeader.damaged(source);
        }
        ByteBuffer stored = little(source.read(at + 12, (long) count * SEASON_BYTES));
        at += 12 + stored.capacity();
        List<Season> seasons = new ArrayList<>();
        while (stored.hasRemaining()) {
          double[] values =
              Parameter.TIMESAT.stream().mapToDouble(parameter -> stored.getFloat()).toArray();
          // TIMESAT writes zeros for a season that it could not fit.
          if (values[Parameter.LENGTH.position()] > 0) {
            seasons.add(new Season(clock.yearOf(values[Parameter.MID.position()]), values));
          }
        }
        all.add(new Fitted(header.name(place.get(0), place.get(1)), clock, seasons));
      }
    }
    return all;
  }

  /** Writes {@code seasons.tpa} and its index {@code seasons.ndx}, with each series as a row. */
  static void write(Storage storage, Path folder, List<Fitted> all) {
    Clock clock = all.get(0).clock();
    IntSummaryStatistics years =
        all.stream()
            .flatMap(series -> series.seasons().stream())
            .mapToInt(Season::year)
            .summaryStatistics();
    int first = clock.dated() ? years.getMin() : 1;
    try (PendingFile out = storage.create(new Path(folder, "seasons.tpa"));
        PendingFile index = storage.create(new Path(folder, "seasons.ndx"))) {
      out.write(
          new TimesatHeader(years.getMax() - first + 1, (int) clock.year(), 1, all.size(), 1, 1)
              .bytes());
      for (int row = 1; row <= all.size(); row++) {
        List<Season> seasons = all.get(row - 1).found();
        index.write(
            little(new byte[32])
                .putLong(row)
                .putLong(1)
                .putLong(seasons.size())
                .putLong(out.size() + 1)
                .array());
        byte[] bytes = new byte[12 + seasons.size() * SEASON_BYTES];
        ByteBuffer place = little(bytes).putInt(row).putInt(1).putInt(seasons.size());
        for (Season season : seasons) {
          double shift = clock.zeroOf(season.year()) - clock.zeroOf(first);
          Parameter.TIMESAT.forEach(
              parameter ->
                  place.putFloat(
                      (float) (season.get(parameter) + (parameter.isTime() ? shift : 0))));
        }
        out.write(bytes);
      }
      out.commit();
      index.commit();
    }
  }

  private static ByteBuffer little(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
