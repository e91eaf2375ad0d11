package org.landloom.dataset.export;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.landloom.run.Journal;
import org.landloom.run.Parcel;
import org.landloom.run.Progress;
import org.landloom.run.TaskResults;
import org.landloom.storage.ByteSource;
import org.landloom.storage.Storage;

/** Unpacks an export's zip shards beside them, a shard to a task. Doing it again does no harm. */
final class Extraction {
  private Extraction() {}

  /** Returns the number of shards. */
  static int run(SparkSession spark, Storage storage, Path out, Journal journal) {
    List<Parcel<Path>> shards =
        storage.list(new Path(out, ShardFileLayout.SHARDS)).stream()
            .map(FileStatus::getPath)
            .filter(path -> path.getName().endsWith(".zip"))
            .map(Parcel::new)
            .toList();
    Progress progress = journal.progress(shards.size(), "shards");
    TaskResults.each(
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(shards, Math.max(1, shards.size())),
        part -> {
          part.forEachRemaining(
              shard ->
                  storage.attempt(
                      "unpack",
                      shard.open(),
                      system -> unpack(storage, system, shard.open(), out)));
          return 1;
        },
        (partition, done) -> progress.advance(done));
    return shards.size();
  }

  private static Path unpack(Storage storage, FileSystem system, Path shard, Path out)
      throws IOException {
    try (ByteSource source = storage.open(shard);
        ZipInputStream zip = new ZipInputStream(source.stream())) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        if (!entry.getName().matches("(\\w[\\w.-]*/)+(\\w[\\w.-]*)?")) {
          throw new IOException("it has an entry that landloom did not write");
        }
        Path target = new Path(out, entry.getName());
        if (entry.isDirectory()) {
          system.mkdirs(target);
          continue;
        }
        byte[] bytes = zip.readNBytes((int) entry.getSize());
        if (Storage.isLocal(target)) {
          // Hadoop's local file system starts a process to set each file's permissions.
          java.nio.file.Path file = new File(Storage.display(target)).toPath();
          java.nio.file.Path folder = requireNonNull(file.getParent());
          if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
          }
          Files.write(file, bytes);
        } else {
          try (OutputStream file = system.create(target)) {
            file.write(bytes);
          }
        }
      }
    }
    return shard;
  }
}
