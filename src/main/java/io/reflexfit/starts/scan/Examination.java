package io.reflexfit.starts.scan;

import io.reflexfit.Internal;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.ResidualTests;
import io.reflexfit.problem.Structured;
import io.reflexfit.starts.Attempt;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One attempt, and all that the model's structure can say about it. */
@Internal
public final class Examination {
  /** A curve that turns more often than this, for each block, is taken to be a wave. */
  private static final int MOST_TURNS_A_BLOCK = 3;

  /** An unknown whose effect over its own size is below this share of the data has none. */
  private static final double NO_EFFECT = 1e-9;

  private final Attempt attempt;
  private final Landscape landscape;
  private final Anatomy anatomy;
  private final Projection projection;
  private final boolean absolute;
  private @Nullable Precision precision;
  private @Nullable Doubt doubt;
  private @Nullable Naming naming;

  Examination(Attempt attempt, Landscape landscape, Anatomy anatomy, boolean absolute) {
    this.attempt = attempt;
    this.landscape = landscape;
    this.anatomy = anatomy;
    this.absolute = absolute;
    projection = new Projection(landscape, anatomy.structure(), anatomy.phases());
  }

  public Attempt attempt() {
    return attempt;
  }

  public Doubt doubt() {
    if (doubt == null) {
      doubt =
          Double.isFinite(attempt.cost())
              ? Doubt.of(
                  landscape, anatomy.structure(), attempt, precision(), absolute, this::mayAlias)
              : Doubt.OPEN;
    }
    return doubt;
  }

  /** Whether the fit is so good that a range which the scan left out cannot hold a better one. */
  public boolean excuses(Survey.Gap gap) {
    if (gap.swept()) {
      return Doubt.looksLikeNoise(ResidualTests.inOrder(attempt.objective(), attempt.residuals()))
          || doubt() == Doubt.NONE;
    }
    // A better term that is no wave would show in the residuals.
    return doubt() == Doubt.NONE
        || (doubt() == Doubt.CLEAR ? !mayAlias() : doubt() == Doubt.PLAUSIBLE && !isWave());
  }

  /** The unknowns that give the same curve and are more like the start, if any are. */
  public Optional<double[]> betterName() {
    double[] chosen = naming().chosen();
    return Arrays.equals(chosen, attempt.unknowns()) ? Optional.empty() : Optional.of(chosen);
  }

  /** What to tell of other unknowns that give the same curve but mean something else, or "". */
  public String exactRival() {
    return naming().rival();
  }

  /** The nearest good unknowns that keep the model's order, unless its bounds leave none. */
  public Optional<double[]> inOrder() {
    Landing landing = inOrder(projection, landing());
    return Double.isFinite(landing.cost()) ? Optional.of(landing.unknowns()) : Optional.empty();
  }

  /** Why the attempt is at no finite minimum, if so. */
  public Optional<String> runaway() {
    int k = new Runaway(projection, precision(), landing()).find();
    return k < 0
        ? Optional.empty()
        : Optional.of(
            String.format(
                Locale.ROOT,
                "the fit has no finite minimum: %s runs off, past %.3g; give it a bound",
                landscape.parameter(k).name(),
                attempt.unknowns()[k]));
  }

  /** The name of a shape that is still at its start, where it has no effect, if any is. */
  public Optional<String> saturated() {
    if (attempt.cost() <= landscape.rounding()) {
      return Optional.empty();
    }
    BitSet shapes = anatomy.structure().shapes();
    for (int k = shapes.nextSetBit(0); k >= 0; k = shapes.nextSetBit(k + 1)) {
      double start = landscape.start()[k];
      if (Math.abs(attempt.unknowns()[k] - start) <= 1e-6 * Math.abs(start)
          && precision().effect(k) * Math.abs(landscape.stride(k, start))
              <= NO_EFFECT * Math.sqrt(attempt.cost())) {
        return Optional.of(landscape.parameter(k).name());
      }
    }
    return Optional.empty();
  }

  Projection projection() {
    return projection;
  }

  Anatomy anatomy() {
    return anatomy;
  }

  boolean absolute() {
    return absolute;
  }

  /** Whether this is a wave on points so uneven that another frequency may fit nearly as well. */
  boolean mayAlias() {
    return isWave() && !landscape.scales().dense();
  }

  private boolean isWave() {
    Structured model = anatomy.declared();
    return model == null
        ? turns() > MOST_TURNS_A_BLOCK * anatomy.structure().blocks().size()
        : model.oscillates();
  }

  /** A landing on this landscape, or on that of a sample of its points, brought into order. */
  Landing inOrder(Projection on, Landing landing) {
    if (anatomy.order().faults(landing.unknowns()) == 0 || !Double.isFinite(landing.cost())) {
      return landing;
    }
    double[] renamed = new Naming(on, anatomy, landing, anatomy.mayOscillate()).chosen();
    return anatomy.order().faults(renamed) == 0
        ? new Landing(renamed, on.landscape().cost(renamed))
        : anatomy.order().enforced(on, renamed);
  }

  /** How often the fitted curve turns from rising to falling, or back. */
  private int turns() {
    Objective objective = attempt.objective();
    double[] x = objective.observation().x();
    double[] y = objective.observation().y();
    double[] weights = objective.whitening().weights();
    int turns = 0;
    double before = 0;
    for (int i = 1; i < x.length; i++) {
      double rise =
          y[i]
              + attempt.residuals()[i] / weights[i]
              - y[i - 1]
              - attempt.residuals()[i - 1] / weights[i - 1];
      if (x[i] != x[i - 1] && Math.abs(rise) > NO_EFFECT * Math.abs(y[i])) {
        turns += rise * before < 0 ? 1 : 0;
        before = rise;
      }
    }
    return turns;
  }

  private Landing landing() {
    return new Landing(attempt.unknowns(), attempt.cost());
  }

  private Naming naming() {
    if (naming == null) {
      Structured model = anatomy.declared();
      naming =
          new Naming(
              projection, anatomy, landing(), model == null ? turns() > 0 : model.oscillates());
    }
    return naming;
  }

  private Precision precision() {
    if (precision == null) {
      precision =
          Precision.of(landscape, anatomy.structure(), attempt.unknowns(), attempt.solution());
    }
    return precision;
  }
}
