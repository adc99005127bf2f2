package io.reflexfit.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LaneKernelsTest {
  private static final int ROWS = 37;
  private static final int COUNT = ROWS * LaneKernels.WIDTH;

  @Test
  void functionsAgreeWithTheJdk() {
    double[] in = new Random(1).doubles(COUNT, -200, 200).toArray();
    double[][] out = new double[3][COUNT];
    LaneKernels.PLAIN.exp(in, out[0], COUNT);
    LaneKernels.PLAIN.sin(in, 0, out[1], COUNT);
    LaneKernels.PLAIN.sin(in, 0.25, out[2], COUNT);
    for (int i = 0; i < COUNT; i++) {
      assertThat(out[0][i] / Math.exp(in[i])).isCloseTo(1, within(1e-13));
      assertThat(out[1][i]).isCloseTo(Math.sin(in[i]), within(2e-13));
      assertThat(out[2][i]).isCloseTo(Math.cos(in[i]), within(2e-13));
    }
  }

  @Test
  void logarithmAgreesWithTheJdk() {
    double[] in = new Random(3).doubles(COUNT, -1, 1).map(u -> Math.exp(700 * u * u * u)).toArray();
    System.arraycopy(new double[] {0, -1, Double.NaN, Double.POSITIVE_INFINITY, 1}, 0, in, 0, 5);
    double[] out = new double[COUNT];
    LaneKernels.PLAIN.log(in, out, COUNT);
    assertThat(out)
        .startsWith(Double.NEGATIVE_INFINITY, Double.NaN, Double.NaN, Double.POSITIVE_INFINITY, 0);
    for (int i = 5; i < COUNT; i++) {
      assertThat(out[i] / Math.log(in[i])).isCloseTo(1, within(1e-15));
    }
  }

  @Test
  void sweepSolvesTheNormalEquations() {
    double[] upper = {4, 2, 2, 0, 3, 5, 0, 0, 20};
    double[] matrices = new double[upper.length * LaneKernels.WIDTH];
    Arrays.setAll(matrices, at -> upper[at / LaneKernels.WIDTH]);
    LaneKernels.PLAIN.sweep(matrices, 3, new double[6 * LaneKernels.WIDTH]);
    assertThat(
            IntStream.range(0, upper.length)
                .mapToDouble(at -> matrices[at * LaneKernels.WIDTH + 7])
                .toArray())
        .containsExactly(-3.0 / 8, 2.0 / 8, -0.5, 0, -4.0 / 8, 2, 0, 0, 11);
  }

  @Test
  void vectorsGiveTheBitsOfTheirTwins() {
    assertThat(Arrays.deepToString(outputs(new VectorLaneKernels())))
        .isEqualTo(Arrays.deepToString(outputs(LaneKernels.PLAIN)));
  }

  private static double[][] outputs(LaneKernels kernels) {
    Random random = new Random(2);
    double[] a = random.doubles(COUNT, -900, 900).toArray();
    double[] b = random.doubles(COUNT, -1, 1).toArray();
    double[] curve = random.doubles(ROWS, -1, 1).toArray();
    double[][] out = new double[9][COUNT];
    kernels.dot(a, b, COUNT, out[0], 3);
    kernels.project(a, curve, out[1], 5);
    kernels.spread(curve, 2, ROWS - 2, out[2]);
    kernels.repeat(b, out[3], COUNT);
    System.arraycopy(
        new double[] {Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, 1e300, -0.0},
        0,
        a,
        0,
        5);
    kernels.exp(a, out[4], COUNT);
    kernels.sin(a, 0.25, out[5], COUNT);
    kernels.log(a, out[7], COUNT);
    out[8] = b.clone();
    kernels.sweep(out[8], 6, new double[COUNT]);
    kernels.weigh(b, curve);
    out[6] = b;
    return out;
  }
}
