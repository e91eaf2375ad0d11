package org.landloom.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "sql",
    description = "Run one Spark SQL query, with Sedona's functions and landloom's.",
    footer =
        "%nExample:%n  landloom sql --archive archive \"SELECT tile, count(*) FROM patches GROUP BY"
            + " tile\"")
final class SqlCommand extends BaseCommand {
  @Mixin @Nullable QueryFlags flags;

  @Parameters(paramLabel = "QUERY", description = "The query, in quotes.")
  String query = "";

  @Override
  int run(Invocation invocation) {
    QueryFlags.queries(invocation).run(query);
    return ExitCode.DONE;
  }
}
