package org.landloom.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/**
 * Turns the bytes of a user's text file into text: UTF-16 or UTF-8 as the first bytes show, and
 * Windows-1252 where the bytes are not valid UTF-8. A byte-order mark is dropped.
 */
public final class TextDecoding {
  private TextDecoding() {}

  /** Decodes a whole file, or whole lines of one that is not UTF-16. */
  public static String decode(byte[] bytes) {
    Optional<Charset> wide = utf16(bytes);
    String text;
    if (wide.isPresent()) {
      text = new String(bytes, wide.get());
    } else {
      try {
        text = UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      } catch (CharacterCodingException e) {
        text = new String(bytes, Charset.forName("windows-1252"));
      }
    }
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  /** Recognises UTF-16 by its byte-order mark, or by the zero byte of an ASCII first character. */
  public static Optional<Charset> utf16(byte[] start) {
    if (start.length < 2) {
      return Optional.empty();
    }
    if ((start[0] == (byte) 0xFF && start[1] == (byte) 0xFE) || start[1] == 0) {
      return Optional.of(StandardCharsets.UTF_16LE);
    }
    if ((start[0] == (byte) 0xFE && start[1] == (byte) 0xFF) || start[0] == 0) {
      return Optional.of(StandardCharsets.UTF_16BE);
    }
    return Optional.empty();
  }
}
