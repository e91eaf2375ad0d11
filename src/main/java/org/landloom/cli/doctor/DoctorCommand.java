package org.landloom.cli.doctor;

import java.util.List;
import java.util.Locale;
import org.apache.commons.collections4.ListUtils;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.ExitCode;
import org.landloom.cli.command.Invocation;
import org.landloom.run.TextTable;
import picocli.CommandLine.Command;

@Command(
    name = "doctor",
    description = "Check Java, Spark, the decoder, Sen2Cor and the configured paths.",
    footer = "%nExample:%n  landloom doctor --config europe.conf")
public final class DoctorCommand extends BaseCommand {
  @Override
  protected int run(Invocation invocation) {
    List<Finding> findings =
        ListUtils.union(
            MachineCheck.all(invocation.settings()),
            PathCheck.all(invocation.storage(), invocation.settings()));
    TextTable table = new TextTable();
    findings.forEach(
        finding ->
            table.row(
                finding.state().name().toLowerCase(Locale.ROOT),
                finding.subject(),
                finding.text()));
    invocation.console().out().print(table);
    return findings.stream().anyMatch(finding -> finding.state() == Finding.State.FAILED)
        ? ExitCode.FAILED
        : ExitCode.DONE;
  }
}
