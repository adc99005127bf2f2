package io.reflexfit.models.faraday;

import io.reflexfit.numeric.Dense;
import io.reflexfit.numeric.PackedColumns;
import io.reflexfit.numeric.Polynomials;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.LaneForward;
import io.reflexfit.problem.PackedForward;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The power in each gate of one channel: gain · pulse ∗ [Ne f / (r² (1 + Te/Ti))] + noise, where
 * the fading f is (1 + d cos 2θ) / 2 and θ is γ∫Ne.
 */
final class Echo implements LaneForward, PackedForward, Forward.WithShape, Forward.WithJacobian {
  private final Geometry geometry;
  private final CellProfile cells;
  private final EchoLanes steps;
  private @Nullable EchoSlopes slopes;
  private final LaneEcho lanes;
  private final double[] gates;

  Echo(Geometry geometry, EchoLanes steps) {
    this.geometry = geometry;
    cells = new CellProfile(geometry);
    this.steps = steps;
    lanes = new LaneEcho(geometry, steps);
    gates = new double[cells.shape.length];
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
  public List<PackedColumns> slopes(double[] unknowns, double[] weights, int at) {
    if (slopes == null) {
      slopes = new EchoSlopes(cells, geometry, steps);
    }
    cells.fill(unknowns);
    return List.of(slopes.at(scale(unknowns), weights, at));
  }

  @Override
  public void jacobian(double[] unknowns, double[][] columns) {
    Arrays.fill(gates, 1);
    slopes(unknowns, gates, 0).get(0).unpack(columns);
  }

  /** What the fringes add to each gate's mean power, in an array that the next call reuses. */
  double[] fringes(double[] unknowns) {
    cells.fill(unknowns);
    cells.smear(cells.fading, 0.5, gates);
    scale(gates, scale(unknowns), 0, gates);
    return gates;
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
