package org.landloom.acquire.hub;

import java.util.List;
import java.util.OptionalLong;
import org.landloom.acquire.inventory.ListedProduct;
import org.landloom.acquire.inventory.Offer;
import org.landloom.acquire.inventory.ProductFilter;

/** A mirror's client. It is safe for several threads, and fails with {@link HubException}. */
public interface Hub {
  /** Returns the mirror's settings. */
  Mirror mirror();

  /** Returns at least the products that match, and perhaps more, or some twice. */
  List<ListedProduct> search(ProductFilter filter);

  /** Returns how many products it has of the filter's level, if it tells. */
  OptionalLong total(ProductFilter filter);

  /** Tells whether it has products of the filter's level at all. */
  default boolean hasLevel(ProductFilter filter) {
    return true;
  }

  /** Returns an offer as it stands now. A zip can change, and a product can go offline. */
  Offer refresh(Offer offer);

  /** Starts the download of a part, from a position on if the server allows it. */
  Reply open(Offer offer, Offer.Part part, long from);

  /** Starts the download of an offer's quicklook, given by its address. */
  Reply quicklook(String url);

  /** Asks for an offline product to be restored. Returns false if the hub takes no orders. */
  default boolean order(Offer offer) {
    return false;
  }
}
