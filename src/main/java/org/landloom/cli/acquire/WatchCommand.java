package org.landloom.cli.acquire;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.landloom.acquire.hub.Hub;
import org.landloom.acquire.inventory.ListedProduct;
import org.landloom.acquire.inventory.ProductFilter;
import org.landloom.acquire.inventory.ProductList;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.ExitCode;
import org.landloom.cli.command.Invocation;
import org.landloom.run.BadInputException;
import org.landloom.run.LandloomException;
import org.landloom.run.Pause;
import org.landloom.run.Text;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "watch",
    description = "Keep searching an area, and download whatever is new.",
    footer =
        "%nExample:%n  landloom watch --tiles 33UUU --from 2025-01-01 --max-cloud 30 --interval 6h")
public final class WatchCommand extends BaseCommand {
  private static final int FIRST_DAYS = 7;

  @Option(
      names = "--interval",
      descriptionKey = "watch.interval",
      paramLabel = "TIME",
      order = 1,
      description = "The pause between two rounds; by default 1h.")
  @Nullable String interval;

  @Option(
      names = "--rounds",
      descriptionKey = "watch.rounds",
      paramLabel = "N",
      order = 2,
      description = "End after this many rounds; by default never.")
  @Nullable String rounds;

  @Mixin @Nullable DownloadFlags flags;

  @Override
  protected int run(Invocation invocation) {
    Duration pause = invocation.settings().duration("watch.interval");
    int last = invocation.settings().integer("watch.rounds", 0, Integer.MAX_VALUE);
    // Every round asks for the whole period, because products are published weeks late at times.
    ProductFilter filter =
        FilterFlags.query(
            invocation.with(
                invocation
                    .settings()
                    .withDefault("products.from", start(invocation.list()).toString())));
    List<Hub> hubs = MirrorFlag.hubs(invocation);
    for (int round = 1; ; round++) {
      int code;
      try {
        code =
            Math.max(
                SearchCommand.search(invocation, hubs, filter, false),
                GetCommand.get(invocation, hubs, filter));
      } catch (BadInputException e) {
        throw e;
      } catch (LandloomException e) {
        invocation.journal().warn(e.getMessage());
        code = ExitCode.FAILED;
      }
      if (round == last) {
        return code;
      }
      invocation.journal().note("the next round is in " + Text.duration(pause));
      Pause.of(pause);
    }
  }

  /** A watch that is started again goes back to its list's first product, and so leaves no gap. */
  private static LocalDate start(ProductList list) {
    Stream<Instant> listed =
        (list.exists() ? list.read() : List.<ListedProduct>of())
            .stream().flatMap(entry -> Stream.ofNullable(entry.product().sensingTime()));
    return LocalDate.ofInstant(
        Stream.concat(listed, Stream.of(Instant.now().minus(Duration.ofDays(FIRST_DAYS))))
            .min(Comparator.naturalOrder())
            .orElseThrow(),
        ZoneOffset.UTC);
  }
}
