package org.landloom.analysis.phenology.image;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.landloom.analysis.mosaic.Zoning;
import org.landloom.analysis.phenology.Census;
import org.landloom.analysis.phenology.RunRecord;
import org.landloom.analysis.phenology.fit.Reason;
import org.landloom.analysis.phenology.fit.Season;
import org.landloom.analysis.phenology.fit.SeasonFinder;
import org.landloom.grid.Window;

/** Fits every pixel of one tile. */
record TileFit(Stack stack, TileStore store) implements Serializable {
  TileStore.Receipt run(Window tile, Zoning zoning) {
    List<Integer> years = stack.years();
    int first = years.get(0);
    int last = years.get(years.size() - 1);
    BitSet pixels = zoning.outside(tile);
    pixels.flip(0, tile.size());
    long inside = pixels.cardinality();
    SortedMap<RunRecord.Raster, SeasonPlanes> rasters = new TreeMap<>();
    Census census = Census.empty();
    if (inside == 0) {
      return store.write(tile, census, rasters);
    }
    TileSeries series = new TileSeries(store.storage(), stack, tile);
    pixels.and(series.withValues());
    census.counts().put(Reason.NO_DATA, (inside - pixels.cardinality()) * years.size());
    SeasonFinder finder = new SeasonFinder(stack.settings().fit());
    for (int pixel = pixels.nextSetBit(0); pixel >= 0; pixel = pixels.nextSetBit(pixel + 1)) {
      RunRecord.Raster raster = new RunRecord.Raster(0, 0);
      for (Season season : finder.find(series.at(pixel))) {
        if (season.isFound() || (season.year() >= first && season.year() <= last)) {
          raster =
              new RunRecord.Raster(
                  season.year(), season.year() == raster.year() ? raster.season() + 1 : 1);
          rasters.computeIfAbsent(raster, key -> new SeasonPlanes(key, tile)).set(pixel, season);
          census.add(season);
        }
      }
    }
    return store.write(tile, census, rasters);
  }
}
