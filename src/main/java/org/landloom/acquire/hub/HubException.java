package org.landloom.acquire.hub;

import java.time.Duration;
import org.landloom.run.LandloomException;

/** A request that did not give what was wanted, and what that means for trying again. */
public final class HubException extends LandloomException {
  private static final long serialVersionUID = 1L;

  /** What went wrong. */
  public enum Kind {
    /** The mirror asks for fewer requests. */
    BUSY,
    /** The connection or the server failed; it may work later. */
    BROKEN,
    /** What arrived is not the product. */
    CORRUPT,
    /** The mirror will not give this, but may give other things. */
    REFUSED,
    /** The product is in the mirror's long-term archive. */
    OFFLINE,
    /** The account is missing or wrong. */
    LOGIN
  }

  private final Kind kind;
  private final Duration retryAfter;

  /** Creates a failure with the whole message for the user. */
  public HubException(Kind kind, String message) {
    this(kind, message, Duration.ZERO);
  }

  HubException(Kind kind, String message, Duration retryAfter) {
    super(message);
    this.kind = kind;
    this.retryAfter = retryAfter;
  }

  /** Returns what went wrong. */
  public Kind kind() {
    return kind;
  }

  /** Returns how long the server asked to be left alone, or zero. */
  public Duration retryAfter() {
    return retryAfter;
  }
}
