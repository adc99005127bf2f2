package io.reflexfit.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** Each kernel against Hipparchus, and to the last bit against its twin. */
class ColumnKernelsTest {
  private static final int ROWS = 10 * Columns.BLOCK;

  private static void assertBothGive(double[] expected, Function<ColumnKernels, double[]> kernel) {
    double[] scalar = kernel.apply(new ScalarColumnKernels());
    assertThat(scalar).containsExactly(expected, within(1e-11));
    assertThat(kernel.apply(new VectorColumnKernels())).containsExactly(scalar);
  }

  /** Every column had other spans before, which must leave nothing behind. Some are empty. */
  private static RealMatrix fill(Columns columns, SplittableRandom random) {
    RealMatrix plain = MatrixUtils.createRealMatrix(ROWS, columns.count());
    for (int round = 0; round < 3; round++) {
      for (int k = 0; k < columns.count(); k++) {
        int[] span = random.ints(2, 0, 11).map(block -> block * Columns.BLOCK).sorted().toArray();
        double[] column = columns.spanning(k, span[0], span[1]);
        plain.setColumn(k, new double[ROWS]);
        for (int row = span[0]; row < span[1]; row++) {
          column[row] = random.nextDouble(-2, 2);
          plain.setEntry(row, k, column[row]);
        }
      }
    }
    return plain;
  }

  private static double[] flat(double[][] matrix) {
    return Arrays.stream(matrix).flatMapToDouble(Arrays::stream).toArray();
  }

  @Property(tries = 25, seed = "1")
  void productsOfColumnsPassOverTheirZeros(
      @ForAll @IntRange(min = 1, max = 20) int count, @ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Columns columns = new Columns(ROWS, count);
    RealMatrix plain = fill(columns, random);
    double[] vector = random.doubles(ROWS).toArray();
    assertBothGive(
        flat(plain.transposeMultiply(plain).getData()),
        kernels -> {
          Dense out = new Dense(0, 0);
          kernels.gram(columns, out);
          return flat(Matrices.rows(out));
        });
    assertBothGive(
        plain.preMultiply(vector),
        kernels -> {
          double[] out = new double[count];
          kernels.project(columns, vector, out);
          return out;
        });
    assertBothGive(
        plain.operate(Arrays.copyOfRange(vector, 2, 2 + count)),
        kernels -> {
          double[] out = new double[ROWS];
          kernels.addColumns(columns, vector, 2, out);
          return out;
        });
  }

  @Property(tries = 25, seed = "2")
  void sparseRowsMultiplyAsTheDenseMatrixDoes(
      @ForAll @IntRange(min = 1, max = 40) int rows, @ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    RealMatrix plain = MatrixUtils.createRealMatrix(Columns.wholeBlocks(rows), 30);
    int[] first = new int[rows + 1];
    List<Integer> used = new ArrayList<>();
    List<Double> values = new ArrayList<>();
    for (int row = 0; row < rows; row++) {
      for (int left = random.nextInt(4); left > 0; left--) {
        used.add(random.nextInt(30));
        values.add((double) random.nextInt(-2, 3));
        plain.addToEntry(row, used.get(used.size() - 1), values.get(values.size() - 1));
      }
      first[row + 1] = used.size();
    }
    SparseRows sparse =
        SparseRows.of(
            first,
            used.stream().mapToInt(column -> column).toArray(),
            values.stream().mapToDouble(value -> value).toArray());
    double[] vector = random.doubles(30).toArray();
    double[] factors = random.doubles(sparse.length()).toArray();
    assertBothGive(
        MatrixUtils.createRealDiagonalMatrix(factors).multiply(plain).operate(vector),
        kernels -> {
          double[] out = new double[sparse.length()];
          kernels.times(sparse, vector, 0, out.length, factors, out);
          return out;
        });
  }

  @Property(tries = 5, seed = "3")
  void blendLeavesTheEarlierRows(@ForAll long seed) {
    double[] x = new SplittableRandom(seed).doubles(ROWS).toArray();
    double[] y = new SplittableRandom(seed + 1).doubles(ROWS).toArray();
    assertBothGive(
        IntStream.range(0, ROWS).mapToDouble(i -> i < 16 ? x[i] : 0.3 * x[i] - 7 * y[i]).toArray(),
        kernels -> {
          double[] out = x.clone();
          kernels.blend(0.3, x, -7, y, 16, out);
          return out;
        });
  }
}
