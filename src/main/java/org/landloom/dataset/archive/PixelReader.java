package org.landloom.dataset.archive;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.ParquetRuntimeException;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.landloom.format.table.ParquetInput;
import org.landloom.run.Advice;
import org.landloom.run.Causes;
import org.landloom.run.Iterators;
import org.landloom.run.LandloomException;
import org.landloom.storage.Storage;

/**
 * Reads some columns of some patches from one pixel file, in the file's order. Row groups without
 * any of them are skipped.
 */
public final class PixelReader implements Iterator<PixelReader.PatchImages>, AutoCloseable {
  /**
   * The images of one patch.
   *
   * @param images by column; one that is null or not in the file is absent
   */
  public record PatchImages(String patchId, Map<String, BandImage> images) {}

  private final Path path;
  private final ParquetFileReader file;
  private final Set<String> wanted;
  private final MessageType schema;
  private final Deque<Integer> groups = new ArrayDeque<>();
  private final Iterator<PatchImages> patches;

  /** Opens a file, and throws if it lacks one of the patches. */
  public PixelReader(Storage storage, Path path, Set<String> patchIds, Collection<String> columns) {
    this.path = path;
    this.wanted = patchIds;
    this.file = ParquetInput.open(storage, path);
    try {
      MessageType ids = project(List.of());
      Set<String> missing = new HashSet<>(patchIds);
      for (int group = 0; group < file.getRowGroups().size(); group++) {
        if (missing.removeAll(
            rows(group, ids).stream()
                .map(row -> row.getString(0, 0))
                .collect(Collectors.toSet()))) {
          groups.add(group);
        }
      }
      if (!missing.isEmpty()) {
        throw damaged(new IOException("it lacks " + Collections.min(missing)));
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
    this.schema = project(columns);
    this.patches = Iterators.concatenated(() -> !groups.isEmpty(), this::nextGroup);
  }

  private MessageType project(Collection<String> columns) {
    MessageType all = file.getFileMetaData().getSchema();
    return new MessageType(
        all.getName(),
        all.getFields().stream()
            .filter(
                field -> field.getName().equals("patch_id") || columns.contains(field.getName()))
            .toList());
  }

  private List<Group> rows(int group, MessageType projection) {
    try {
      file.setRequestedSchema(projection);
      PageReadStore pages = file.readRowGroup(group);
      RecordReader<Group> reader =
          new ColumnIOFactory()
              .getColumnIO(projection)
              .getRecordReader(pages, new GroupRecordConverter(projection));
      return Stream.generate(reader::read).limit(pages.getRowCount()).toList();
    } catch (IOException | ParquetRuntimeException e) {
      throw damaged(e);
    }
  }

  private List<PatchImages> nextGroup() {
    List<PatchImages> found = new ArrayList<>();
    for (Group row : rows(groups.remove(), schema)) {
      if (wanted.contains(row.getString(0, 0))) {
        Map<String, BandImage> images = new LinkedHashMap<>();
        for (int field = 1; field < schema.getFieldCount(); field++) {
          if (row.getFieldRepetitionCount(field) > 0) {
            images.put(schema.getFieldName(field), image(row.getGroup(field, 0)));
          }
        }
        found.add(new PatchImages(row.getString(0, 0), images));
      }
    }
    return found;
  }

  private static BandImage image(Group cell) {
    Object[] values = new Object[BandImage.TYPE.length()];
    for (int i = 0; i < values.length; i++) {
      DataType type = BandImage.TYPE.fields()[i].dataType();
      if (cell.getFieldRepetitionCount(i) == 0) {
        values[i] = null;
      } else if (type.equals(DataTypes.BinaryType)) {
        values[i] = cell.getBinary(i, 0).getBytesUnsafe();
      } else if (type.equals(DataTypes.StringType)) {
        values[i] = cell.getString(i, 0);
      } else if (type.equals(DataTypes.IntegerType)) {
        values[i] = cell.getInteger(i, 0);
      } else {
        values[i] = cell.getDouble(i, 0);
      }
    }
    return BandImage.of(RowFactory.create(values));
  }

  private LandloomException damaged(Exception cause) {
    return new LandloomException(
        "%s is damaged (%s). Check the archive with: %s"
            .formatted(
                Storage.display(path),
                Causes.reason(cause),
                Advice.command(
                    "landloom", "verify", Storage.display(path.getParent().getParent()))),
        cause);
  }

  @Override
  public boolean hasNext() {
    return patches.hasNext();
  }

  @Override
  public PatchImages next() {
    return patches.next();
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw damaged(e);
    }
  }
}
