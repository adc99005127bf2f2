package io.reflexfit.models.faraday;

import io.reflexfit.numeric.Columns;
import io.reflexfit.numeric.Dense;
import io.reflexfit.numeric.Polynomials;
import io.reflexfit.problem.CornerForward;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.LaneForward;
import java.util.Arrays;

/**
 * The power in each gate of one channel: gain · pulse ∗ [Ne f / (r² (1 + Te/Ti))] + noise, where
 * the fading f is (1 + d cos 2θ) / 2 and θ is γ∫Ne.
 */
final class Echo implements LaneForward, CornerForward, Forward.WithShape, Forward.WithJacobian {
  private final Geometry geometry;
  private final CellProfile cells;
  private final CornerEcho corner;
  private final LaneEcho lanes;
  private final double[] gates;

  Echo(Geometry geometry, EchoLanes steps) {
    this.geometry = geometry;
    cells = new CellProfile(geometry);
    corner = new CornerEcho(cells, geometry);
    lanes = new LaneEcho(geometry, steps);
    gates = new double[cells.pulse.length()];
  }

  @Override
  public void predict(double[] unknowns, double[] power) {
    cells.fill(unknowns);
    scale(cells.shape, scale(unknowns), unknowns[geometry.noise()], power);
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
    scale(cells.shape, gain, 0, columns[geometry.lnGain()]);
    scale(cells.shape, 0, 1, columns[geometry.noise()]);
    double[] byAngle = new double[geometry.cells()];
    for (int cell = 0; cell < byAngle.length; cell++) {
      byAngle[cell] =
          geometry.depth() * (1 - 2 * Polynomials.cosSquared(cells.angle[cell] - Math.PI / 4));
    }
    double[] change = new double[byAngle.length];
    for (int k = geometry.firstNe(); k < unknowns.length; k++) {
      if (k < geometry.firstRatio()) {
        changeByDensity(cells.neBasis.get(k - geometry.firstNe()), byAngle, change);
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
    return cells.angle[geometry.cells() - 1] - geometry.phase();
  }

  /** θ at a height. */
  double angleAt(double[] unknowns, double heightKm) {
    cells.fill(unknowns);
    double[] middles = geometry.middlesKm();
    int found = Arrays.binarySearch(middles, heightKm);
    int above = Math.max(1, Math.min(middles.length - 1, found >= 0 ? found : -found - 1));
    double share = (heightKm - middles[above - 1]) / (middles[above] - middles[above - 1]);
    return cells.angle[above - 1] + share * (cells.angle[above] - cells.angle[above - 1]);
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
    return Polynomials.exp(unknowns[geometry.lnGain()]);
  }

  @Override
  public double[] rescaled(double[] unknowns, double scale, double offset) {
    double[] rescaled = unknowns.clone();
    rescaled[geometry.lnGain()] = StrictMath.log(scale);
    rescaled[geometry.noise()] = offset;
    return rescaled;
  }
}
