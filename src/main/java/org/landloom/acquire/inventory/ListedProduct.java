package org.landloom.acquire.inventory;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.scene.ProductSummary;
import org.landloom.storage.Storage;

/**
 * One entry of a product list.
 *
 * @param bytes about how large it is, if known
 * @param selected false if {@code select} passed it over
 * @param path where it is stored
 * @param correctedPath where the product is that {@code correct} made of it
 * @param error why it is not stored
 * @param untried true if that is only because a mirror was given up before its turn; else null
 */
public record ListedProduct(
    ProductSummary product,
    @Nullable Long bytes,
    boolean selected,
    State state,
    @Nullable String path,
    @Nullable String correctedPath,
    @Nullable String error,
    @Nullable Boolean untried,
    List<Offer> offers) {

  /** How far a product has come. */
  public enum State {
    @JsonProperty("found")
    FOUND,
    @JsonProperty("done")
    DONE,
    @JsonProperty("offline")
    OFFLINE,
    @JsonProperty("ordered")
    ORDERED,
    @JsonProperty("failed")
    FAILED;

    /** Returns the name as the list spells it. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Returns a product that a mirror offers. A size of 0 stands for an unknown one. */
  public static ListedProduct found(ProductSummary product, long bytes, Offer offer) {
    return new ListedProduct(
        product,
        bytes > 0 ? bytes : null,
        true,
        State.FOUND,
        null,
        null,
        null,
        null,
        List.of(offer));
  }

  /** Returns a product that lies in storage. */
  public static ListedProduct stored(ProductSummary product, long bytes, Path path) {
    return new ListedProduct(
        product, bytes, true, State.DONE, Storage.display(path), null, null, null, List.of());
  }

  /** Returns the product's name, without an ending. */
  public String name() {
    return product.name();
  }

  /** Tells whether the last run tried to fetch it, and could not. */
  public boolean hasFailed() {
    return error != null && !Boolean.TRUE.equals(untried);
  }

  /** Returns this, chosen or passed over. */
  public ListedProduct withSelected(boolean chosen) {
    return new ListedProduct(
        product, bytes, chosen, state, path, correctedPath, error, untried, offers);
  }

  /** Returns this as stored at a path. */
  public ListedProduct storedAt(Path place) {
    return new ListedProduct(
        product,
        bytes,
        selected,
        State.DONE,
        Storage.display(place),
        correctedPath,
        null,
        null,
        offers);
  }

  /** Returns this as not stored, for a reason, after it was tried or before its turn. */
  public ListedProduct missing(State newState, String reason, boolean tried) {
    return new ListedProduct(
        product,
        bytes,
        selected,
        newState,
        null,
        correctedPath,
        reason,
        tried ? null : true,
        offers);
  }

  /** Returns this with the place of its corrected product. */
  public ListedProduct correctedTo(String place) {
    return new ListedProduct(product, bytes, selected, state, path, place, error, untried, offers);
  }

  /** Adds what another mirror, or a later search, says of the same product. Its state stays. */
  ListedProduct merge(ListedProduct other) {
    SortedMap<String, Offer> byMirror = new TreeMap<>();
    Stream.concat(offers.stream(), other.offers.stream())
        .forEach(offer -> byMirror.put(offer.mirror(), offer));
    boolean complete = product.cloudCover() != null && product.footprint() != null;
    return new ListedProduct(
        complete ? product : other.product,
        bytes == null ? other.bytes : bytes,
        selected,
        state,
        path,
        correctedPath,
        error,
        untried,
        List.copyOf(byMirror.values()));
  }
}
