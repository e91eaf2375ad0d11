package org.landloom.acquire.download;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.concurrent.BasicThreadFactory;
import org.apache.hadoop.fs.Path;
import org.landloom.acquire.hub.Hub;
import org.landloom.acquire.hub.HubException;
import org.landloom.acquire.inventory.ListedProduct;
import org.landloom.acquire.inventory.Offer;
import org.landloom.acquire.inventory.ProductFilter;
import org.landloom.acquire.inventory.ProductList;
import org.landloom.run.Journal;
import org.landloom.run.Pause;
import org.landloom.run.Text;
import org.landloom.scene.sensor.BandNames;
import org.landloom.scene.sensor.Sensor;
import org.landloom.scene.sensor.SensorBand;
import org.landloom.storage.Checksum;
import org.landloom.storage.FolderLock;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.PendingFile;
import org.landloom.storage.Storage;

/**
 * Fetches the wanted products of a list into a folder.
 *
 * <p>A product gets its name in that folder only when it is checked and whole, so the folder, and
 * not the list, tells what is finished after a kill. Transfers run on threads of their own and
 * report to the calling thread, which alone touches the schedule and the list.
 */
public final class DownloadJob {
  private static final Duration SAVE_INTERVAL = Duration.ofSeconds(5);
  private static final String STAGING = ".downloading";

  /**
   * What a run did.
   *
   * @param products the wanted ones, as they now stand
   * @param fetched how many each mirror delivered
   */
  public record Result(
      List<ListedProduct> products, SortedMap<String, Integer> fetched, long bytes) {}

  private final Storage storage;
  private final ProductList list;
  private final Map<String, Hub> hubs = new LinkedHashMap<>();
  private final DownloadSettings settings;
  private final Journal journal;
  private final Path out;
  private final File staging;
  private final Schedule schedule;
  private final Map<String, ListedProduct> products = new LinkedHashMap<>();
  private final Map<String, UnaryOperator<ListedProduct>> changes = new HashMap<>();
  private final BlockingQueue<Runnable> reports = new LinkedBlockingQueue<>();
  private final Map<Schedule.Turn, Transfer> running = new LinkedHashMap<>();
  private final Map<Schedule.Turn, Long> farthest = new HashMap<>();
  private final SortedMap<String, Integer> fetched = new TreeMap<>();
  private final List<Schedule.Loss> losses = new ArrayList<>();

  /** Prepares to run once, with the best hub first. */
  public DownloadJob(ProductList list, List<Hub> hubs, DownloadSettings settings, Journal journal) {
    this.storage = list.storage();
    this.list = list;
    hubs.forEach(hub -> this.hubs.put(hub.mirror().name(), hub));
    this.settings = settings;
    this.journal = journal;
    this.out = storage.path(settings.out());
    String own =
        "landloom-" + Checksum.ofText(System.getProperty("user.name") + out).substring(0, 16);
    this.staging =
        settings.staging() == null && Storage.isLocal(out)
            ? new File(Storage.display(out), STAGING)
            : new File(
                Objects.requireNonNullElseGet(settings.staging(), FileUtils::getTempDirectoryPath),
                own);
    this.schedule =
        new Schedule(
            hubs.stream()
                .map(Hub::mirror)
                .map(
                    mirror ->
                        new Schedule.Limits(mirror.name(), mirror.connections(), mirror.pause()))
                .toList(),
            settings.connections(),
            settings.attempts());
  }

  /** Fetches the selected products that pass a filter. */
  public Result run(ProductFilter filter) {
    list.read().stream()
        .filter(entry -> entry.selected() && filter.matches(entry.product()))
        .forEach(entry -> products.put(entry.name(), entry));
    new OutputPlace(storage, out, true).checkFolder();
    try (FolderLock lock = new FolderLock(storage, out, journal)) {
      PendingFile.removeRemnants(storage, out);
      DownloadPlan plan =
          DownloadPlan.of(products.values(), new Holdings(storage, out), hubs.keySet());
      adopt(plan);
      DownloadBars bars = new DownloadBars(plan.wishes().size());
      ExecutorService threads =
          Executors.newCachedThreadPool(
              new BasicThreadFactory.Builder()
                  .namingPattern("landloom-download-%d")
                  .daemon(true)
                  .build());
      try {
        download(threads, bars, lock);
        losses.forEach(this::settle);
      } finally {
        threads.shutdownNow();
        journal.status(List.of());
        save();
      }
      if (ArrayUtils.isEmpty(staging.list())) {
        FileUtils.deleteQuietly(staging);
      }
      return new Result(List.copyOf(products.values()), fetched, bars.bytes());
    }
  }

  /** Notes what needs no download or can have none, and schedules the rest. */
  private void adopt(DownloadPlan plan) {
    plan.stored().forEach(this::store);
    plan.refused()
        .forEach(
            (name, reason) ->
                change(name, entry -> entry.missing(ListedProduct.State.FAILED, reason, true)));
    plan.storedOutside(out)
        .ifPresent(
            folder ->
                journal.note(
                    "products in "
                        + Storage.display(folder)
                        + " are not fetched again; landloom store copies them"));
    plan.checkAccounts(name -> hub(name).mirror());
    plan.wishes().forEach(wish -> schedule.add(wish.product().name(), wish.mirrors()));
  }

  private void store(String name, Path path) {
    change(name, entry -> entry.storedAt(path));
    FileUtils.deleteQuietly(new File(staging, name));
  }

  private void download(ExecutorService threads, DownloadBars bars, FolderLock lock) {
    Instant saved = Instant.now();
    while (!schedule.isFinished()) {
      for (Optional<Schedule.Turn> turn = schedule.next(Instant.now());
          turn.isPresent();
          turn = schedule.next(Instant.now())) {
        start(turn.get(), threads, bars);
      }
      try {
        Runnable report = reports.poll(50, TimeUnit.MILLISECONDS);
        if (report != null) {
          report.run();
        }
      } catch (InterruptedException e) {
        throw Pause.interrupted(e);
      }
      journal.status(
          bars.lines(
              losses.size() + fetched.values().stream().mapToInt(Integer::intValue).sum(),
              running));
      if (Instant.now().isAfter(saved.plus(SAVE_INTERVAL))) {
        lock.check();
        save();
        saved = Instant.now();
      }
    }
  }

  private void start(Schedule.Turn turn, ExecutorService threads, DownloadBars bars) {
    Transfer transfer =
        new Transfer(
            storage,
            hub(turn.mirror()),
            requireNonNull(products.get(turn.product())),
            offer(turn.product(), turn.mirror()),
            new File(staging, turn.product()));
    running.put(turn, transfer);
    threads.execute(
        () -> {
          boolean connected = true;
          Runnable outcome;
          try {
            transfer.fetch();
            connected = false;
            reports.add(() -> schedule.disconnect(turn));
            Path path = transfer.deliver(out);
            outcome = () -> succeed(turn, transfer.offer(), path);
          } catch (HubException e) {
            outcome = () -> fail(turn, e, transfer.bytesOnDisk());
          } catch (RuntimeException | Error e) {
            // A full disk is no mirror's fault, and would fail every other product too.
            outcome =
                () -> {
                  throw e;
                };
          }
          boolean stillConnected = connected;
          Runnable report = outcome;
          reports.add(
              () -> {
                if (stillConnected) {
                  schedule.disconnect(turn);
                }
                running.remove(turn);
                bars.add(transfer.takeReceived());
                report.run();
              });
        });
  }

  private Hub hub(String mirror) {
    return requireNonNull(hubs.get(mirror));
  }

  private Offer offer(String product, String mirror) {
    return requireNonNull(products.get(product)).offers().stream()
        .filter(offer -> offer.mirror().equals(mirror))
        .findFirst()
        .orElseThrow();
  }

  private void succeed(Schedule.Turn turn, Offer offer, Path path) {
    schedule.succeed(turn, Instant.now());
    fetched.merge(turn.mirror(), 1, Integer::sum);
    store(turn.product(), path);
    journal.note(turn.product() + ": done, from " + turn.mirror());
    if (offer.note() != null && offer.note().startsWith(Offer.DOUBT)) {
      journal.warn(turn.product() + ": " + offer.note());
    }
    List<String> got =
        offer.parts().stream().flatMap(part -> Stream.ofNullable(part.band())).toList();
    List<String> lacking =
        BandNames.of(Sensor.SENTINEL_2).stream()
            .filter(band -> band.isSpectral() && !band.commonName().equals("cirrus"))
            .map(SensorBand::name)
            .filter(band -> !got.contains(band))
            .toList();
    if (!got.isEmpty() && !lacking.isEmpty()) {
      journal.warn(
          turn.product()
              + ": "
              + turn.mirror()
              + " has no GeoTIFF of "
              + StringUtils.join(lacking, ", "));
    }
  }

  private void fail(Schedule.Turn turn, HubException cause, long bytesOnDisk) {
    boolean advanced =
        cause.kind() == HubException.Kind.BROKEN && bytesOnDisk > farthest.getOrDefault(turn, 0L);
    farthest.merge(turn, bytesOnDisk, Math::max);
    Duration rest = schedule.fail(turn, cause, advanced, Instant.now());
    journal.note(
        turn.product()
            + " on "
            + turn.mirror()
            + ": "
            + cause.getMessage()
            + (rest.isZero() ? "" : "; the mirror rests for " + Text.duration(rest)));
    losses.addAll(schedule.losses());
  }

  /** Orders come last, when no other mirror can deliver and no connection is open. */
  private void settle(Schedule.Loss loss) {
    ListedProduct.State state = ListedProduct.State.FAILED;
    List<String> reasons = new ArrayList<>();
    for (Map.Entry<String, HubException> cause : loss.causes().entrySet()) {
      String reason = cause.getValue().getMessage();
      if (cause.getValue().kind() == HubException.Kind.OFFLINE
          && state != ListedProduct.State.ORDERED) {
        state = ListedProduct.State.OFFLINE;
        try {
          if (settings.order()
              && hub(cause.getKey()).order(offer(loss.product(), cause.getKey()))) {
            state = ListedProduct.State.ORDERED;
            reason += ", and was ordered. Run get again in an hour or so";
          } else {
            reason += ". Order it on the hub's website";
          }
        } catch (HubException e) {
          reason += ", and the order was not taken: " + e.getMessage();
        }
      }
      reasons.add(cause.getKey() + ": " + reason);
    }
    ListedProduct.State settled = state;
    change(
        loss.product(), entry -> entry.missing(settled, String.join("; ", reasons), loss.tried()));
  }

  private void change(String name, UnaryOperator<ListedProduct> change) {
    products.put(name, change.apply(requireNonNull(products.get(name))));
    changes.put(name, change);
  }

  private void save() {
    if (!changes.isEmpty()) {
      list.update(
          entry -> changes.getOrDefault(entry.name(), UnaryOperator.identity()).apply(entry));
      changes.clear();
    }
  }
}
