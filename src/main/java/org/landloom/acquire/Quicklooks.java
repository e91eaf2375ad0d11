package org.landloom.acquire;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.landloom.acquire.hub.Hub;
import org.landloom.acquire.hub.HubException;
import org.landloom.acquire.hub.Reply;
import org.landloom.acquire.inventory.ListedProduct;
import org.landloom.acquire.inventory.Offer;
import org.landloom.run.Failure;
import org.landloom.run.Journal;
import org.landloom.run.Progress;
import org.landloom.storage.FileNames;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.Storage;

/** Fetches the small pictures that hubs keep of their products. */
public final class Quicklooks {
  private static final int MAX_BYTES = 32 << 20;

  private Quicklooks() {}

  /**
   * Writes a picture of each product that has none in {@code out} yet, and returns the failures.
   */
  public static List<Failure> fetch(
      List<ListedProduct> products, List<Hub> hubs, Storage storage, Path out, Journal journal) {
    new OutputPlace(storage, out, true).checkFolder();
    Progress progress = journal.progress(products.size(), "quicklooks");
    List<Failure> failures = new ArrayList<>();
    for (ListedProduct product : products) {
      String name = FileNames.safe(product.name());
      if (Stream.of(".jpg", ".png")
          .allMatch(ending -> storage.status(Storage.child(out, name + ending)).isEmpty())) {
        try {
          byte[] picture = picture(product, hubs);
          storage.write(Storage.child(out, name + ending(picture).orElseThrow()), picture);
        } catch (HubException e) {
          failures.add(Failure.of(product.name(), e));
        }
      }
      progress.advance(1);
    }
    return failures;
  }

  private static byte[] picture(ListedProduct product, List<Hub> hubs) {
    HubException last =
        new HubException(
            HubException.Kind.REFUSED,
            "no mirror in use has a quicklook. Fetch it, and run landloom rgb.");
    for (Hub hub : hubs) {
      for (Offer offer : product.offers()) {
        if (offer.mirror().equals(hub.mirror().name()) && offer.quicklook() != null) {
          try (Reply reply = hub.quicklook(offer.quicklook())) {
            byte[] bytes = reply.bytes(MAX_BYTES);
            if (ending(bytes).isPresent()
                && bytes.length >= reply.length()
                && bytes.length <= MAX_BYTES) {
              return bytes;
            }
            last = reply.broken("is not a whole JPEG or PNG");
          } catch (HubException e) {
            last = e;
          }
        }
      }
    }
    throw last;
  }

  private static Optional<String> ending(byte[] bytes) {
    String start = HexFormat.of().formatHex(bytes, 0, Math.min(3, bytes.length));
    return Optional.ofNullable(Map.of("ffd8ff", ".jpg", "89504e", ".png").get(start));
  }
}
