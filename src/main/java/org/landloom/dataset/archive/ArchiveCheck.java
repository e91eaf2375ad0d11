package org.landloom.dataset.archive;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.landloom.format.table.ParquetInput;
import org.landloom.run.Journal;
import org.landloom.run.Parcel;
import org.landloom.run.Progress;
import org.landloom.run.TaskResults;
import org.landloom.run.Text;
import org.landloom.storage.ByteSource;
import org.landloom.storage.Checksum;
import org.landloom.storage.Storage;

/**
 * An archive's files held against its manifest.
 *
 * @param problems a line for each file or product that is not as the manifest says
 * @param unlisted files of a run that is still at work or was killed; they do no harm
 */
public record ArchiveCheck(List<String> problems, int unlisted) {
  private static final int MAX_TASKS = 2000;

  /** Reads every file to its end, on the executors. */
  public static ArchiveCheck of(SparkSession spark, Archive archive, Journal journal) {
    List<String> problems = new ArrayList<>();
    for (Product product : archive.manifest().done()) {
      for (String table : List.of(ArchiveLayout.PATCHES, ArchiveLayout.PIXELS)) {
        long rows =
            product.files().stream()
                .filter(file -> file.path().startsWith(table))
                .mapToLong(StoredFile::rows)
                .sum();
        if (rows != product.patchesKept()) {
          problems.add(
              "%s: kept %s, but its files in %s/ have %s"
                  .formatted(
                      product.productId(),
                      Text.count(product.patchesKept(), "patch"),
                      table,
                      Text.count(rows, "row")));
        }
      }
    }
    Storage storage = archive.storage();
    Path root = archive.root();
    List<Parcel<StoredFile>> files = archive.manifest().files().stream().map(Parcel::new).toList();
    Progress progress = journal.progress(files.size(), "files");
    TaskResults.each(
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(files, Math.max(1, Math.min(files.size(), MAX_TASKS))),
        part -> {
          List<String> findings = new ArrayList<>();
          part.forEachRemaining(file -> findings.add(finding(storage, root, file.open())));
          return findings;
        },
        (partition, findings) -> {
          findings.stream().filter(finding -> !finding.isEmpty()).forEach(problems::add);
          progress.advance(findings.size());
        });
    return new ArchiveCheck(problems.stream().sorted().toList(), archive.unlisted().size());
  }

  /** Returns what is wrong with a file, or an empty text. */
  private static String finding(Storage storage, Path root, StoredFile file) {
    Path path = new Path(root, file.path());
    Optional<FileStatus> status = storage.status(path).filter(FileStatus::isFile);
    if (status.isEmpty()) {
      return file.path() + ": is missing";
    } else if (status.get().getLen() != file.bytes()) {
      return file.path()
          + ": has "
          + Text.count(status.get().getLen(), "byte")
          + ", not "
          + Text.count(file.bytes());
    }
    try (ByteSource source = storage.open(path)) {
      if (!Checksum.of(source).sha256().equals(file.sha256())) {
        return file.path() + ": has the wrong checksum";
      }
    }
    try (ParquetFileReader reader = ParquetInput.open(storage, path)) {
      long rows = reader.getRecordCount();
      return rows == file.rows()
          ? ""
          : file.path() + ": has " + Text.count(rows, "row") + ", not " + Text.count(file.rows());
    } catch (IOException e) {
      throw ParquetInput.damaged(path, e);
    }
  }
}
