package io.reflexfit.joint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class EvidenceTest {
  private static final int FITS = 4;
  private static final int POINTS = 6;
  private static final boolean[] BOTH = {true, true};

  /** Each fit has one unknown of its own. The two common ones have very different units. */
  @Test
  void stepAndCovarianceAreThoseOfTheWholeProblemSolvedAtOnce() {
    SplittableRandom random = new SplittableRandom(1);
    double[] units = {1e-9, 1e7};
    for (int trial = 0; trial < 20; trial++) {
      DMatrixRMaj whole = new DMatrixRMaj(FITS * POINTS, 2 + FITS);
      DMatrixRMaj downhill = new DMatrixRMaj(FITS * POINTS, 1);
      Evidence evidence = new Evidence(2);
      for (int fit = 0; fit < FITS; fit++) {
        double[][] columns = new double[4][POINTS];
        for (int i = 0; i < POINTS; i++) {
          int row = fit * POINTS + i;
          for (double[] column : columns) {
            column[i] = random.nextGaussian();
          }
          for (int a = 0; a < 2; a++) {
            whole.set(row, a, columns[a][i]);
            columns[a][i] /= units[a];
          }
          whole.set(row, 2 + fit, columns[2][i]);
          downhill.set(row, -columns[3][i]);
        }
        evidence.add(
            new Linearisation(
                columns[3], new double[][] {columns[2]}, new double[][] {columns[0], columns[1]}),
            1);
      }
      DMatrixRMaj step = new DMatrixRMaj(2 + FITS, 1);
      CommonOps_DDRM.solve(whole, downhill, step);
      DMatrixRMaj covariance = CommonOps_DDRM.multTransA(whole, whole, null);
      CommonOps_DDRM.invert(covariance);

      double[] found = evidence.stepped(new double[2], BOTH, 0, a -> -1e99, a -> 1e99);
      for (int a = 0; a < 2; a++) {
        assertThat(found[a] / units[a]).isCloseTo(step.get(a), within(1e-10));
        assertThat(evidence.covariance(BOTH).get(a, 0) / units[a] / units[0])
            .isCloseTo(covariance.get(a, 0), within(1e-10));
      }
    }
  }

  /** The residuals are a + b − 4 and a − 3, so with a held at 2, b is 2. */
  @Test
  void valueThatStopsOnABoundIsMadeUpForByTheOthers() {
    Evidence evidence = new Evidence(2);
    evidence.add(
        new Linearisation(new double[] {-4, -3}, new double[0][], new double[][] {{1, 1}, {1, 0}}),
        1);

    assertThat(evidence.stepped(new double[2], BOTH, 0, a -> -9, a -> a == 0 ? 2 : 9))
        .containsExactly(new double[] {2, 2}, within(1e-9));
  }

  @Test
  void valueThatAFitsOwnUnknownMakesUpForHasNoError() {
    Evidence evidence = new Evidence(2);
    evidence.add(
        new Linearisation(
            new double[] {1, 2}, new double[][] {{1, 1}}, new double[][] {{3, 3}, {1, -1}}),
        1);

    assertThat(evidence.speaksOf(0)).isFalse();
    assertThat(evidence.covariance(BOTH).get(0, 0)).isNaN();
    assertThat(evidence.covariance(BOTH).get(1, 1)).isCloseTo(0.5, within(1e-9));
  }
}
