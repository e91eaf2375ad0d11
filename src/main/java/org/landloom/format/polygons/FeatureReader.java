package org.landloom.format.polygons;

import org.jspecify.annotations.Nullable;

/** Features, read one at a time. */
public interface FeatureReader extends AutoCloseable {
  /** Returns the next feature, or null after the last. */
  @Nullable Feature next();

  @Override
  void close();
}
