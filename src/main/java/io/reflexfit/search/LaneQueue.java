package io.reflexfit.search;

import io.reflexfit.InvalidInputException;
import io.reflexfit.descent.Limits;
import io.reflexfit.descent.Solution;
import io.reflexfit.descent.lanes.LaneDescent;
import io.reflexfit.problem.ModelFailure;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Penalty;
import io.reflexfit.problem.Structured;
import io.reflexfit.settings.Settings;
import io.reflexfit.starts.Refusal;
import io.reflexfit.starts.Setup;
import io.reflexfit.starts.Subject;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Runs the descents from the declared start for a batch's observations, a little ahead of their
 * searches and many at a time.
 */
final class LaneQueue implements LaneDescent.Endings {
  private static final int PREPARED_TOGETHER = 32;

  private final Setup setup;
  private final LaneDescent lanes;
  private final List<Observation> batch;
  private final @Nullable Descended[] results;
  private final boolean[] ended;
  private int prepared;
  private int admitted;
  private int released;

  /** An observation that is ready to fit, and where its descent arrived. */
  record Descended(Subject subject, Objective objective, @Nullable Solution arrival) {}

  LaneQueue(Setup setup, LaneDescent lanes, List<Observation> batch) {
    this.setup = setup;
    this.lanes = lanes;
    this.batch = batch;
    results = new Descended[batch.size()];
    ended = new boolean[batch.size()];
    lanes.clear();
  }

  /** The lanes for this model, if it and the settings suit them. */
  static @Nullable LaneDescent lanesFor(Setup setup, Settings settings) {
    Limits limits = Limits.of(settings);
    if (setup.scans()
        && setup.model() instanceof Structured model
        && settings.text("descent").equals("levenberg-marquardt")
        && limits.tolerance() >= LaneDescent.FINEST_TOLERANCE
        && setup.unknowns().free().length <= LaneDescent.MOST_UNKNOWNS
        && setup.drifting().length == 0
        && !settings.has("calibration.known-file")) {
      return model
          .sideBySide()
          .map(formula -> new LaneDescent(formula, setup.columns(), setup.unknowns(), limits))
          .orElse(null);
    }
    return null;
  }

  /** Null for an observation that the lanes did not take. They are asked for in order. */
  @Nullable Descended take(int index) {
    while (!ended[index]) {
      while (lanes.hasRoom() && admitted < batch.size()) {
        admitNext();
      }
      if (!ended[index]) {
        lanes.round(this);
      }
    }
    return results[index];
  }

  /** Gives the matrices of the observations before this one back to the lanes. */
  void releaseBefore(int index) {
    for (; released < index; released++) {
      Descended used = results[released];
      if (used != null && used.arrival() != null) {
        lanes.reuse(used.arrival());
      }
      results[released] = null;
    }
  }

  @Override
  public void ended(int ticket, @Nullable Solution arrival) {
    Descended waiting = Objects.requireNonNull(results[ticket]);
    results[ticket] = new Descended(waiting.subject(), waiting.objective(), arrival);
    ended[ticket] = true;
  }

  private void admitNext() {
    for (int left = prepared == admitted ? PREPARED_TOGETHER : 0;
        left > 0 && prepared < batch.size();
        left--) {
      prepare(prepared++);
    }
    Descended ready = results[admitted];
    if (ready != null) {
      lanes.add(admitted, ready.objective());
    }
    admitted++;
  }

  private void prepare(int index) {
    try {
      Subject subject = Subject.of(setup, batch.get(index));
      Objective objective = subject.objective(Penalty.none());
      if (LaneDescent.suits(objective)) {
        results[index] = new Descended(subject, objective, null);
        return;
      }
    } catch (Refusal | ModelFailure | InvalidInputException e) {
      // Its search meets the same fault, and makes a row of it.
    }
    ended[index] = true;
  }
}
