package io.reflexfit.joint;

import io.reflexfit.Internal;
import io.reflexfit.starts.Setup;
import java.util.ArrayList;
import java.util.List;

/** A rough calibration for the first pass: the median of a batch's latest readings. */
@Internal
public final class RunningLevel {
  private static final int REMEMBERED = 7;
  private static final int ENOUGH = 3;

  /** The belief is loose, so that it picks the valley and hardly moves the solution in it. */
  public static final double SPREADS = 2.5;

  private final Setup setup;
  private final List<List<Double>> latest = new ArrayList<>();

  public RunningLevel(Setup setup) {
    this.setup = setup;
    for (int d = 0; d < setup.drifting().length; d++) {
      latest.add(new ArrayList<>());
    }
  }

  public void add(Reading reading) {
    for (int d = 0; d < latest.size(); d++) {
      if (reading.determines(d)) {
        latest.get(d).add(reading.value(d));
        latest.get(d).subList(0, Math.max(0, latest.get(d).size() - REMEMBERED)).clear();
      }
    }
  }

  public void forget() {
    latest.forEach(List::clear);
  }

  /** A parameter that no reading has determined, as a missing channel's, is not waited for. */
  public boolean established() {
    int fewest = Integer.MAX_VALUE;
    for (List<Double> values : latest) {
      fewest = values.isEmpty() ? fewest : Math.min(fewest, values.size());
    }
    return latest.isEmpty() || (fewest >= ENOUGH && fewest <= REMEMBERED);
  }

  public Belief belief() {
    Belief belief = Belief.none(setup);
    for (int d = 0; d < latest.size(); d++) {
      List<Double> sorted = new ArrayList<>(latest.get(d));
      sorted.sort(null);
      if (!sorted.isEmpty()) {
        belief.means()[d] = sorted.get(sorted.size() / 2);
        belief.sigmas()[d] =
            SPREADS * setup.unknowns().get(setup.drifting()[d]).drift().orElseThrow().spread();
      }
    }
    return belief;
  }
}
