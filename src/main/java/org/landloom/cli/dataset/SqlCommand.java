package org.landloom.cli.dataset;

import org.jspecify.annotations.Nullable;
import org.landloom.cli.acquire.QueryFlags;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.ExitCode;
import org.landloom.cli.command.Invocation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "sql",
    description = "Run one Spark SQL query, with Sedona's functions and landloom's.",
    footer =
        "%nExample:%n  landloom sql --archive archive \"SELECT tile, count(*) FROM patches GROUP BY"
            + " tile\"")
public final class SqlCommand extends BaseCommand {
  @Mixin @Nullable QueryFlags flags;

  @Parameters(paramLabel = "QUERY", description = "The query, in quotes.")
  String query = "";

  @Override
  protected int run(Invocation invocation) {
    QueryFlags.queries(invocation).run(query);
    return ExitCode.DONE;
  }
}
