package org.landloom.analysis.mosaic;

import java.io.Serializable;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.landloom.format.tiff.CogLayout;
import org.landloom.format.tiff.CogPart;
import org.landloom.run.TaskResults;
import org.landloom.storage.result.WorkFolder;

/** Joins the parts that blocks have written to rasters, one task for each. */
public final class Assembly {
  private record Raster(CogLayout layout, List<CogPart.Receipt> parts) implements Serializable {}

  /** What to do with a finished raster, in the task that wrote it. */
  public interface Afterwards extends Consumer<Path>, Serializable {}

  private Assembly() {}

  /** Returns the names of the rasters that some parts make up, sorted. */
  public static List<String> names(List<CogPart.Receipt> parts) {
    return parts.stream().map(CogPart.Receipt::name).distinct().sorted().toList();
  }

  /** Writes the rasters into the folder {@code target}. */
  public static void run(
      SparkSession spark,
      WorkFolder work,
      Path target,
      List<CogPart.Receipt> parts,
      Function<String, CogLayout> layouts,
      Afterwards afterwards) {
    SortedMap<String, List<CogPart.Receipt>> files =
        parts.stream()
            .collect(
                Collectors.groupingBy(CogPart.Receipt::name, TreeMap::new, Collectors.toList()));
    TaskResults.map(
        spark,
        files.entrySet().stream()
            .map(file -> new Raster(layouts.apply(file.getKey()), file.getValue()))
            .toList(),
        1,
        raster -> {
          Path file = new Path(target, raster.parts.get(0).name());
          CogPart.assemble(work.storage(), work.path(), file, raster.layout, raster.parts);
          afterwards.accept(file);
          return true;
        },
        done -> {});
  }
}
