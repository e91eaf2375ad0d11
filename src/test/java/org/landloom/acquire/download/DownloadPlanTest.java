package org.landloom.acquire.download;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.acquire.inventory.ListedProduct;
import org.landloom.acquire.inventory.ProductList;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;

class DownloadPlanTest {
  @TempDir Path folder;

  /** Returns an entry of format 1. */
  private static String entry(String name, String state, String... mirrors) {
    return "{'product':{'name':'%s'},'selected':true,%s,'offers':[%s]}"
        .formatted(
            name,
            state,
            Stream.of(mirrors)
                .map("{'mirror':'%s','id':'1','parts':[]}"::formatted)
                .collect(Collectors.joining(",")));
  }

  private ProductList list(String... entries) {
    String json = "{'format_version':1,'products':[" + String.join(",", entries) + "]}";
    return new ProductList(
        TestSpark.STORAGE,
        TestSpark.hadoop(Texts.write(folder.resolve("products.json"), json.replace('\'', '"'))));
  }

  @Test
  void whatFailedGoesLastWhateverItsErrorSays() {
    Texts.write(folder.resolve("here/B01.tif"), "");
    ProductList list =
        list(
            entry(
                "failed",
                "'state':'failed','error':'a: not tried, since the mirror was given up after: x'",
                "a"),
            entry("common", "'state':'found'", "a", "b"),
            entry("untried", "'state':'failed','error':'in other words','untried':true", "a"),
            entry("rare", "'state':'found'", "b", "unused"),
            entry("here", "'state':'found'", "a"),
            entry("nowhere", "'state':'found'", "unused"));

    DownloadPlan plan =
        DownloadPlan.of(
            list.read(),
            new Holdings(TestSpark.STORAGE, TestSpark.hadoop(folder)),
            Set.of("a", "b"));

    assertThat(plan.wishes())
        .extracting(wish -> wish.product().name())
        .containsExactly("untried", "rare", "common", "failed");
    assertThat(plan.stored()).containsOnlyKeys("here");
    assertThat(plan.refused()).containsOnlyKeys("nowhere");
  }

  /** Earlier releases pass over a key that they do not know, but refuse a new state or format. */
  @Test
  void untriedProductKeepsTheFormatAndTheState() {
    ProductList list = list(entry("one", "'state':'found'", "a"));
    list.update(entry -> entry.missing(ListedProduct.State.FAILED, "why", false));
    assertThat(Texts.read(folder.resolve("products.json")))
        .contains("\"format_version\" : 1", "\"state\" : \"failed\"", "\"untried\" : true");

    list.update(entry -> entry.missing(ListedProduct.State.FAILED, "why", true));
    assertThat(Texts.read(folder.resolve("products.json"))).doesNotContain("untried");
  }
}
