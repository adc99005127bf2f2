package io.reflexfit.joint;

import io.reflexfit.Internal;
import io.reflexfit.problem.Penalty;
import io.reflexfit.starts.Setup;
import io.reflexfit.starts.Subject;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * What other observations say of each drifting parameter: a Gaussian prior.
 *
 * @param sigmas infinite where they say nothing
 */
@Internal
public record Belief(double[] means, double[] sigmas) {
  private static final double CONFLICT_SIGMAS = 5;

  private static final Belief OF_NOTHING = new Belief(new double[0], new double[0]);

  public static Belief none(Setup setup) {
    if (setup.drifting().length == 0) {
      return OF_NOTHING;
    }
    double[] sigmas = new double[setup.drifting().length];
    Arrays.fill(sigmas, Double.POSITIVE_INFINITY);
    return new Belief(new double[sigmas.length], sigmas);
  }

  /** What the others say to the observation that gave one of the calibrations' readings. */
  public static Belief fromNeighbours(List<Calibration> calibrations, int index) {
    Belief belief = new Belief(new double[calibrations.size()], new double[calibrations.size()]);
    for (int d = 0; d < calibrations.size(); d++) {
      Calibration.Level level = calibrations.get(d).withoutOwn(index);
      belief.means[d] = level.value();
      belief.sigmas[d] = level.sigma();
    }
    return belief;
  }

  /** What a fit that was made under this belief says by itself, with the belief taken out again. */
  public Calibration.Level takenFrom(int parameter, double value, double variance) {
    double believed = 1 / (sigmas[parameter] * sigmas[parameter]);
    double weight = 1 / variance - believed;
    return new Calibration.Level(
        value + believed / weight * (value - means[parameter]), Math.sqrt(1 / weight));
  }

  boolean says(int parameter) {
    return Double.isFinite(sigmas[parameter]);
  }

  public boolean saysAnything() {
    for (int d = 0; d < sigmas.length; d++) {
      if (says(d)) {
        return true;
      }
    }
    return false;
  }

  public Penalty penalty(Setup setup) {
    Penalty penalty = Penalty.none();
    for (int d = 0; d < sigmas.length; d++) {
      penalty =
          says(d)
              ? penalty.plus(Penalty.gaussian(setup.drifting()[d], means[d], sigmas[d]))
              : penalty;
    }
    return penalty;
  }

  /** A copy of the unknowns, with the believed values in place. */
  public double[] appliedTo(Setup setup, double[] unknowns) {
    double[] applied = unknowns.clone();
    for (int d = 0; d < sigmas.length; d++) {
      if (says(d)) {
        applied[setup.drifting()[d]] = means[d];
      }
    }
    return applied;
  }

  /** A good chi-square is not enough: a false solution may buy it with an absurd calibration. */
  public Optional<String> conflict(Subject subject, double[] unknowns) {
    for (int d = 0; d < sigmas.length; d++) {
      int index = subject.setup().drifting()[d];
      double deviate = Math.abs(unknowns[index] - means[d]) / sigmas[d];
      if (deviate > CONFLICT_SIGMAS) {
        return Optional.of(
            String.format(
                Locale.ROOT,
                "it fits only with %s %.0f sigma from that of its neighbours",
                subject.setup().unknowns().get(index).name(),
                deviate));
      }
    }
    return Optional.empty();
  }
}
