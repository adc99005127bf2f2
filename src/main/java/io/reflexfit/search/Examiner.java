package io.reflexfit.search;

import io.reflexfit.InvalidInputException;
import io.reflexfit.joint.Belief;
import io.reflexfit.joint.RunningLevel;
import io.reflexfit.memory.Specimen;
import io.reflexfit.memory.Trial;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.ModelFailure;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Penalty;
import io.reflexfit.problem.ResidualTests;
import io.reflexfit.starts.Attempt;
import io.reflexfit.starts.ChiSquare;
import io.reflexfit.starts.Refusal;
import io.reflexfit.starts.Screening;
import io.reflexfit.starts.Setup;
import io.reflexfit.starts.Subject;
import java.util.Arrays;

/** Runs one trial of an evolution. Its answer depends on the trial alone. */
final class Examiner {
  /**
   * A specimen whose misfit has changed by more than this share was fitted under other settings.
   */
  private static final double SAME_MISFIT = 1e-3;

  /** A descent that ends within this much chi-square of the known solution has found it. */
  private static final double SAME_VALLEY_CHI2 = 6;

  /** Exact data would otherwise give one image a boundless advantage. */
  private static final double LEAST_MISFIT = 1e-30;

  private final Toolkit tools;
  private final Trial trial;
  private final Screening screening;
  private final Effort effort = new Effort();

  Examiner(Toolkit tools, Trial trial) {
    this.tools = tools;
    this.trial = trial;
    screening = new Screening(trial.images());
  }

  Trial.Answer answer() {
    int width = trial.kind() == Trial.Kind.SCREEN ? trial.images().size() : 1;
    float[] scores = new float[trial.specimens().size() * width];
    for (int s = 0; s < trial.specimens().size(); s++) {
      try {
        examine(s, scores);
      } catch (Refusal | ModelFailure | InvalidInputException e) {
        if (e instanceof ModelFailure failure) {
          failure.logOnce("A trial of the memory's images was left out");
        }
        Arrays.fill(scores, s * width, (s + 1) * width, Float.NaN);
      }
    }
    return new Trial.Answer(scores, effort.evaluations());
  }

  private void examine(int s, float[] scores) {
    Specimen specimen = trial.specimens().get(s);
    Subject subject = Subject.of(tools.setup(), specimen.observation());
    Penalty smoothness = tools.sobolev().penalty(subject, specimen.solution());
    Search search =
        new Search(tools, subject, tools.firstDescent(), belief(specimen), smoothness, 1, effort);
    Objective objective = search.objective();
    double[] residuals = new double[objective.pointCount()];
    objective.rawResiduals(objective.point(specimen.solution()), residuals);
    if (!(Math.abs(Sums.squares(residuals) - specimen.rss()) <= SAME_MISFIT * specimen.rss())) {
      effort.collect(objective);
      throw new Refusal("it was fitted under other settings");
    }
    if (trial.kind() == Trial.Kind.SCREEN) {
      double[] misfits = screening.misfits(subject, objective, search.believedStart());
      for (int i = 0; i < misfits.length; i++) {
        scores[s * misfits.length + i] = roughLog(Math.max(LEAST_MISFIT, misfits[i]));
      }
    } else {
      search.tryFrom(Screening.start(tools.setup(), objective, trial.images().get(s)));
      scores[s] = finds(search, specimen) ? 1 : 0;
    }
    effort.collect(objective);
  }

  /**
   * Good to 0.06, from the bits alone: a true logarithm would cost more than a cached comparison.
   */
  private static float roughLog(double value) {
    return Double.isFinite(value)
        ? (float) ((Double.doubleToLongBits(value) * 0x1p-52 - Double.MAX_EXPONENT) * Math.log(2))
        : Float.POSITIVE_INFINITY;
  }

  private boolean finds(Search search, Specimen specimen) {
    Attempt best = search.best();
    if (search.subject().absolute() && best.convincing()) {
      return true;
    }
    double known = best.objective().cost(best.objective().point(specimen.solution()));
    double unit = search.subject().absolute() ? 1 : known / ChiSquare.freedom(best.objective());
    return best.accepted()
        && (best.cost() <= known + SAME_VALLEY_CHI2 * unit
            || best.rss() <= ResidualTests.rounding(best.objective()));
  }

  /** The calibration that its neighbours would have given it. */
  private Belief belief(Specimen specimen) {
    Setup setup = tools.setup();
    Belief belief = Belief.none(setup);
    for (int d = 0; d < setup.drifting().length; d++) {
      int index = setup.drifting()[d];
      belief.means()[d] = specimen.solution()[index];
      belief.sigmas()[d] =
          RunningLevel.SPREADS * setup.unknowns().get(index).drift().orElseThrow().spread();
    }
    return belief;
  }
}
