package org.landloom.cli.acquire;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.landloom.acquire.Ranking;
import org.landloom.acquire.hub.Hub;
import org.landloom.acquire.hub.Mirror;
import org.landloom.acquire.inventory.ProductFilter;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.ExitCode;
import org.landloom.cli.command.Invocation;
import org.landloom.cli.command.Summary;
import org.landloom.run.Failure;
import org.landloom.run.Settings;
import org.landloom.run.Text;
import org.landloom.run.TextTable;
import org.landloom.storage.Json;
import org.landloom.storage.Storage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "mirror",
    description = "Show and rank the hubs.",
    subcommands = {MirrorCommand.Show.class, MirrorCommand.Rank.class},
    footer = "%nExample:%n  landloom mirror list")
public final class MirrorCommand {
  private MirrorCommand() {}

  @Command(
      name = "list",
      description = "Show the mirrors that the settings know, the best first. None is contacted.",
      footer = "%nExample:%n  landloom mirror list --config my.conf")
  static final class Show extends BaseCommand {
    @Override
    protected int run(Invocation invocation) {
      Ranking ranking = Ranking.read(invocation.settings(), invocation.storage());
      List<Mirror> used = Mirror.chosen(invocation.settings(), System::getenv);
      TextTable table =
          TextTable.headed(
              List.of(
                  "mirror", "in use", "protocol", "connections", "account", "score", "address"));
      for (Mirror mirror : ranking.sort(Mirror.all(invocation.settings(), System::getenv))) {
        table.row(
            mirror.name(),
            used.contains(mirror) ? "yes" : "no",
            mirror.protocol(),
            Integer.toString(mirror.connections()),
            mirror.account() != null ? "set" : mirror.lacksAccount() ? "missing" : "none",
            ranking.of(mirror.name()).map(entry -> Text.fixed(entry.score(), 2)).orElse(""),
            mirror.url().toString());
      }
      invocation.console().out().print(table);
      return ExitCode.DONE;
    }
  }

  @Command(
      name = "rank",
      description = "Measure the mirrors in use, and store their scores for get.",
      footer = "%nExample:%n  landloom mirror rank --mirror cdse,earth-search --tiles 33UUU")
  static final class Rank extends BaseCommand {
    @Mixin @Nullable FilterFlags filter;
    @Mixin @Nullable MirrorFlag mirrors;

    @Option(
        names = "--ranking",
        descriptionKey = "hubs.ranking",
        paramLabel = "FILE",
        order = 80,
        description = "Where scores are kept; by default mirror-ranking.json.")
    @Nullable String file;

    @Override
    protected int run(Invocation invocation) {
      Settings settings = invocation.settings();
      if (!settings.isSet("products.to")) {
        settings =
            settings.withDefault(
                "products.from", LocalDate.now(ZoneOffset.UTC).minusYears(1).toString());
      }
      ProductFilter test = FilterFlags.query(invocation.with(settings));
      Storage storage = invocation.storage();
      List<Hub> hubs = MirrorFlag.hubs(invocation);
      Ranking ranking =
          Ranking.read(settings, storage)
              .measure(
                  hubs,
                  test.tiles().isEmpty() && test.area() == null
                      ? test.withTiles(List.of("31UES", "33UUU", "29SND"))
                      : test,
                  invocation.journal());
      storage.writeText(Ranking.file(settings, storage), Json.document(ranking));
      TextTable table =
          TextTable.headed(
              List.of("mirror", "score", "speed", "test products", "all products", "response"));
      for (Ranking.Entry entry : ranking.mirrors()) {
        table.row(
            entry.name(),
            Text.fixed(entry.score(), 2),
            Text.bytes(entry.bytesPerSecond()) + "/s",
            Text.count(entry.testProducts()),
            Text.count(entry.allProducts()),
            Text.fixed(entry.responseSeconds(), 2) + " s");
      }
      invocation.console().out().print(table);
      return invocation.finish(
          new Summary(),
          hubs.stream()
              .flatMap(hub -> ranking.of(hub.mirror().name()).stream())
              .flatMap(
                  entry ->
                      Stream.ofNullable(entry.problem())
                          .map(problem -> new Failure(entry.name(), problem)))
              .toList());
    }
  }
}
