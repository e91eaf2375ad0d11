package org.landloom.dataset.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.hadoop.fs.Path;
import org.landloom.dataset.archive.BandImage;
import org.landloom.storage.Json;
import org.landloom.storage.PendingFile;

/**
 * Tar shards, each a shuffled sample of one split: a JSON and a NumPy file for each image of a
 * patch.
 *
 * @param codes all that occur in each column of shares
 */
record WebDataset(ExportContext context, Path out, SortedMap<String, SortedSet<String>> codes)
    implements ShardFileLayout {

  @Override
  public Path file(String shard) {
    return new Path(out, SHARDS + "/" + shard + ".tar");
  }

  @Override
  public ShardWriter open(String shard) {
    PendingFile file = context.storage().create(file(shard));
    OutputStream buffer = new BufferedOutputStream(file, 1 << 18);
    TarArchiveOutputStream tar = new TarArchiveOutputStream(buffer, "UTF-8");
    tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_GNU);
    return new ShardWriter() {
      @Override
      public Optional<Listing> add(Sample sample) throws IOException {
        String name = sample.patch().name();
        put(name + ".json", Json.line(withAllShares(sample.patch())).getBytes(UTF_8));
        for (Map.Entry<String, BandImage> image : sample.images().entrySet()) {
          // The loader makes endings lower case.
          put(
              name + "." + image.getKey().toLowerCase(Locale.ROOT) + ".npy",
              Tensors.npy(image.getValue()));
        }
        return Optional.of(Listing.of(sample, name, sample.patch().labels(), context, 0));
      }

      private void put(String name, byte[] bytes) throws IOException {
        TarArchiveEntry entry = new TarArchiveEntry(name);
        entry.setSize(bytes.length);
        entry.setModTime(0);
        tar.putArchiveEntry(entry);
        tar.write(bytes);
        tar.closeArchiveEntry();
      }

      @Override
      public long commit() throws IOException {
        tar.finish();
        buffer.flush();
        file.commit();
        return file.size();
      }

      @Override
      public void close() {
        file.close();
      }
    };
  }

  /** Hugging Face's datasets takes the keys from the first samples, and drops any other. */
  private ObjectNode withAllShares(SelectedPatch patch) {
    ObjectNode row = patch.row().deepCopy();
    codes.forEach(
        (column, all) -> {
          ObjectNode shares = row.putObject(column);
          all.forEach(code -> shares.put(code, patch.row().path(column).path(code).asDouble(0)));
        });
    return row;
  }

  /** Writes the size of each shard, which a loader needs for its length. */
  @Override
  public void finish(Iterable<SortedMap<String, List<Listing>>> groups, DataCard card) {
    SortedMap<String, Integer> sizes = new TreeMap<>();
    groups.forEach(
        shards ->
            shards.forEach((shard, listings) -> sizes.put(file(shard).getName(), listings.size())));
    context.storage().writeText(new Path(out, SHARDS + "/sizes.json"), Json.document(sizes));
  }
}
