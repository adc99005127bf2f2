package io.reflexfit.search;

import io.reflexfit.InvalidInputException;
import io.reflexfit.joint.ChangePoint;
import io.reflexfit.joint.Finding;
import io.reflexfit.joint.KnownValues;
import io.reflexfit.problem.Apparatus;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Tuning;
import io.reflexfit.starts.Ranking;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Cuts one instrument's observations into stretches over which its constants stay the same. Where a
 * sample shows a change, each side gets a sample of its own, and probes then close in on the step.
 */
final class StepSearch {
  private static final int SAMPLE = 48;
  private static final int MOST_COMPARED = 96;
  private static final int MOST_SAMPLES = 15;
  private static final int PROBES_AT_STEP = 10;

  /** The step is sought up to this many of the sample's fits from where they put it. */
  private static final int FITS_AROUND_STEP = 3;

  /** No one probe speaks for a side by more than this deviance for each point. */
  private static final double MOST_SAY = 0.5;

  /** Spreads a sample within its even cells, so that it does not keep step with the day. */
  private static final double GOLDEN_SHARE = 0.6180339887498949;

  /** The observations from one rank up to another. */
  record Stretch(int from, int to, Finding finding) {}

  private final Toolkit tools;
  private final Ranking ranking;
  private final Apparatus apparatus;
  private final KnownValues known;
  private final long[] millis;
  private final IntFunction<Observation> byRank;
  private int samplesLeft = MOST_SAMPLES;

  StepSearch(
      Toolkit tools,
      Ranking ranking,
      Apparatus apparatus,
      KnownValues known,
      long[] millis,
      IntFunction<Observation> byRank) {
    this.tools = tools;
    this.ranking = ranking;
    this.apparatus = apparatus;
    this.known = known;
    this.millis = millis;
    this.byRank = byRank;
  }

  /** In order. Observations of which nothing is known, now or from {@code earlier}, are in none. */
  List<Stretch> run(Optional<Finding> earlier) {
    return survey(0, millis.length, earlier, earlier);
  }

  /** {@code otherwise} holds if the sample tells nothing. */
  private List<Stretch> survey(
      int from, int to, Optional<Finding> earlier, Optional<Finding> otherwise) {
    if (to - from < Tuner.FEWEST_FITS) {
      return whole(from, to, otherwise);
    }
    samplesLeft--;
    List<Probe> probes = probes(spread(from, to, SAMPLE));
    List<Apparatus.Constant> constants = constants(probes);
    if (constants.isEmpty()) {
      return whole(from, to, otherwise);
    }
    ProbeSet sample = new ProbeSet(tools.setup(), probes);
    Tuner tuner = new Tuner(apparatus, constants, sample);
    Optional<Finding> found =
        tuner
            .find(earlier, new ProbeSet(tools.setup(), probes(compared(from, to))), known)
            .or(() -> otherwise);
    int[] ranks = tuner.heard();
    OptionalInt change = ChangePoint.among(tuner.testimonies(), constants);
    if (change.isEmpty() || samplesLeft < 2 || millis[from] == millis[to - 1]) {
      return whole(from, to, found);
    }
    int after = change.getAsInt();
    int middle = (ranks[after - 1] + ranks[after] + 1) / 2;
    samplesLeft--; // kept for the later side
    List<Stretch> stretches = new ArrayList<>(survey(from, middle, earlier, found));
    samplesLeft++;
    Optional<Finding> before =
        stretches.isEmpty() ? earlier : Optional.of(stretches.get(stretches.size() - 1).finding());
    join(
        stretches,
        survey(middle, to, before, found),
        ranks[Math.max(0, after - FITS_AROUND_STEP)],
        ranks[Math.min(ranks.length, after + FITS_AROUND_STEP) - 1]);
    // A change of the weather is no change of the instrument.
    return stretches.size() > 1 || found.isEmpty() ? stretches : whole(from, to, found);
  }

  private static List<Stretch> whole(int from, int to, Optional<Finding> finding) {
    return finding.map(one -> new Stretch(from, to, one)).stream().toList();
  }

  /** Appends the later stretches. The step between the two lies within these ranks. */
  private void join(List<Stretch> stretches, List<Stretch> later, int low, int high) {
    int seam = stretches.size();
    stretches.addAll(later);
    if (seam == 0 || later.isEmpty() || stretches.get(seam - 1).to() != later.get(0).from()) {
      return;
    }
    Stretch one = stretches.get(seam - 1);
    Stretch other = later.get(0);
    if (!one.finding().differsFrom(other.finding())) {
      Stretch longer = other.to() - other.from() > one.to() - one.from() ? other : one;
      stretches.remove(seam);
      stretches.set(seam - 1, new Stretch(one.from(), other.to(), longer.finding()));
      return;
    }
    int step =
        locate(
            Math.max(low, one.from() + 1),
            Math.min(high, other.to() - 1),
            one.finding(),
            other.finding());
    stretches.set(seam - 1, new Stretch(one.from(), step, one.finding()));
    stretches.set(seam, new Stretch(step, other.to(), other.finding()));
  }

  /** The first rank, from {@code low} to {@code high}, that the later finding suits better. */
  private int locate(int low, int high, Finding earlier, Finding later) {
    if (low >= high) {
      return high;
    }
    int[] ranks = spread(low, high, PROBES_AT_STEP);
    List<Probe> asEarlier = probes(ranks);
    List<Probe> asLater = asEarlier.stream().map(Probe::afresh).toList();
    new ProbeSet(tools.setup(), asEarlier).fit(Tuning.exactly(earlier.basis()));
    new ProbeSet(tools.setup(), asLater).fit(Tuning.exactly(later.basis()));
    int best = 0;
    double sum = 0;
    double least = 0;
    for (int i = 0; i < ranks.length; i++) {
      if (asEarlier.get(i).isFitted() && asLater.get(i).isFitted()) {
        double excess = asEarlier.get(i).deviance() - asLater.get(i).deviance();
        sum += Math.max(-MOST_SAY, Math.min(MOST_SAY, excess));
      }
      best = sum < least ? i + 1 : best;
      least = Math.min(least, sum);
    }
    return locate(
        best == 0 ? low : ranks[best - 1] + 1,
        best == ranks.length ? high : ranks[best],
        earlier,
        later);
  }

  private static int[] spread(int from, int to, int most) {
    int count = Math.min(most, to - from);
    return IntStream.range(0, count)
        .map(
            i -> {
              long first = (long) i * (to - from) / count;
              long next = (i + 1L) * (to - from) / count;
              return from
                  + (int) first
                  + (int) ((0.5 + i * GOLDEN_SHARE) % 1 * (double) (next - first));
            })
        .toArray();
  }

  /** The observations nearest to some of the times at which another instrument measured. */
  private int[] compared(int from, int to) {
    long[] times = known.timesWithin(millis[from], millis[to - 1]);
    return Arrays.stream(spread(0, times.length, MOST_COMPARED))
        .map(
            i -> {
              int found = Arrays.binarySearch(millis, from, to, times[i]);
              int next = found >= 0 ? found : -found - 1;
              return found < 0 && times[i] - millis[next - 1] < millis[next] - times[i]
                  ? next - 1
                  : next;
            })
        .distinct()
        .toArray();
  }

  private List<Probe> probes(int[] ranks) {
    return Arrays.stream(ranks)
        .mapToObj(rank -> new Probe(tools, ranking, rank, byRank.apply(rank)))
        .toList();
  }

  /** Those of the first probe that describes an instrument; none if none does. */
  private List<Apparatus.Constant> constants(List<Probe> probes) {
    for (Probe probe : probes) {
      try {
        return apparatus.constants(probe.given());
      } catch (InvalidInputException e) {
        // A bad value in its columns costs its own row alone.
      }
    }
    return List.of();
  }
}
