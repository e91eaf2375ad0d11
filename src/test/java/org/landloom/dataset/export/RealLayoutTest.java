package org.landloom.dataset.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.collections4.IteratorUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.testing.DuckDb;
import org.landloom.testing.Outcome;
import org.landloom.testing.Program;
import org.landloom.testing.Shared;
import org.landloom.testing.Texts;
import org.landloom.testing.Workload;

/**
 * Exports of a product in ESA's encoding, as GDAL, NumPy and LMDB read them, and beside real
 * examples.
 */
class RealLayoutTest {
  private static final String PREFIX = "S2A_MSIL2A_20221005T115411_N0400_R023_T29UNU";

  /** Gives same(pixels, band, x, y): whether they are the source's, less the offset unless raw. */
  private static final String SOURCE =
      """
      import functools, io, json, pathlib, sys, numpy, rasterio
      product, out, raw = pathlib.Path(sys.argv[1]), pathlib.Path(sys.argv[2]), sys.argv[3] == "raw"
      @functools.cache
      def source(band):
          with rasterio.open(next(product.rglob(f"*_{band}_*.jp2"))) as image:
              return image.read(1).astype(int), image.transform, image.crs
      def same(pixels, band, x, y):
          whole, grid, _ = source(band)
          size = round(1200 / grid.a)
          part = whole[int(y) * size:, int(x) * size:][:size, :size]
          return numpy.array_equal(pixels, part if raw or band == "SCL" else numpy.maximum(part - 1000, 1))
      """;

  private static final String TIFFS =
      """
      files = [path for path in out.rglob("*.tif") if "reference_map" not in path.name]
      for path in files:
          *_, x, y, band = path.stem.split("_")
          _, grid, crs = source(band)
          with rasterio.open(path) as image:
              assert image.dtypes == ("uint16",) and image.crs == crs and same(image.read(1), band, x, y), path
              assert image.transform == rasterio.Affine(grid.a, 0, grid.c + int(x) * 1200, 0, grid.e, grid.f - int(y) * 1200), path
      print(len(files))
      """;

  @TempDir static Path shared;
  @TempDir Path out;

  private static synchronized Path archive() {
    Path archive = shared.resolve("archive");
    if (!Files.exists(archive)) {
      Path nuts = Shared.file("data/nuts/NUTS_RG_10M_2021_3035.shp");
      Cli.run(
              "patches",
              "--input",
              Workload.product(),
              "--corine",
              Workload.file("corine.gpkg"),
              "--nuts",
              nuts,
              "--set",
              "split.block-size=6000",
              "--out",
              archive)
          .ok();
    }
    return archive;
  }

  private Outcome export(String format, Object... flags) {
    return Cli.run(
            "export",
            archive(),
            "--format",
            format,
            "--where",
            "x IN (3, 10) AND y < 9",
            List.of(flags),
            "--out",
            out)
        .ok();
  }

  private String python(String script, String values) {
    return Program.run(Shared.python(), "-c", SOURCE + script, Workload.product(), out, values)
        .ok()
        .out()
        .strip();
  }

  private static List<String> endings(Path folder) {
    return Stream.of(folder.toFile().list())
        .map(name -> name.replace(folder.getFileName().toString(), ""))
        .sorted()
        .toList();
  }

  private static List<String> keys(JsonNode object) {
    return IteratorUtils.toList(object.fieldNames());
  }

  @Test
  void version1() {
    assertThat(export("bigearthnet-v1", "--extract").out()).contains("offset removed");
    assertThat(python(TIFFS, "")).isEqualTo(Integer.toString(18 * 12));
    Path real = Shared.file("data/bigearthnet/v1/S2A_MSIL2A_20170617T113321_4_55");
    String name = "S2A_MSIL2A_20221005T115411_3_0";
    Path ours = out.resolve("BigEarthNet-v1.0/" + name);
    assertThat(endings(ours)).isEqualTo(endings(real));
    assertThat(ours.resolve(name + "_B02.tif").toFile().length()).isCloseTo(29_192, within(200L));
    JsonNode theirs =
        Texts.json(Texts.read(real.resolve(real.getFileName() + "_labels_metadata.json")));
    JsonNode json = Texts.json(Texts.read(ours.resolve(name + "_labels_metadata.json")));
    assertThat(keys(json)).isEqualTo(keys(theirs));
    assertThat(json.get("projection")).isEqualTo(theirs.get("projection"));
    assertThat(json.get("coordinates").toString())
        .isEqualTo("{\"ulx\":551580,\"uly\":5864040,\"lrx\":552780,\"lry\":5862840}");
    assertThat(json.get("tile_source").asText())
        .isEqualTo("S2A_MSIL1C_20221005T115411_N0400_R023_T29UNU_20221005T153022.SAFE");
    assertThat(json.get("acquisition_date").asText()).isEqualTo("2022-10-05 11:54:11");
    assertThat(Texts.read(out.resolve("bigearthnet-train.csv")).lines())
        .containsExactlyInAnyOrderElementsOf(
            Cli.lines(
                archive(),
                "SELECT concat('S2A_MSIL2A_20221005T115411_', x, '_', y, ',') FROM patches WHERE x"
                    + " IN (3, 10) AND y < 9 AND split = 'train'"));
  }

  @Test
  void version2() {
    long patches = export("bigearthnet-v2", "--extract", "--raw").count("Patches");
    assertThat(patches).isGreaterThan(10);
    assertThat(python(TIFFS, "raw")).isEqualTo(Long.toString(patches * 12));
    assertThat(out.resolve("BigEarthNet-S1")).isEmptyDirectory();
    String both = "read_parquet('" + out + "/metadata*.parquet')";
    String id = DuckDb.lines("SELECT min(patch_id) FROM " + both).get(0);
    Path real = Shared.file("data/bigearthnet/v2");
    assertThat(endings(out.resolve("BigEarthNet-S2/" + PREFIX + "/" + id)))
        .isEqualTo(
            endings(
                Texts.tree(real.resolve("BigEarthNet-S2")).values().iterator().next().getParent()));
    String columns = "SELECT column_name, column_type FROM (DESCRIBE SELECT * FROM '%s')";
    for (String table : List.of(MetadataTables.CLEAN, MetadataTables.FLAGGED)) {
      assertThat(DuckDb.lines(columns, out.resolve(table)))
          .isEqualTo(DuckDb.lines(columns, real.resolve("metadata.parquet")));
      assertThat(DuckDb.lines("SELECT patch_id FROM '%s'", out.resolve(table))).isSorted();
    }
    assertThat(DuckDb.lines("SELECT patch_id, country, contains_cloud_or_shadow FROM " + both))
        .hasSize((int) patches)
        .isSubsetOf(
            Cli.lines(
                archive(),
                "SELECT patch_id, 'Ireland', arrays_overlap(scene_labels, array(3, 8, 9, 10)) FROM"
                    + " patches"));
    String map =
        """
        import hashlib
        with rasterio.open(next(out.rglob("%s_reference_map.tif"))) as image:
            print(image.dtypes[0], image.compression.name, image.crs, hashlib.sha256(image.read(1).tobytes()).hexdigest())
        """;
    assertThat(python(map.formatted(id), ""))
        .isEqualTo(
            "uint16 deflate EPSG:32629 "
                + Cli.lines(
                        archive(),
                        "SELECT sha2(reference_map.data, 256) FROM pixels WHERE patch_id = '"
                            + id
                            + "'")
                    .get(0));
  }

  @Test
  void lmdb() {
    Shared.require(
        Files.exists(Path.of("/usr/lib/python3/dist-packages/lmdb")),
        "needs the Debian package python3-lmdb");
    export("lmdb");
    String script =
        """
        import lmdb
        tensors = []
        for key, value in lmdb.open(str(out), readonly=True, lock=False).begin().cursor():
            start = 8 + int.from_bytes(value[:8], "little")
            header = json.loads(value[8:start])
            assert start % 8 == 0 and start + max(t["data_offsets"][1] for t in header.values()) == len(value)
            for name, tensor in header.items():
                pixels = numpy.frombuffer(value[start:][slice(*tensor["data_offsets"])], "<u2").reshape(tensor["shape"])
                assert tensor["dtype"] == "U16"
                assert key.endswith(b"_reference_map") if name == "Data" else same(pixels, name, *key.split(b"_")[-2:])
                tensors.append(name)
        print(len(tensors), tensors.count("Data"))
        """;
    assertThat(python(script, "")).isEqualTo(18 * 13 + " 18");
  }

  @Test
  void webDatasetAndItsDataCard() {
    export("webdataset", "--set", "export.shard-size=4");
    String script =
        """
        import tarfile
        ids, red = [], []
        for shard in sorted(out.glob("shards/*.tar")):
            with tarfile.open(shard) as tar:
                for member in tar:
                    key, ending = member.name.split(".", 1)
                    data = tar.extractfile(member).read()
                    if ending == "json":
                        patch = json.loads(data)
                        ids.append(key)
                        assert shard.name.startswith(patch["split"] or "unassigned")
                    elif ending != "reference_map.npy":
                        pixels = numpy.load(io.BytesIO(data))
                        assert key == ids[-1] and same(pixels, ending[:3].upper(), patch["x"], patch["y"]), member.name
                        red += [pixels] if ending == "b04.npy" and patch["split"] == "train" else []
        card = json.loads((out / "data-card.json").read_text())["bands"]["B04"]
        assert abs(card["mean"] - numpy.mean(red)) < 1e-6 and abs(card["standard_deviation"] - numpy.std(red)) < 1e-6
        print(len(ids), len(set(ids)), ids == sorted(ids), sum(json.loads((out / "shards/sizes.json").read_text()).values()))
        """;
    assertThat(python(script, "")).isEqualTo("18 18 False 18");
    assertThat(Texts.read(out.resolve("README.md")))
        .contains(
            "Copernicus Sentinel data 2022",
            "European Environment Agency",
            "EuroGeographics",
            "| split.block-size | 6000 |");
    assertThat(
            Texts.json(Texts.read(out.resolve("collection.json")))
                .at("/extent/temporal/interval/0/0")
                .asText())
        .isEqualTo("2022-10-05T11:54:11.024Z");
  }

  @Test
  void labelsAgreeWithThePublishedOnes() {
    Path table = Shared.file("data/flanders/reben_labels_flanders.csv");
    Map<String, String> published = new TreeMap<>();
    DuckDb.lines("SELECT concat_ws(',', epsg, ulx, uly, lrx, lry), labels FROM '%s'", table)
        .forEach(row -> published.put(row.split(" ", 2)[0], row.split(" ", 2)[1]));
    Path footprints =
        Texts.write(
            out.resolve("in.csv"),
            published.keySet().stream()
                .map(key -> '"' + key + "\"," + key + "\n")
                .collect(Collectors.joining("", "id,epsg,ulx,uly,lrx,lry\n", "")));
    Cli.run(
            "label",
            "--footprints",
            footprints,
            "--corine",
            Workload.file("flanders.gpkg"),
            "--out",
            out.resolve("out.jsonl"))
        .ok();
    List<JsonNode> found = Texts.jsonLines(Texts.read(out.resolve("out.jsonl")));
    assertThat(found).hasSize(267);
    // As many as GEOS matches. The polygons come from a 100 m raster, so not all can.
    assertThat(
            found.stream()
                .filter(
                    row ->
                        String.join("|", Texts.strings(row.get("labels_19")))
                            .equals(published.get(row.get("id").asText()))))
        .hasSize(248);
  }
}
