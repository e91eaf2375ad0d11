package org.landloom.format.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.grid.SampleType;
import org.landloom.grid.Window;
import org.landloom.storage.FileLocation;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;

/** Small files that claim much, or point elsewhere, are quickly read or refused. */
@Timeout(value = 20, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ImageLimitsTest {
  private static final String HEADER =
      "ENVI\nsamples = 1\nlines = 1\nbands = 1\ndata type = 1\nbyte order = 1\n"
          + "map info = {UTM, 1, 1, 0, 0, 10, 10, 32, North, WGS-84}\n";

  @TempDir Path folder;

  private Path flat(String more, byte... pixels) {
    Texts.write(folder.resolve("a.hdr"), HEADER + more);
    return Texts.write(folder.resolve("a.img"), pixels);
  }

  private Path vrt(int side, String source) {
    return Texts.write(
        folder.resolve("a.vrt"),
        "<VRTDataset rasterXSize='%s' rasterYSize='%<s'><SRS>EPSG:32632</SRS><GeoTransform>0,10,0,0,0,-10</GeoTransform><VRTRasterBand><SimpleSource><SourceFilename>%s</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>"
            .formatted(side, source));
  }

  /** Reads the first pixel, and returns the type that leaves a value for the mask. */
  private static Optional<SampleType> read(Path file) {
    try (ImageFile image =
        ImageFile.open(TestSpark.STORAGE, new FileLocation(TestSpark.hadoop(file), null))) {
      image.frame();
      image.stored().read(new Window(0, 0, 1, 1));
      return image.maskedType();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "samples = 5000001, over the limit of 5",
    "bands = 20001, over the limit of 20",
    "'map info = {UTM, 1, 1, 1e300, 0, 10, 10, 32, North, WGS-84}', impossible origin"
  })
  void headerBeyondALimitIsRefused(String line, String cause) {
    assertThatThrownBy(() -> read(flat(line, (byte) 1))).hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.hdr", "a.img.aux.xml"})
  void hugeSidecarIsRefused(String name) {
    Path image = flat("", (byte) 1);
    Texts.write(folder.resolve(name), new byte[16_000_001]);
    assertThatThrownBy(() -> read(image))
        .hasMessageContaining(name + " is over the limit of 16,000,000 bytes");
  }

  @ParameterizedTest
  @ValueSource(ints = {14, 15})
  void wholeNumberThatWouldBeRoundedIsRefused(int type) {
    Path image =
        flat("data type = " + type, ByteBuffer.allocate(8).putLong((1L << 53) + 1).array());
    assertThatThrownBy(() -> read(image)).hasMessageContaining("too large to hold exactly");
  }

  @Test
  void vrtBeyondTheLimitIsRefused() {
    assertThatThrownBy(() -> read(vrt(5_000_001, "a.img")))
        .hasMessageContaining("over the limit of 5,000,000 pixels");
  }

  @Test
  void gapsOfAMosaicAreNotRead() {
    assertThat(read(vrt(5_000_000, flat("", (byte) 1).toString()))).contains(SampleType.UINT8);
    assertThat(read(vrt(5_000_000, flat("", (byte) 255).toString())))
        .contains(SampleType.UINT8.wider());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/vsicurl/http://127.0.0.1:9/a.tif",
        "HTTP://127.0.0.1:9/a.tif",
        "/vsistdin/",
        "NETCDF:a.nc:red",
        "vrt://a.tif",
        "&lt;VRTDataset/&gt;"
      })
  void sourceThatOnlyGdalReachesIsRefused(String source) {
    assertThatThrownBy(() -> read(vrt(1, source))).hasMessageContaining("no plain file");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.vrt", "a.img.aux.xml"})
  void outsideEntityIsNotLoaded(String name) {
    Path image = flat("", (byte) 1);
    Path xml =
        Texts.write(
            folder.resolve(name),
            "<!DOCTYPE a [<!ENTITY e SYSTEM '%s'>]><a><SRS>&e;</SRS></a>"
                .formatted(Texts.write(folder.resolve("other.txt"), "EPSG:32633").toUri()));
    assertThatThrownBy(() -> read(name.endsWith("vrt") ? xml : image))
        .hasMessageContainingAll(name, "has a DOCTYPE");
  }
}
