package io.reflexfit.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.reflexfit.storage.Buffer;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ColumnCodecTest {
  /** A column draws from the first few, so it may be constant, small counts, or neither. */
  private static final double[] NUMBERS = {0, 255, 7, -0.0, 256, -1, 0.5, Double.NaN, 1e300};

  private static final String[] TEXTS = {"", "ok", "é😀", "longer than twenty characters"};

  @Property(tries = 300, seed = "1")
  void columnsComeBackBitForBit(
      @ForAll long seed,
      @ForAll @IntRange(max = 40) int size,
      @ForAll @IntRange(min = 1, max = 9) int kinds) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] numbers = random.ints(size, 0, kinds).mapToDouble(i -> NUMBERS[i]).toArray();
    long[] longs = random.longs(size, Long.MAX_VALUE - kinds, Long.MAX_VALUE).toArray();
    String[] texts =
        random.ints(size, 0, kinds).mapToObj(i -> TEXTS[i % TEXTS.length]).toArray(String[]::new);
    Buffer out = new Buffer();

    ColumnCodec.putTexts(texts, out);
    ColumnCodec.putTexts(texts, out);
    ColumnCodec.putNumbers(numbers, out);
    ColumnCodec.putLongs(longs, out);

    ByteBuffer in = Buffer.reading(out.toBytes());
    assertThat(ColumnCodec.texts(in, size)).isEqualTo(texts);
    assertThat(ColumnCodec.texts(in, size)).isEqualTo(texts);
    assertThat(bits(ColumnCodec.numbers(in, size))).isEqualTo(bits(numbers));
    assertThat(ColumnCodec.longs(in, size)).isEqualTo(longs);
    assertThat(in.hasRemaining()).isFalse();
  }

  private static long[] bits(double[] values) {
    return Arrays.stream(values).mapToLong(Double::doubleToRawLongBits).toArray();
  }
}
