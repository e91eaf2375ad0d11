package org.landloom.testing;

import java.nio.file.Path;
import java.util.List;

/** The built product, for integration tests. */
public final class Packaged {
  public static final Path HOME = Path.of("").toAbsolutePath();
  public static final Path JAR = HOME.resolve("target/landloom.jar");
  public static final Path SPARK_HOME = HOME.resolve("target/spark");
  public static final Path LAUNCHER = HOME.resolve("scripts/landloom");

  public static final Path SUBMIT = HOME.resolve("scripts/submit");
  public static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

  private Packaged() {}

  /** Returns a call of one of Spark's own programs, with only Spark on the class path. */
  public static List<String> spark(String mainClass, Object... arguments) {
    return Program.words(
        JAVA,
        "@" + HOME.resolve("conf/jvm.options"),
        "-XX:TieredStopAtLevel=1",
        "-Xmx1g",
        "-cp",
        SPARK_HOME.resolve("jars") + "/*",
        mainClass,
        List.of(arguments));
  }

  public static List<String> submit(Object... arguments) {
    return spark(
        "org.apache.spark.deploy.SparkSubmit",
        "--conf",
        "spark.ui.enabled=false",
        List.of(arguments));
  }
}
