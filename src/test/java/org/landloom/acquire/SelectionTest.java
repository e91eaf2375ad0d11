package org.landloom.acquire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.acquire.inventory.ListedProduct;
import org.landloom.acquire.inventory.Offer;
import org.landloom.scene.ProductSummary;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;

class SelectionTest {
  private static ListedProduct product(
      String day, String tile, String baseline, double cloud, double width) {
    String name =
        "S2A_MSIL2A_%1$sT100000_N%3$s_R022_T%2$s_%1$sT120000".formatted(day, tile, baseline);
    return ListedProduct.found(
        ProductSummary.of(
            name, null, cloud, new GeometryFactory().toGeometry(new Envelope(0, width, 0, 1))),
        1,
        new Offer("a", "id", cloud != 1, null, List.of(Offer.Part.zip(1, null)), null));
  }

  private static ListedProduct product(String day, double cloud) {
    return product(day, "33UUU", "0500", cloud, 1);
  }

  private static List<String> chosen(ListedProduct... products) {
    return Selection.of(List.of(products)).stream()
        .map(name -> name.substring(11, 19) + name.substring(26, 32))
        .sorted()
        .toList();
  }

  @Test
  void decemberGoesWithTheFollowingJanuary() {
    assertThat(chosen(product("20230115", 9), product("20231215", 2), product("20240115", 5)))
        .containsExactly("20230115_N0500", "20231215_N0500");
  }

  @ParameterizedTest
  @CsvSource({
    "20231201,33UUU,winter 2023/2024",
    "20240229,33NUU,winter 2023/2024",
    "20240301,33UUU,spring 2024",
    "20241130,33UUU,autumn 2024",
    "20231201,33MUU,summer 2023/2024",
    "20240701,56HLH,winter 2024",
    "20240401,56HLH,autumn 2024"
  })
  void seasonsAreReversedInTheSouth(String day, String tile, String season) {
    assertThat(Season.of(product(day, tile, "0500", 0, 1).product()).orElseThrow())
        .hasToString(season);
  }

  @Test
  void fullTileBeatsAClearSliver() {
    assertThat(
            chosen(
                product("20240601", "33UUU", "0500", 0, 0.1),
                product("20240602", 30),
                product("20240603", "33UUU", "0500", 20, 0.95)))
        .containsExactly("20240603_N0500");
  }

  @Test
  void newestBaselineStandsForItsAcquisition() {
    assertThat(
            chosen(
                product("20240601", "33UUU", "0214", 2, 1),
                product("20240601", 4),
                product("20240601", "33UUU", "9999", 0, 1)))
        .containsExactly("20240601_N0500");
  }

  @Test
  void offlineProductIsTheLastResort() {
    assertThat(chosen(product("20240601", 1), product("20240602", 8), product("20240901", 1)))
        .containsExactly("20240602_N0500", "20240901_N0500");
  }
}
