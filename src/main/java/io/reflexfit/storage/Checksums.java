package io.reflexfit.storage;

import io.reflexfit.Internal;
import java.util.zip.CRC32C;

/** CRC-32C, of a whole and of its parts. */
@Internal
public final class Checksums {
  private static final int POLYNOMIAL = 0x82F63B78;

  /** Polynomials are bit-reversed here, as the checksum is. */
  private static final int X_TO_THE_8 = 1 << 23;

  private Checksums() {}

  public static int of(byte[] bytes, int length) {
    return of(bytes, 0, length);
  }

  public static int of(byte[] bytes, int start, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, start, length);
    return (int) crc.getValue();
  }

  /** The checksum of two stretches of bytes in a row, from that of each. */
  public static long joined(long first, long second, long secondLength) {
    int shifted = (int) first;
    int power = X_TO_THE_8;
    for (long left = secondLength; left > 0; left >>= 1) {
      shifted = (left & 1) == 0 ? shifted : times(shifted, power);
      power = times(power, power);
    }
    return Integer.toUnsignedLong(shifted) ^ second;
  }

  private static int times(int one, int other) {
    int product = 0;
    int term = other;
    for (int bits = one; bits != 0; bits <<= 1) {
      product ^= bits < 0 ? term : 0;
      term = (term >>> 1) ^ ((term & 1) == 0 ? 0 : POLYNOMIAL);
    }
    return product;
  }
}
