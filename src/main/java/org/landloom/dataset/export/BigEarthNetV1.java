package org.landloom.dataset.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.landloom.dataset.archive.SplitRule;
import org.landloom.grid.Crs;
import org.landloom.label.legend.LabelColumn;
import org.landloom.label.legend.LabelLayer;
import org.landloom.label.legend.Legend;
import org.landloom.storage.Json;

/**
 * BigEarthNet v1: a folder for each patch with its bands and its JSON, and a CSV for each split.
 */
record BigEarthNetV1(ExportContext context, Path out) implements ShardFileLayout {
  static final String ROOT = "BigEarthNet-v1.0";
  static final List<String> SPLIT_FILES =
      List.of("bigearthnet-train.csv", "bigearthnet-val.csv", "bigearthnet-test.csv");

  /** Loaders fail on a name that is not among v1's 43. */
  private static final Set<String> UNKNOWN_CLASSES =
      Stream.of("335", "990", "995")
          .map(code -> Legend.CORINE.find(code).orElseThrow().name())
          .collect(Collectors.toSet());

  @Override
  public Path file(String shard) {
    return new Path(out, SHARDS + "/" + shard + ".zip");
  }

  @Override
  public ShardWriter open(String shard) {
    Map<Integer, String> projections = new HashMap<>();
    return new ZipShard(context.storage(), file(shard)) {
      @Override
      public Optional<Listing> add(Sample sample) throws IOException {
        SelectedPatch patch = sample.patch();
        String name = context.v1Name(patch);
        String stem = ROOT + "/" + name + "/" + name;
        List<String> labels =
            patch.names(LabelLayer.CORINE, LabelColumn.Content.LABELS).stream()
                .filter(label -> !UNKNOWN_CLASSES.contains(label))
                .toList();
        putBands(stem, sample, false);
        String projection = projections.computeIfAbsent(patch.epsg(), BigEarthNetV1::projection);
        put(stem + "_labels_metadata.json", metadata(patch, labels, projection).getBytes(UTF_8));
        return Optional.of(Listing.of(sample, name, labels, context, 0));
      }
    };
  }

  /** For Sentinel-2's own zones, in the spelling that GDAL had when the original was made. */
  private static String projection(int epsg) {
    if ((epsg / 100 != 326 && epsg / 100 != 327) || epsg % 100 > 60) {
      return Crs.epsg(epsg).toWkt();
    }
    boolean north = epsg / 100 == 326;
    return """
    PROJCS["WGS 84 / UTM zone %s%s",GEOGCS["WGS 84",DATUM["WGS_1984",\
    SPHEROID["WGS 84",6378137,298.257223563,AUTHORITY["EPSG","7030"]],AUTHORITY["EPSG","6326"]],\
    PRIMEM["Greenwich",0,AUTHORITY["EPSG","8901"]],\
    UNIT["degree",0.0174532925199433,AUTHORITY["EPSG","9122"]],\
    AXIS["Latitude",NORTH],AXIS["Longitude",EAST],AUTHORITY["EPSG","4326"]],\
    PROJECTION["Transverse_Mercator"],PARAMETER["latitude_of_origin",0],\
    PARAMETER["central_meridian",%s],PARAMETER["scale_factor",0.9996],\
    PARAMETER["false_easting",500000],PARAMETER["false_northing",%s],\
    UNIT["metre",1,AUTHORITY["EPSG","9001"]],AXIS["Easting",EAST],AXIS["Northing",NORTH],\
    AUTHORITY["EPSG","%s"]]\
    """
        .formatted(
            epsg % 100, north ? "N" : "S", epsg % 100 * 6 - 183, north ? 0 : 10_000_000, epsg);
  }

  private String metadata(SelectedPatch patch, List<String> labels, String projection) {
    ObjectNode json = Json.MAPPER.createObjectNode();
    labels.forEach(json.putArray("labels")::add);
    json.putObject("coordinates")
        .put("ulx", Math.round(patch.bounds().getMinX()))
        .put("uly", Math.round(patch.bounds().getMaxY()))
        .put("lrx", Math.round(patch.bounds().getMaxX()))
        .put("lry", Math.round(patch.bounds().getMinY()));
    String source = context.names(patch.productId()).l1cName();
    String time = patch.sensingTime();
    json.put("projection", projection)
        .put("tile_source", source == null ? patch.productId() : source + ".SAFE")
        .put("acquisition_date", time == null ? null : time.substring(0, 19).replace('T', ' '));
    json.setAll(patch.only(context.ownColumns()));
    return json.toString();
  }

  @Override
  public void finish(Iterable<SortedMap<String, List<Listing>>> products, DataCard card) {
    for (int split = 0; split < SPLIT_FILES.size(); split++) {
      // The second column is for Sentinel-1, and loaders need it even if it is empty.
      Listing.writeNames(
          context.storage(),
          new Path(out, SPLIT_FILES.get(split)),
          products,
          SplitRule.NAMES.get(split),
          ",\n");
    }
  }
}
