package org.landloom.cli.acquire;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.landloom.acquire.Ranking;
import org.landloom.acquire.hub.Hub;
import org.landloom.acquire.hub.Mirror;
import org.landloom.cli.command.Invocation;
import org.landloom.run.Settings;
import picocli.CommandLine.Option;

/** The flag that chooses mirrors. */
public final class MirrorFlag {
  @Option(
      names = "--mirror",
      descriptionKey = "hubs.use",
      paramLabel = "NAME,...",
      order = 60,
      description = "The mirrors to use; see landloom mirror list.")
  @Nullable String mirrors;

  /** Returns clients of the mirrors to search, the best first. */
  public static List<Hub> hubs(Invocation invocation) {
    return connect(invocation, Mirror.chosen(invocation.settings(), System::getenv));
  }

  /** The same to fetch from: unless the user named some, any that a list may name. */
  static List<Hub> sources(Invocation invocation) {
    Settings settings = invocation.settings();
    return settings.words("hubs.use").isEmpty()
        ? connect(invocation, Mirror.all(settings, System::getenv))
        : hubs(invocation);
  }

  private static List<Hub> connect(Invocation invocation, List<Mirror> mirrors) {
    return Ranking.read(invocation.settings(), invocation.storage()).sort(mirrors).stream()
        .map(Mirror::connect)
        .toList();
  }
}
