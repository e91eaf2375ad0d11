package org.landloom.analysis.phenology.series;

import java.io.Serializable;
import java.util.List;
import org.landloom.analysis.phenology.fit.Clock;
import org.landloom.analysis.phenology.fit.Season;

/** A series' seasons, with its years that have none. */
record Fitted(String name, Clock clock, List<Season> seasons) implements Serializable {
  List<Season> found() {
    return seasons.stream().filter(Season::isFound).toList();
  }
}
