package io.reflexfit.run.state;

import static org.assertj.core.api.Assertions.assertThat;

import io.reflexfit.storage.Buffer;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class DecimalsTest {
  private static final double[] AWKWARD = {
    -0.0,
    Double.NaN,
    Double.POSITIVE_INFINITY,
    Double.MIN_VALUE,
    Integer.MIN_VALUE,
    Integer.MAX_VALUE,
    1e300,
    Math.PI
  };

  private static Buffer written(double[]... curves) {
    Decimals column = new Decimals();
    Arrays.stream(curves).forEach(column::add);
    Buffer out = new Buffer();
    column.moveTo(out);
    return out;
  }

  private static long[] bits(double[] values) {
    return Arrays.stream(values).mapToLong(Double::doubleToLongBits).toArray();
  }

  @Property(tries = 200, seed = "1")
  void everyArrayComesBackBitForBit(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int places = random.nextInt(12);
    int shift = random.nextInt(24);
    double[] values =
        random
            .longs(random.nextInt(1500), -3_000_000_000L, 3_000_000_000L)
            .mapToDouble(whole -> BigDecimal.valueOf(whole >> shift, places).doubleValue())
            .map(value -> random.nextInt(20) > 0 ? value : AWKWARD[random.nextInt(AWKWARD.length)])
            .toArray();
    int cut = random.nextInt(values.length + 1);
    Buffer out =
        written(Arrays.copyOf(values, cut), Arrays.copyOfRange(values, cut, values.length));
    ByteBuffer in = Buffer.reading(out.toBytes());
    StoredDecimals stored = new StoredDecimals(in);
    assertThat(bits(stored.stretch(0, values.length))).isEqualTo(bits(values));
    assertThat(bits(stored.stretch(cut / 2, cut)))
        .isEqualTo(bits(Arrays.copyOfRange(values, cut / 2, cut)));
    assertThat(in.hasRemaining()).isFalse();
  }

  @Test
  void fewDecimalsTakeFourBytesEach() {
    assertThat(bytesForOneMore(8543.7, -0.031)).isEqualTo(Integer.BYTES);
    assertThat(bytesForOneMore(Math.PI, Math.E)).isEqualTo(Double.BYTES);
  }

  @Test
  void fewDigitsTakeTwoBytesEachWhateverOddValuesAreAmongThem() {
    assertThat(bytesForOneMore(3.2767, -3.2767)).isEqualTo(Short.BYTES);
  }

  private static int bytesForOneMore(double one, double other) {
    double[] many = IntStream.range(0, 1000).mapToDouble(i -> i % 2 == 0 ? one : other).toArray();
    return written(many, AWKWARD, new double[] {one}).size() - written(many, AWKWARD).size();
  }
}
