package org.landloom.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.landloom.testing.Packaged;
import org.landloom.testing.Ports;
import org.landloom.testing.Program;

/** A Spark master with two workers of one core each, as processes on loopback. */
final class StandaloneCluster implements AutoCloseable {
  private final List<Program> programs = new ArrayList<>();
  private final String url;

  StandaloneCluster(Path folder) {
    int port = Ports.free();
    url = "spark://127.0.0.1:" + port;
    try {
      Program master = start("org.apache.spark.deploy.master.Master", "--port", port);
      awaitLine(master, "New state: ALIVE");
      for (int worker = 0; worker < 2; worker++) {
        start(
            "org.apache.spark.deploy.worker.Worker",
            "--cores",
            1,
            "--memory",
            "1g",
            "--work-dir",
            folder.resolve("worker" + worker),
            url);
      }
      programs.subList(1, 3).forEach(worker -> awaitLine(worker, "Successfully registered"));
    } catch (RuntimeException | AssertionError e) {
      close();
      throw e;
    }
  }

  private Program start(String mainClass, Object... arguments) {
    ProcessBuilder builder =
        new ProcessBuilder(
            Packaged.spark(
                mainClass, "--host", "127.0.0.1", "--webui-port", 0, List.of(arguments)));
    builder
        .environment()
        .putAll(
            Map.of(
                "SPARK_HOME",
                Packaged.SPARK_HOME.toString(),
                "SPARK_SCALA_VERSION",
                "2.12",
                "SPARK_LOCAL_IP",
                "127.0.0.1"));
    programs.add(new Program(builder));
    return programs.get(programs.size() - 1);
  }

  private static void awaitLine(Program program, String text) {
    Program.await(text, () -> program.err().contains(text) || !program.process().isAlive());
    assertThat(program.err()).contains(text);
  }

  /** Returns the part of a config file that sends a job here. */
  String settings() {
    return """
    spark {
      master = "%s"
      driver { host = "127.0.0.1", bindAddress = "127.0.0.1" }
      executor { memory = 1g, extraJavaOptions = "-XX:TieredStopAtLevel=1" }
      scheduler.minRegisteredResourcesRatio = 1, cores.max = 2, locality.wait = 0, ui.enabled = false
    }
    """
        .formatted(url);
  }

  /** Returns the executors, which are the Java processes that the workers started. */
  List<ProcessHandle> executors() {
    return programs.stream().flatMap(program -> program.process().children()).toList();
  }

  String masterLog() {
    return programs.get(0).err();
  }

  @Override
  public void close() {
    programs.forEach(Program::close);
  }
}
