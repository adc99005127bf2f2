package io.reflexfit.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.util.MathArrays;
import org.junit.jupiter.api.Test;

class KernelsTest {
  private final Kernels scalar = new ScalarKernels();
  private final Kernels vector = new VectorKernels();

  private static Dense random(int rows, int columns, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] values = new double[rows][];
    Arrays.setAll(values, row -> random.doubles(columns, -2, 2).toArray());
    return Matrices.dense(values);
  }

  @Property(tries = 30, seed = "1")
  void polynomialsMatchTheJdkAndEachOther(@ForAll long seed) {
    double[] x = new SplittableRandom(seed).doubles(64, -200, 200).toArray();
    double[][] exp = {x.clone(), x.clone()};
    double[][] cos = {x.clone(), x.clone()};
    scalar.exp(exp[0], x.length);
    vector.exp(exp[1], x.length);
    scalar.cosSquared(cos[0], x.length);
    vector.cosSquared(cos[1], x.length);
    assertThat(exp[1]).containsExactly(exp[0]);
    assertThat(cos[1]).containsExactly(cos[0]);
    for (int i = 0; i < x.length; i++) {
      assertThat(exp[0][i] / Math.exp(x[i])).isCloseTo(1, within(4e-13));
      assertThat(cos[0][i]).isCloseTo(Math.pow(Math.cos(x[i]), 2), within(1e-12));
    }
  }

  @Property(tries = 30, seed = "8")
  void dotMatchesHipparchusAndItsTwin(@ForAll @IntRange(min = 1, max = 900) int length) {
    double[][] rows = Matrices.rows(random(2, length, length));
    int whole = length - length % Dense.PADDING;

    assertThat(vector.dot(rows[0], rows[1], whole)).isEqualTo(scalar.dot(rows[0], rows[1], whole));
    assertThat(Sums.dot(rows[0], rows[1]))
        .isCloseTo(MathArrays.linearCombination(rows[0], rows[1]), within(1e-11));
  }

  @Test
  void expStaysFiniteAndKeepsNan() {
    for (Kernels kernels : List.of(scalar, vector)) {
      double[] values = Arrays.copyOf(new double[] {1e9, -1e9, Double.NaN}, Dense.PADDING);
      kernels.exp(values, 3);
      assertThat(values[0]).isCloseTo(Math.exp(300), withinPercentage(1e-8));
      assertThat(values[1]).isCloseTo(Math.exp(-300), withinPercentage(1e-8));
      assertThat(values[2]).isNaN();
    }
  }

  @Property(tries = 15, seed = "2")
  void gramMatchesHipparchusAndItsTwin(
      @ForAll @IntRange(min = 1, max = 170) int rows,
      @ForAll @IntRange(min = 1, max = 35) int columns) {
    Dense matrix = random(rows, columns, rows);
    Dense[] products = {new Dense(0, 0), new Dense(0, 0)};
    scalar.gram(matrix, products[0]);
    vector.gram(matrix, products[1]);
    RealMatrix plain = MatrixUtils.createRealMatrix(Matrices.rows(matrix));
    assertThat(Matrices.rows(products[1])).isDeepEqualTo(Matrices.rows(products[0]));
    assertThat(
            plain
                .transpose()
                .multiply(plain)
                .subtract(MatrixUtils.createRealMatrix(Matrices.rows(products[0])))
                .getNorm1())
        .isLessThan(1e-10);
  }

  @Property(tries = 15, seed = "3")
  void rowOperationsMatchTheirTwins(@ForAll @IntRange(min = 1, max = 40) int columns) {
    double[][] factors = Matrices.rows(random(3, 6, 7));
    factors[1][0] = 0;
    BandedRows rows = new BandedRows(new int[] {0, 3}, new double[][] {{1, -2, 3}, {0.5, 4}});
    List<double[][]> results = new ArrayList<>();
    for (Kernels kernels : List.of(scalar, vector)) {
      Dense matrix = random(6, columns, columns);
      Dense out = new Dense(4, columns);
      kernels.filter(matrix, 0, 6, factors[0], factors[1], factors[2]);
      kernels.columnSquares(matrix, out.data());
      kernels.addRows(matrix, 1, 6, factors[0], -1, 0, out.data(), out.stride());
      kernels.times(rows, matrix, out, 2);
      assertThat(out.get(3, 0))
          .isCloseTo(0.5 * matrix.get(3, 0) + 4 * matrix.get(4, 0), within(1e-12));
      results.add(Matrices.rows(out));
    }
    assertThat(results.get(1)).isDeepEqualTo(results.get(0));
  }

  @Property(tries = 25, seed = "5")
  void sparseRowsMultiplyAsTheDenseMatrixDoes(
      @ForAll @IntRange(min = 1, max = 40) int rows, @ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    RealMatrix plain = MatrixUtils.createRealMatrix(SparseRows.wholeBlocks(rows), 30);
    BandedRows banded = new BandedRows(random.ints(rows, 0, 25).toArray(), new double[rows][]);
    for (int row = 0; row < rows; row++) {
      banded.weights()[row] = random.ints(random.nextInt(6), -2, 3).asDoubleStream().toArray();
      for (int k = 0; k < banded.weights()[row].length; k++) {
        plain.setEntry(row, banded.first()[row] + k, banded.weights()[row][k]);
      }
    }
    double[] x = random.doubles(30).toArray();
    double[][] out = new double[3][plain.getRowDimension()];
    scalar.times(SparseRows.of(banded), x, out[0]);
    vector.times(SparseRows.of(banded), x, out[1]);
    banded.times(x, out[2]);
    assertThat(out[0]).containsExactly(plain.operate(x), within(1e-12)).containsExactly(out[1]);
    assertThat(out[2]).containsExactly(plain.operate(x), within(1e-12));
  }

  @Property(tries = 15, seed = "6")
  void eliminationMatchesItsTwin(@ForAll @IntRange(min = 1, max = 45) int size) {
    Dense[] matrices = {random(size, size, size), random(size, size, size)};
    for (int j = 0; j < Math.min(size, 9); j++) {
      int row = size - 1 - j;
      for (Dense matrix : matrices) {
        matrix.set(row, row, 1000);
      }
      assertThat(vector.eliminate(matrices[1], row))
          .isEqualTo(scalar.eliminate(matrices[0], row))
          .isPositive();
      for (int k = row; k < size; k++) {
        assertThat(matrices[1].get(row, k)).isEqualTo(matrices[0].get(row, k));
      }
    }
  }

  @Property(tries = 10, seed = "4")
  void choleskySolvesAndInvertsAsHipparchusDoes(@ForAll @IntRange(min = 1, max = 45) int size) {
    Cholesky cholesky = new Cholesky();
    Dense matrix = cholesky.matrix(size);
    scalar.gram(random(2 * size + 3, size, size), matrix);
    RealMatrix inverse = MatrixUtils.inverse(MatrixUtils.createRealMatrix(Matrices.rows(matrix)));
    double[] rightSide = Matrices.rows(random(1, size, 5))[0];
    double[] expected = inverse.operate(rightSide);
    assertThat(cholesky.factor()).isTrue();
    assertThat(cholesky.inverseDiagonal(size / 2))
        .isCloseTo(inverse.getEntry(size / 2, size / 2), within(1e-10));
    cholesky.solve(rightSide);
    assertThat(rightSide).containsExactly(expected, within(1e-10));
    assertThat(
            inverse
                .subtract(MatrixUtils.createRealMatrix(Matrices.rows(cholesky.inverse())))
                .getNorm1())
        .isLessThan(1e-10);
  }

  @Test
  void choleskyRefusesAnIndefiniteMatrix() {
    Cholesky cholesky = new Cholesky();
    cholesky.matrix(2).copyFrom(Matrices.dense(new double[][] {{1, 2}, {2, 1}}));
    assertThat(cholesky.factor()).isFalse();
  }

  /** Its thread is left alone, so a fault there would only print a trace into a job's output. */
  @Test
  void warmUpCallsSuitTheKernels() {
    assertThatNoException().isThrownBy(KernelWarmUp::matrices);
    assertThatNoException().isThrownBy(KernelWarmUp::lanes);
  }
}
