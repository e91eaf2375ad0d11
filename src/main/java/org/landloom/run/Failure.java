package org.landloom.run;

import java.io.Serializable;

/** A product that failed while the others went on. */
public record Failure(String product, String cause) implements Serializable {
  /** Says why work on a product threw. Landloom's own messages are complete as they are. */
  public static Failure of(String product, Throwable thrown) {
    return new Failure(
        product,
        Causes.explained(thrown).map(Throwable::getMessage).orElseGet(() -> Causes.reason(thrown)));
  }
}
