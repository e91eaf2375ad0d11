package org.landloom.cli.command;

import java.util.List;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.DefaultConfiguration;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilder;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilderFactory;
import org.apache.logging.log4j.core.config.builder.impl.BuiltConfiguration;

/** Keeps the libraries' logging out of the way, unless it is asked for. */
public final class SparkLogging {
  static final List<String> LEVELS = List.of("off", "error", "warn", "info", "debug");

  private SparkLogging() {}

  /** Sets one of the {@link #LEVELS} for all libraries. */
  public static void setLevel(String name) {
    Level level = Level.valueOf(name);
    LoggerContext context = LoggerContext.getContext(false);
    if (context.getConfiguration() instanceof DefaultConfiguration) {
      // Finding no configuration, Spark would install its own, which logs at INFO.
      ConfigurationBuilder<BuiltConfiguration> builder =
          ConfigurationBuilderFactory.newConfigurationBuilder();
      builder.add(
          builder
              .newAppender("err", "Console")
              .addAttribute("target", "SYSTEM_ERR")
              .add(
                  builder
                      .newLayout("PatternLayout")
                      .addAttribute("pattern", "%d{HH:mm:ss} %p %c{1}: %m%n%ex")));
      builder.add(builder.newRootLogger(Level.OFF).add(builder.newAppenderRef("err")));
      Configurator.reconfigure(builder.build());
    }
    if (level.equals(Level.ERROR)) {
      // Spark takes this level for "not configured", so let it look before the level is set.
      org.apache.spark.util.Utils$.MODULE$.log();
    }
    Configurator.setAllLevels(LogManager.ROOT_LOGGER_NAME, level);
    java.util.logging.Logger.getLogger("")
        .setLevel(
            level.equals(Level.OFF)
                ? java.util.logging.Level.OFF
                : java.util.logging.Level.WARNING);
  }
}
