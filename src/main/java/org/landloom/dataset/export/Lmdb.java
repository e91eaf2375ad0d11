package org.landloom.dataset.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.landloom.storage.ByteSource;
import org.landloom.storage.PendingFile;
import org.landloom.storage.Storage;
import org.lmdbjava.Dbi;
import org.lmdbjava.Env;
import org.lmdbjava.EnvFlags;
import org.lmdbjava.LmdbException;
import org.lmdbjava.Txn;

/**
 * One LMDB of safetensors, as rico-hdl writes it, with reBEN's tables beside it.
 *
 * <p>LMDB has one writer and needs a local disk. So the tasks encode the values into parts, and the
 * driver only copies them into the database in the order of their keys.
 */
record Lmdb(ExportContext context, Path out, Path work) implements ShardFileLayout {
  static final String DATABASE = "data.mdb";

  private static final int PUTS_PER_TRANSACTION = 256;

  private record Value(Path part, long offset) {}

  @Override
  public Path file(String shard) {
    return new Path(work, shard + ".part");
  }

  @Override
  public boolean holds(String shard, Receipt receipt) {
    return isBuilt() || ShardFileLayout.super.holds(shard, receipt);
  }

  private boolean isBuilt() {
    return context.storage().status(new Path(out, DATABASE)).isPresent();
  }

  /** A patch is its bands and then its maps, each behind its length. */
  @Override
  public ShardWriter open(String shard) {
    PendingFile part = context.storage().create(file(shard));
    return new ShardWriter() {
      @Override
      public Optional<Listing> add(Sample sample) {
        long offset = part.size();
        List<byte[]> values = new ArrayList<>(List.of(Tensors.safetensors(sample.spectral())));
        context
            .maps()
            .forEach(
                map ->
                    values.add(
                        Tensors.safetensors(new TreeMap<>(Map.of("Data", sample.image(map))))));
        for (byte[] value : values) {
          part.write(ByteBuffer.allocate(4).putInt(value.length).array());
          part.write(value);
        }
        return Optional.of(
            Listing.of(sample, sample.patch().name(), sample.patch().labels(), context, offset));
      }

      @Override
      public long commit() {
        part.commit();
        return part.size();
      }

      @Override
      public void close() {
        part.close();
      }
    };
  }

  @Override
  public void finish(Iterable<SortedMap<String, List<Listing>>> products, DataCard card) {
    Storage storage = context.storage();
    List<Path> parts =
        storage.list(work).stream()
            .map(FileStatus::getPath)
            .filter(path -> path.getName().endsWith(".part"))
            .toList();
    if (!isBuilt()) {
      long bytes = parts.stream().mapToLong(part -> storage.existing(part).getLen()).sum();
      Path target = new Path(out, DATABASE);
      storage.attempt("write", target, system -> build(products, bytes, target));
    }
    parts.forEach(storage::delete);
    MetadataTables.write(context, out, products);
  }

  private Path build(Iterable<SortedMap<String, List<Listing>>> products, long bytes, Path target)
      throws IOException {
    boolean local = Storage.isLocal(target);
    File file =
        local
            ? new File(Storage.display(work), DATABASE)
            : Files.createTempFile("landloom-", ".mdb").toFile();
    Files.deleteIfExists(file.toPath());
    // The map is only address space. Values take whole pages, which small ones waste most of.
    try (Env<ByteBuffer> env =
        Env.create()
            .setMapSize((8 * (bytes >> 20) + 64) << 20)
            .open(file, EnvFlags.MDB_NOSUBDIR, EnvFlags.MDB_NOLOCK, EnvFlags.MDB_NOSYNC)) {
      Dbi<ByteBuffer> database = env.openDbi((String) null);
      products.forEach(product -> put(env, database, product));
      env.sync(true);
    } catch (LmdbException e) {
      throw new IOException(e.getMessage());
    }
    if (local) {
      context.storage().move(Storage.local(file), target);
      return target;
    }
    try (PendingFile upload = context.storage().create(target)) {
      Files.copy(file.toPath(), upload);
      upload.commit();
    } finally {
      Files.delete(file.toPath());
    }
    return target;
  }

  private void put(
      Env<ByteBuffer> env, Dbi<ByteBuffer> database, SortedMap<String, List<Listing>> product) {
    SortedMap<String, Value> values = new TreeMap<>();
    product.forEach(
        (shard, listings) ->
            listings.forEach(
                listing -> values.put(listing.name(), new Value(file(shard), listing.offset()))));
    List<String> suffixes =
        Stream.concat(Stream.of(""), context.maps().stream().map(map -> "_" + map)).toList();
    Map<Path, ByteSource> parts = new HashMap<>();
    ByteBuffer key = ByteBuffer.allocateDirect(env.getMaxKeySize());
    try {
      for (List<String> names :
          ListUtils.partition(List.copyOf(values.keySet()), PUTS_PER_TRANSACTION)) {
        try (Txn<ByteBuffer> transaction = env.txnWrite()) {
          for (String name : names) {
            Value value = requireNonNull(values.get(name));
            ByteSource part = parts.computeIfAbsent(value.part(), context.storage()::open);
            long position = value.offset();
            for (String suffix : suffixes) {
              int length = ByteBuffer.wrap(part.read(position, 4)).getInt();
              key.clear().put((name + suffix).getBytes(UTF_8)).flip();
              database.reserve(transaction, key, length).put(part.read(position + 4, length));
              position += 4 + length;
            }
          }
          transaction.commit();
        }
      }
    } finally {
      parts.values().forEach(ByteSource::close);
    }
  }
}
