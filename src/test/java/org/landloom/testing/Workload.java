package org.landloom.testing;

import java.nio.file.Path;
import org.apache.commons.io.FileUtils;

/**
 * A window of the shared workload: a product in ESA's encoding, and polygons. Made once for all
 * tests.
 */
public final class Workload {
  private static Path folder;

  private Workload() {}

  public static synchronized Path file(String name) {
    if (folder == null) {
      Path made = Path.of("target", "workload-" + System.getProperty("fork", "1")).toAbsolutePath();
      FileUtils.deleteQuietly(made.toFile());
      Program.run(Shared.python(), Shared.file("tools/make-workload"), made, "--window", 40, 30, 12)
          .ok();
      folder = made;
    }
    return folder.resolve(name);
  }

  public static Path product() {
    return file("S2A_MSIL2A_20221005T115411_N0400_R023_T29UNU_20221005T164454.SAFE");
  }
}
