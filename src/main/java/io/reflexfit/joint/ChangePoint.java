package io.reflexfit.joint;

import io.reflexfit.Internal;
import io.reflexfit.problem.Apparatus;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/** Looks for a run of fits that tell of another instrument than the rest do. */
@Internal
public final class ChangePoint {
  private static final int SHORTEST_RUN = 3;
  private static final double CHANGE_SIGMAS = 5;

  /** The scatter of ln reduced chi-square between fits, and its swing from day to night. */
  private static final double MISFIT_SCATTER = 0.08;

  private static final double MISFIT_BIAS = 0.035;

  /** No one fit stands further from the usual misfit than this, so that junk makes no run. */
  private static final double MOST_LN_MISFIT = 0.6;

  /** Running sums of the weights of one quantity's estimates, and of the weighted estimates. */
  private record Track(double[] weights, double[] sums, double bias) {
    Track(int fits, double bias) {
      this(new double[fits + 1], new double[fits + 1], bias);
    }

    void set(int fit, double weight, double weighted) {
      weights[fit + 1] = weights[fit] + weight;
      sums[fit + 1] = sums[fit] + weighted;
    }

    /** How many sigmas the fits of a run differ from the others. */
    double contrast(int from, int to) {
      double inside = weights[to] - weights[from];
      double outside = weights[weights.length - 1] - inside;
      if (!(inside > 0 && outside > 0)) {
        return 0;
      }
      double own = sums[to] - sums[from];
      return Math.abs(own / inside - (sums[sums.length - 1] - own) / outside)
          / Math.sqrt(1 / inside + 1 / outside + bias * bias);
    }
  }

  private ChangePoint() {}

  /** The index of the first fit after a change, among fits in the order of time. */
  public static OptionalInt among(List<Testimony> fits, List<Apparatus.Constant> constants) {
    int count = fits.size();
    List<Track> tracks = count < 2 * SHORTEST_RUN ? List.of() : tracks(fits, constants);
    double highest = CHANGE_SIGMAS;
    OptionalInt change = OptionalInt.empty();
    for (int from = 0; from < count; from++) {
      for (int to = from + SHORTEST_RUN; to <= count && to - from <= count - SHORTEST_RUN; to++) {
        for (Track track : tracks) {
          double contrast = track.contrast(from, to);
          if (contrast > highest) {
            highest = contrast;
            change = OptionalInt.of(from >= count - to ? from : to);
          }
        }
      }
    }
    return change;
  }

  private static List<Track> tracks(List<Testimony> fits, List<Apparatus.Constant> constants) {
    List<Track> tracks = new ArrayList<>();
    for (int a = 0; a < constants.size(); a++) {
      // A short run averages less of the bias away than the whole sample does.
      Track track = new Track(fits.size(), 2 * constants.get(a).bias());
      for (int i = 0; i < fits.size(); i++) {
        Evidence said = fits.get(i).evidence();
        track.set(i, said.curvature().get(a, a), said.gradient()[a]);
      }
      tracks.add(track);
    }
    double usual = medianMisfit(fits);
    Track misfits = new Track(fits.size(), MISFIT_BIAS);
    double weight = 1 / (MISFIT_SCATTER * MISFIT_SCATTER);
    for (int i = 0; i < fits.size(); i++) {
      double off = StrictMath.log(lastingMisfit(fits, i) / usual);
      misfits.set(i, weight, weight * Math.max(-MOST_LN_MISFIT, Math.min(MOST_LN_MISFIT, off)));
    }
    tracks.add(misfits);
    return tracks;
  }

  /**
   * A running median. It keeps the shortest run, and drops the odd fit that is in a wrong valley.
   */
  private static double lastingMisfit(List<Testimony> fits, int index) {
    int width = 2 * SHORTEST_RUN - 1;
    int from = Math.max(0, Math.min(fits.size() - width, index - width / 2));
    return medianMisfit(fits.subList(from, from + width));
  }

  private static double medianMisfit(List<Testimony> fits) {
    return fits.stream().mapToDouble(Testimony::misfit).sorted().toArray()[fits.size() / 2];
  }
}
