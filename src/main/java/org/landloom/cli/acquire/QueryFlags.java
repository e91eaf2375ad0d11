package org.landloom.cli.acquire;

import org.jspecify.annotations.Nullable;
import org.landloom.cli.command.Invocation;
import org.landloom.sql.Queries;
import org.landloom.sql.ResultFormat;
import picocli.CommandLine.Option;

/** The flags of the commands that run SQL. */
public final class QueryFlags {
  @Option(
      names = "--archive",
      descriptionKey = "sql.archive",
      paramLabel = "ARCHIVE",
      order = 1,
      description = "Gives the views patches, pixels and products.")
  @Nullable String archive;

  @Option(
      names = "--format",
      descriptionKey = "sql.format",
      paramLabel = "FORMAT",
      order = 2,
      description = "table (the default), csv or jsonl.")
  @Nullable String format;

  /** Returns what to ask the hubs. */
  public static Queries queries(Invocation invocation) {
    ResultFormat format = ResultFormat.from(invocation.settings());
    String archive = invocation.settings().optionalText("sql.archive");
    return Queries.on(
        invocation.spark(),
        archive == null ? null : invocation.archive(archive),
        format,
        invocation.console().out());
  }
}
