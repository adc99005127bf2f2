package io.reflexfit.search;

import static java.util.Objects.requireNonNull;

import io.reflexfit.errors.Flags;
import io.reflexfit.errors.Inheritance;
import io.reflexfit.joint.PopulationPrior;
import io.reflexfit.joint.SharedValues;
import io.reflexfit.joint.Sharing;
import io.reflexfit.problem.Parameter;
import io.reflexfit.starts.Subject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the rest of the archive lays down for one curve's final fit.
 *
 * @param subject the curve, with the shared values in place
 * @param family null if it shares no parameter
 * @param variance of the noise, as its group shows it; NaN if that is not known
 */
record Terms(
    Participant member,
    Subject subject,
    PopulationPrior.Placing placing,
    Sharing sharing,
    @Nullable SharedValues family,
    double variance) {
  Inheritance inheritance(Settled own) {
    int[] at =
        family == null ? new int[0] : family.positions(sharing.slotsOf(member.observation()));
    double[] covariance = new double[at.length * at.length];
    Arrays.setAll(
        covariance, i -> requireNonNull(family).covariance(at[i / at.length], at[i % at.length]));
    // A curve that is clearly noisier than the rest keeps the errors that its own misfit gives.
    boolean ordinary = own.solution().cost() <= placing.profile().limit() * variance;
    return new Inheritance(member.responses(own), covariance, ordinary ? variance : Double.NaN);
  }

  /** The fit, with what only its group can say of it. */
  Fit judged(Fit fit) {
    if (Double.isNaN(fit.rss())) {
      return fit;
    }
    List<String> flags = new ArrayList<>();
    for (int k : sharing.shared()) {
      Parameter parameter = sharing.parameters().get(k);
      if (subject.start()[k] <= parameter.min() || subject.start()[k] >= parameter.max()) {
        flags.add(Flags.atBound(parameter));
      }
    }
    flags.addAll(fit.flags());
    if (placing.unusual()) {
      flags.add("unusual");
    }
    return fit.judged(outcome(fit), List.copyOf(flags));
  }

  private Outcome outcome(Fit fit) {
    Outcome own = fit.outcome();
    if (family == null || (own.status() != Status.OK && own.status() != Status.AMBIGUOUS)) {
      return own;
    }
    boolean mendedSince = fit.rss() < placing.profile().rss() / 2;
    if (!mendedSince && !family.tolerance().keeps(placing.profile())) {
      return with(
          own,
          Status.POOR_FIT,
          "it fits far worse than the other curves, and is left out of the shared values");
    }
    return switch (family.trouble()) {
      case NONE -> own;
      case NOT_CONVERGED -> with(own, Status.NOT_CONVERGED, "the shared values did not converge");
      case AMBIGUOUS -> with(own, Status.AMBIGUOUS, "other shared values fit its group as well");
    };
  }

  private static Outcome with(Outcome own, Status status, String message) {
    return new Outcome(
        status,
        message,
        own.rss(),
        own.reducedChi2(),
        own.iterations(),
        own.evaluations(),
        own.starts(),
        own.startOrigin());
  }
}
