package org.landloom.analysis.phenology.summary;

import geotrellis.raster.Tile;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SortedMap;
import org.apache.hadoop.fs.Path;
import org.landloom.analysis.mosaic.BlockRun;
import org.landloom.analysis.mosaic.Zoning;
import org.landloom.analysis.phenology.fit.Parameter;
import org.landloom.format.tiff.CogLayout;
import org.landloom.format.tiff.CogPart;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.storage.Storage;

/** Takes one block through all years. */
record BlockSummary(Storage storage, Path work, Subject subject) implements Serializable {
  record Done(List<CogPart.Receipt> parts, Totals totals) implements BlockRun.Done {
    @Override
    public List<String> files() {
      return parts.stream().map(CogPart.Receipt::file).toList();
    }
  }

  Done run(Window block, Zoning zoning) {
    List<CogPart> parts = new ArrayList<>();
    Totals totals = new Totals();
    try {
      subject
          .parameters()
          .forEach(
              parameter ->
                  parts.add(
                      new CogPart(
                          storage, work, parameter.label() + ".tif", subject.layout(), block)));
      block.tiles(CogLayout.TILE, CogLayout.TILE).forEach(tile -> add(tile, zoning, parts, totals));
      return new Done(parts.stream().map(CogPart::commit).toList(), totals);
    } finally {
      parts.forEach(CogPart::close);
    }
  }

  private void add(Window tile, Zoning zoning, List<CogPart> parts, Totals totals) {
    List<Parameter> parameters = subject.parameters();
    SortedMap<String, int[]> zones = zoning.zones(tile);
    BitSet outside = zoning.outside(tile);
    List<Moments> moments = parameters.stream().map(parameter -> new Moments(tile.size())).toList();
    for (int year : subject.years()) {
      float[][] bands = subject.read(storage, year, tile);
      for (int band = 0; band < bands.length; band++) {
        float[] values = bands[band];
        outside.stream().forEach(pixel -> values[pixel] = Float.NaN);
        moments.get(band).add(year - subject.years().get(0), values);
        totals.count(parameters.get(band), year, Statistic.MEAN, values, zones);
      }
    }
    for (int band = 0; band < parameters.size(); band++) {
      List<Tile> channels = new ArrayList<>();
      for (Statistic statistic : Statistic.values()) {
        float[] values = moments.get(band).of(statistic);
        channels.add(Tiles.of(values, tile.width(), tile.height()));
        if (statistic != Statistic.YEARS) {
          totals.count(parameters.get(band), 0, statistic, values, zones);
        }
      }
      parts.get(band).add(tile, channels);
    }
  }
}
