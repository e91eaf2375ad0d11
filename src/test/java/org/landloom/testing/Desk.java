package org.landloom.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import org.landloom.cli.Cli;

/**
 * A user's folder with a config file, a product list and downloads. Its mirrors are all on
 * loopback.
 */
public record Desk(Path folder) {
  public static Desk with(Path folder, String... settings) {
    assertThat(String.join("", settings))
        .as("a mirror in place of the real default")
        .contains("mirrors.");
    Texts.write(
        folder.resolve("my.conf"),
        """
        products.list = "%1$s/products.json"
        download.out = "%1$s/downloads"
        hubs.ranking = "%1$s/ranking.json"
        """
                .formatted(folder)
            + String.join("\n", settings));
    return new Desk(folder);
  }

  public List<String> command(Object... words) {
    return Program.words(List.of(words), "--config", folder.resolve("my.conf"));
  }

  public Outcome run(Object... words) {
    Outcome outcome = Cli.run(command(words));
    assertThat(outcome.out() + outcome.err())
        .doesNotContain("s3cret", "token-", "refresh-me", "sig=signed");
    return outcome;
  }

  /** Searches the tile of the test products, and downloads what is there. */
  public Outcome searchAndGet() {
    run("search", "--tiles", "33UUU").ok();
    return run("get");
  }

  public JsonNode listed() {
    return Texts.json(Texts.read(folder.resolve("products.json"))).get("products");
  }

  public Path download(HubProduct product) {
    return folder.resolve("downloads/" + product.name() + ".zip");
  }

  /** Asserts that the downloads are exactly these, byte for byte. */
  public void assertHolds(List<HubProduct> products) {
    products.forEach(product -> assertThat(download(product)).hasBinaryContent(product.zip()));
    assertThat(folder.resolve("downloads").toFile().list((parent, name) -> !name.startsWith(".")))
        .hasSameSizeAs(products);
  }
}
