package io.reflexfit.models.faraday;

import io.reflexfit.numeric.Columns;
import io.reflexfit.numeric.Dense;
import io.reflexfit.numeric.Polynomials;
import io.reflexfit.problem.CornerForward;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.LaneForward;

/** The power in each gate: gain · pulse ∗ [Ne cos²(γ∫Ne) / (r² (1 + Te/Ti))] + noise. */
final class Echo implements LaneForward, CornerForward, Forward.WithShape, Forward.WithJacobian {
  private final Geometry geometry;
  private final CellProfile cells;
  private final CornerEcho corner;
  private final LaneEcho lanes;
  private final double[] gates;

  Echo(Geometry geometry, EchoLanes steps) {
    this.geometry = geometry;
    cells = new CellProfile(geometry);
    corner = new CornerEcho(cells, geometry.cells());
    lanes = new LaneEcho(geometry, steps);
    gates = new double[cells.pulse.length()];
  }

  @Override
  public void predict(double[] unknowns, double[] power) {
    cells.fill(unknowns);
    scale(cells.shape, scale(unknowns), unknowns[Ionosphere.NOISE], power);
  }

  private void scale(double[] shape, double gain, double noise, double[] power) {
    for (int gate = 0, count = geometry.gates(); gate < count; gate++) {
      power[gate] = gain * shape[gate] + noise;
    }
  }

  @Override
  public void predict(Dense unknowns, double[] weights, double[] offsets, Dense out) {
    lanes.predict(unknowns, weights, offsets, out);
  }

  @Override
  public void slopes(double[] unknowns, double[] steps, double[] weights, Columns out) {
    cells.fill(unknowns);
    corner.slopes(scale(unknowns), steps, weights, out);
  }

  @Override
  public void jacobian(double[] unknowns, double[][] columns) {
    cells.fill(unknowns);
    double gain = scale(unknowns);
    scale(cells.shape, gain, 0, columns[Ionosphere.LN_GAIN]);
    scale(cells.shape, 0, 1, columns[Ionosphere.NOISE]);
    double[] byAngle = new double[geometry.cells()];
    for (int cell = 0; cell < byAngle.length; cell++) {
      byAngle[cell] = 1 - 2 * Polynomials.cosSquared(cells.angle[cell] - Math.PI / 4);
    }
    double[] change = new double[byAngle.length];
    for (int k = Ionosphere.FIRST_NE; k < unknowns.length; k++) {
      if (k < geometry.firstRatio()) {
        changeByDensity(cells.neBasis.get(k - Ionosphere.FIRST_NE), byAngle, change);
      } else {
        changeByRatio(cells.ratioBasis.get(k - geometry.firstRatio()), change);
      }
      cells.smear(change, 0, gates);
      scale(gates, gain, 0, columns[k]);
    }
  }

  /** Writes the derivative of each cell's echo, as a share of its unfaded echo. */
  private void changeByDensity(double[] basis, double[] byAngle, double[] change) {
    double turned = 0;
    for (int cell = 0; cell < change.length; cell++) {
      double more = basis[cell] * cells.turn[cell];
      change[cell] = cells.fading[cell] * basis[cell] + byAngle[cell] * (turned + more / 2);
      turned += more;
    }
  }

  private void changeByRatio(double[] basis, double[] change) {
    for (int cell = 0; cell < change.length; cell++) {
      change[cell] = -cells.fading[cell] * basis[cell] / cells.divisor[cell];
    }
  }

  /** Writes what the fringes add to each gate's mean power. */
  void fringes(double[] unknowns, double[] power) {
    cells.fill(unknowns);
    cells.smear(cells.fading, 0.5, gates);
    scale(gates, scale(unknowns), 0, power);
  }

  /** The two-way rotation through the whole ionosphere. A fringe is π of it. */
  double rotation(double[] unknowns) {
    cells.fill(unknowns);
    return cells.angle[geometry.cells() - 1];
  }

  /** The rotation by one km of height at a density of 1, in the F region. */
  double radiansPerM3Km() {
    return geometry.radiansPerM3Km();
  }

  @Override
  public Object geometry() {
    return geometry;
  }

  @Override
  public double scale(double[] unknowns) {
    return Polynomials.exp(unknowns[Ionosphere.LN_GAIN]);
  }

  @Override
  public double[] rescaled(double[] unknowns, double scale, double offset) {
    double[] rescaled = unknowns.clone();
    rescaled[Ionosphere.LN_GAIN] = StrictMath.log(scale);
    rescaled[Ionosphere.NOISE] = offset;
    return rescaled;
  }
}
