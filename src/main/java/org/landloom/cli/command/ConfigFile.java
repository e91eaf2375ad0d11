package org.landloom.cli.command;

import java.io.File;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.landloom.run.Settings;
import org.landloom.storage.Storage;

/** Reads {@code --config} before Spark has started. */
final class ConfigFile {
  private ConfigFile() {}

  /** A plain name is first looked for on this machine: there lies a file shipped with --files. */
  static Settings read(String name) {
    File local = new File(name);
    Storage storage = beforeSpark(Settings.defaults());
    Path file = local.isFile() ? new Path(local.toURI()) : storage.path(name);
    return Settings.defaults()
        .withDocument(
            name,
            storage.readText(file),
            included -> storage.readText(new Path(file.getParent(), included)));
  }

  /** Returns the file systems that a session with these settings will see. */
  static Storage beforeSpark(Settings settings) {
    SparkConf properties = new SparkConf();
    settings.sparkProperties().forEach(properties::set);
    return new Storage(SparkHadoopUtil.get().newConfiguration(properties));
  }
}
