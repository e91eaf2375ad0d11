package org.landloom.format;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.landloom.run.Causes;
import org.landloom.run.LandloomException;

/**
 * A decoder in C, reached through JNA.
 *
 * @param format what it decodes, for messages
 * @param install what to install where none is found
 * @param probe a call that fails in a library that lacks the decoder
 */
public record NativeCodec<T extends Library>(
    Class<T> type, String format, String install, Consumer<T> probe) {
  /** Leptonica's library in the jar, which exports the codecs that it links. */
  public static final String BUNDLED = "/org/bytedeco/leptonica/linux-x86_64/libleptonica.so.6";

  /** Loads the first library that works. A name that starts with a slash is on the class path. */
  public T load(List<String> names) {
    List<String> problems = new ArrayList<>();
    for (String name : names) {
      try {
        T library =
            Native.load(name, type, Map.of(Library.OPTION_CLASSLOADER, type.getClassLoader()));
        probe.accept(library);
        return library;
      } catch (LinkageError e) {
        problems.add(name + ": " + Causes.reason(e));
      }
    }
    throw new LandloomException(
        "no %s decoder could be loaded on %s (%s). Install %s."
            .formatted(format, Platform.RESOURCE_PREFIX, String.join("; ", problems), install));
  }
}
