package org.landloom.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** The length and SHA-256 of a file's content. */
public record Checksum(long bytes, String sha256) implements Serializable {
  /** Reads a file to its end. */
  public static Checksum of(ByteSource source) {
    MessageDigest digest = newDigest();
    source.forEachChunk(digest::update);
    return finish(source.size(), digest);
  }

  /**
   * Tells whether a file has a hexadecimal digest, by an algorithm that Java may or may not know.
   */
  public static boolean matches(ByteSource source, String algorithm, String expected) {
    try {
      MessageDigest digest = MessageDigest.getInstance(algorithm);
      source.forEachChunk(digest::update);
      return HexFormat.of().formatHex(digest.digest()).equalsIgnoreCase(expected);
    } catch (NoSuchAlgorithmException e) {
      return false;
    }
  }

  /** Returns an empty SHA-256 digest. */
  public static MessageDigest newDigest() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }

  /** Returns the checksum of all that a digest has seen. */
  public static Checksum finish(long bytes, MessageDigest digest) {
    return new Checksum(bytes, HexFormat.of().formatHex(digest.digest()));
  }

  /** Returns the SHA-256 of a text, in hexadecimal. */
  public static String ofText(String text) {
    return HexFormat.of().formatHex(newDigest().digest(text.getBytes(UTF_8)));
  }
}
