package io.reflexfit.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reflexfit.Internal;
import java.util.Arrays;
import java.util.HexFormat;

/** Bytes as the text of an id or a label, such that different bytes stay different. */
@Internal
public final class BinaryText {
  private BinaryText() {}

  /** For a column of bytes: their text if that is plain to see, else {@code 0x} and hex digits. */
  public static String ofBinary(byte[] bytes) {
    String text = ofString(bytes);
    boolean plain = text.equals(text.strip()) && text.chars().noneMatch(Character::isISOControl);
    return plain ? text : hex(bytes);
  }

  /** For a column that claims to hold UTF-8. */
  static String ofString(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    return text.indexOf('\uFFFD') < 0 || Arrays.equals(text.getBytes(UTF_8), bytes)
        ? text
        : hex(bytes);
  }

  private static String hex(byte[] bytes) {
    return "0x" + HexFormat.of().formatHex(bytes);
  }
}
