package org.landloom.storage;

/** Names of files that are made from users' text. */
public final class FileNames {
  private FileNames() {}

  /**
   * Keeps a name that is safe on every file system and in every reader. Any other gets its odd
   * characters replaced, behind a hash that keeps different names apart.
   */
  public static String safe(String name) {
    if (name.matches("[A-Za-z\\d][\\w-]{0,150}")) {
      return name;
    }
    String hash = Checksum.ofText(name).substring(0, 12);
    String plain = name.replaceAll("[^\\w-]", "_");
    return hash + "-" + plain.substring(0, Math.min(plain.length(), 100));
  }
}
