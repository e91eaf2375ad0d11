package org.landloom.run;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Lazy iterators, with which a task works through more than fits in memory. */
public final class Iterators {
  private Iterators() {}

  /** Returns the items of one list after another, asking for a list only when it is needed. */
  public static <T> Iterator<T> concatenated(BooleanSupplier hasMore, Supplier<List<T>> nextList) {
    return new Iterator<>() {
      private Iterator<T> current = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        while (!current.hasNext() && hasMore.getAsBoolean()) {
          current = nextList.get().iterator();
        }
        return current.hasNext();
      }

      @Override
      public T next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return current.next();
      }
    };
  }
}
