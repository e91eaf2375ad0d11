package org.landloom.acquire.download;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.landloom.acquire.hub.HubException;

/**
 * Decides which mirror fetches which product next. It does no work and reads no clock.
 *
 * <p>A free connection of the best mirror gets the next product that it offers. A mirror that fails
 * is rested, for twice as long each time, and given up when it keeps failing. A product fails only
 * when every mirror that offers it has had its attempts.
 */
final class Schedule {
  /** Starts the cause of a product whose mirror was given up before its turn. */
  private static final String NOT_TRIED = "not tried, since the mirror was given up after: ";

  private static final int FAILURES_IN_A_ROW = 8;
  private static final double GOLDEN_RATIO = 0.618;

  /** A mirror's limit, and its first rest. */
  record Limits(String mirror, int connections, Duration pause) {}

  record Turn(String product, String mirror) {}

  /**
   * A product that no mirror will deliver, with each mirror's last failure.
   *
   * @param tried false if one of its mirrors was given up before its turn
   */
  record Loss(String product, SortedMap<String, HubException> causes, boolean tried) {}

  private static final class Source {
    private final Limits limits;
    private int limit;
    private int open;
    private int failures;
    private Instant restsUntil = Instant.MIN;

    /** About how long a product takes on one connection; 0 before the first. */
    private long millis;

    private @Nullable HubException givenUp;

    Source(Limits limits) {
      this.limits = limits;
      this.limit = limits.connections();
    }
  }

  private static final class Wish {
    private Instant started = Instant.MIN;
    private final Map<String, Integer> attemptsLeft = new HashMap<>();
    private final SortedMap<String, HubException> causes = new TreeMap<>();
  }

  private final Map<String, Source> sources = new LinkedHashMap<>();
  private final Map<String, Wish> waiting = new LinkedHashMap<>();
  private final Map<String, Wish> running = new HashMap<>();
  private final int connections;
  private final int attempts;

  /** Takes the mirrors with the best first, and the limit over all of them. */
  Schedule(List<Limits> mirrors, int connections, int attempts) {
    mirrors.forEach(limits -> sources.put(limits.mirror(), new Source(limits)));
    this.connections = connections;
    this.attempts = attempts;
  }

  void add(String product, List<String> mirrors) {
    Wish wish = new Wish();
    mirrors.forEach(mirror -> wish.attemptsLeft.put(mirror, attempts));
    waiting.put(product, wish);
  }

  boolean isFinished() {
    return waiting.isEmpty() && running.isEmpty();
  }

  /** Returns a download that may start now, and counts it as started. */
  Optional<Turn> next(Instant now) {
    // Checking and storing goes on without a connection, but must not fall far behind.
    if (sources.values().stream().mapToInt(source -> source.open).sum() >= connections
        || running.size() >= 2 * connections) {
      return Optional.empty();
    }
    for (Source source : sources.values()) {
      String mirror = source.limits.mirror();
      // After a failure, one connection finds out whether the mirror is back.
      if (source.givenUp != null
          || source.open >= (source.failures > 0 ? 1 : source.limit)
          || now.isBefore(source.restsUntil)) {
        continue;
      }
      Optional<String> product = choose(source);

      if (product.isPresent()) {
        Wish wish = requireNonNull(waiting.remove(product.get()));
        wish.started = now;
        running.put(product.get(), wish);
        source.open++;
        return Optional.of(new Turn(product.get(), mirror));
      }
    }
    return Optional.empty();
  }

  /**
   * Takes the first product. A mirror that keeps failing gets products from all over the queue,
   * since the fault may lie with a run of neighbours and not with the mirror.
   */
  private Optional<String> choose(Source source) {
    Stream<String> products =
        waiting.entrySet().stream()
            .filter(
                wish ->
                    isNext(wish.getValue(), source.limits.mirror())
                        && !isQuickerElsewhere(wish.getValue(), source))
            .map(Map.Entry::getKey);
    if (source.failures < 2) {
      return products.findFirst();
    }
    List<String> all = products.toList();
    return all.stream()
        .skip((long) ((source.failures - 1) * GOLDEN_RATIO % 1 * all.size()))
        .findFirst();
  }

  /** A mirror that failed on a product leaves it to a healthy one that has failed on it less. */
  private boolean isNext(Wish wish, String mirror) {
    int left = wish.attemptsLeft.getOrDefault(mirror, 0);
    return left > 0
        && wish.attemptsLeft.entrySet().stream()
            .noneMatch(
                other ->
                    other.getValue() > left
                        && source(other.getKey()).failures == 0
                        && source(other.getKey()).givenUp == null);
  }

  /** Near the end, a slow mirror would hold up a product that a quicker one soon has room for. */
  private boolean isQuickerElsewhere(Wish wish, Source own) {
    int left = wish.attemptsLeft.getOrDefault(own.limits.mirror(), 0);
    return wish.attemptsLeft.entrySet().stream()
        .filter(offer -> offer.getValue() >= left)
        .map(offer -> source(offer.getKey()))
        .anyMatch(
            other ->
                other.failures == 0
                    && other.givenUp == null
                    && other.millis > 0
                    && other.millis * (2 + waiting.size() / other.limit) < own.millis);
  }

  private Source source(String mirror) {
    return requireNonNull(sources.get(mirror));
  }

  /** Frees a turn's connection. Its outcome follows later. */
  void disconnect(Turn turn) {
    source(turn.mirror()).open--;
  }

  void succeed(Turn turn, Instant now) {
    long millis =
        Duration.between(requireNonNull(running.remove(turn.product())).started, now).toMillis();
    Source source = source(turn.mirror());
    source.failures = 0;
    source.millis = source.millis == 0 ? millis : (source.millis + millis) / 2;
  }

  /**
   * Puts a product back, and returns how long its mirror now rests.
   *
   * @param advanced whether more of it is on disk than ever before, which costs no attempt
   */
  Duration fail(Turn turn, HubException cause, boolean advanced, Instant now) {
    Wish wish = requireNonNull(running.remove(turn.product()));
    waiting.put(turn.product(), wish);
    wish.causes.put(turn.mirror(), cause);
    Source source = source(turn.mirror());
    switch (cause.kind()) {
      case LOGIN -> source.givenUp = cause;
      case REFUSED, OFFLINE -> wish.attemptsLeft.remove(turn.mirror());
      case BUSY -> {
        source.limit = Math.max(1, Math.min(source.limit, source.open));
        return rest(source, cause, source.open == 0, now);
      }
      case BROKEN, CORRUPT -> {
        wish.attemptsLeft.merge(turn.mirror(), advanced ? 0 : -1, Integer::sum);
        return rest(source, cause, !advanced, now);
      }
    }
    return Duration.ZERO;
  }

  private static Duration rest(Source source, HubException cause, boolean counts, Instant now) {
    // Connections that fail together are one failure.
    if (counts && !now.isBefore(source.restsUntil) && ++source.failures >= FAILURES_IN_A_ROW) {
      source.givenUp = cause;
    }
    Duration rest =
        Collections.max(
            List.of(
                cause.retryAfter(),
                source.limits.pause().multipliedBy(1L << Math.max(0, source.failures - 1))));
    source.restsUntil = Collections.max(List.of(source.restsUntil, now.plus(rest)));
    return rest;
  }

  /** Removes and returns the products that no mirror is left for. */
  List<Loss> losses() {
    List<Loss> losses = new ArrayList<>();
    waiting.forEach(
        (product, wish) -> {
          if (wish.attemptsLeft.entrySet().stream()
              .allMatch(left -> left.getValue() <= 0 || source(left.getKey()).givenUp != null)) {
            boolean tried = wish.causes.keySet().containsAll(wish.attemptsLeft.keySet());
            wish.attemptsLeft
                .keySet()
                .forEach(mirror -> wish.causes.computeIfAbsent(mirror, this::notTried));
            losses.add(new Loss(product, wish.causes, tried));
          }
        });
    losses.forEach(loss -> waiting.remove(loss.product()));
    return losses;
  }

  private HubException notTried(String mirror) {
    HubException last = requireNonNull(source(mirror).givenUp);
    return last.kind() == HubException.Kind.LOGIN
        ? last
        : new HubException(last.kind(), NOT_TRIED + last.getMessage());
  }
}
