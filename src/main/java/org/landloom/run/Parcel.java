package org.landloom.run;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;

/**
 * A value packed for travel between Spark's tasks, and unpacked only where it is needed.
 *
 * <p>Sessions with Sedona usually serialize with Kryo, and Spark's Kryo cannot handle records. A
 * parcel is only bytes, so it passes through any serializer.
 */
public final class Parcel<T> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final byte[] bytes;

  /** Packs a value, which must be {@link Serializable}. */
  public Parcel(T value) {
    ByteArrayOutputStream buffer = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(buffer)) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    this.bytes = buffer.toByteArray();
  }

  /** Returns a fresh copy of the value. */
  @SuppressWarnings("unchecked") // The constructor packed a T.
  public T open() {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return (T) in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }
}
