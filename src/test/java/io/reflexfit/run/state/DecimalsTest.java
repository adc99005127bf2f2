package io.reflexfit.run.state;

import static org.assertj.core.api.Assertions.assertThat;

import io.reflexfit.problem.Observation;
import io.reflexfit.storage.Buffer;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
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

  private static Buffer written(List<double[]> curves) {
    EntryCodec codec = new EntryCodec();
    Buffer out = new Buffer();
    for (double[] y : curves) {
      Observation curve = Observation.of("a", new double[y.length], y);
      codec.write(StagedEntry.of(new StagedEntry.Origin(0, false, curve)), out);
    }
    return out;
  }

  private static long[] bits(double[] values) {
    return Arrays.stream(values).mapToLong(Double::doubleToLongBits).toArray();
  }

  @Property(tries = 200, seed = "1")
  void everyArrayComesBackBitForBit(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] curves = new double[4][];
    for (int c = 0; c < curves.length; c++) {
      int places = random.nextInt(12);
      curves[c] =
          random
              .longs(1 + random.nextInt(5), -3_000_000_000L, 3_000_000_000L)
              .mapToDouble(whole -> BigDecimal.valueOf(whole >> (2 * places), places).doubleValue())
              .toArray();
      curves[c][0] = random.nextBoolean() ? curves[c][0] : AWKWARD[random.nextInt(AWKWARD.length)];
    }

    List<StagedEntry> read = EntryCodec.readAll(Buffer.reading(written(List.of(curves)).toBytes()));

    for (int c = 0; c < curves.length; c++) {
      assertThat(bits(read.get(c).observation().y())).isEqualTo(bits(curves[c]));
    }
  }

  @Test
  void fewDecimalsTakeFourBytesEach() {
    int plain = written(List.of(new double[] {Math.PI, 0.25, -3})).size();
    int packed = written(List.of(new double[] {8543.7, Double.NaN, -0.031})).size();
    assertThat(plain - packed).isEqualTo(3 * (Double.BYTES - Integer.BYTES) - 1);
  }

  @Test
  void fewDigitsTakeTwoBytesEach() {
    int plain = written(List.of(new double[] {Math.PI, 0.25, -3})).size();
    int packed = written(List.of(new double[] {3.2767, 0.25, -3.2768})).size();

    assertThat(plain - packed).isEqualTo(3 * (Double.BYTES - Short.BYTES) - 1);
  }
}
