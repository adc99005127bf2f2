package io.reflexfit.search;

import io.reflexfit.joint.Belief;
import io.reflexfit.joint.KnownValues;
import io.reflexfit.joint.RunningLevel;
import io.reflexfit.joint.Testimony;
import io.reflexfit.problem.Apparatus;
import io.reflexfit.problem.Tuning;
import io.reflexfit.starts.Attempt;
import io.reflexfit.starts.Setup;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A sample of one instrument's observations, in the order of time, fitted under one tuning. */
final class ProbeSet {
  private static final int STARTS = 5;

  /** A fit this many times worse than the usual one is junk, or in a wrong valley. */
  private static final double JUNK = 1.5;

  private static final int FEWEST_HEARD = 6;
  private static final double ACCEPTED = 0.8;
  private static final double CONVINCING = 0.5;

  private final Setup setup;
  private List<Probe> probes;

  ProbeSet(Setup setup, List<Probe> probes) {
    this.setup = setup;
    this.probes = probes;
  }

  void fit(Tuning tuning) {
    fit(tuning, STARTS);
  }

  void fit(Tuning tuning, int starts) {
    probes.forEach(probe -> probe.fit(tuning, beliefOf(probe), starts, List.of()));
    // The first few came before any reading.
    for (Probe probe : fitted()) {
      if (!probe.hadBelief() && beliefOf(probe).saysAnything()) {
        probe.fit(tuning, beliefOf(probe), starts, List.of());
      }
    }
    // Each way, so that a run of failures is mended from both its ends.
    List<Probe> order = new ArrayList<>(fitted());
    for (int way = 0; way < 2; way++) {
      for (int i = 1; i < order.size(); i++) {
        Probe probe = order.get(i);
        if (probe.isFitted() && !convinces(probe) && convinces(order.get(i - 1))) {
          probe.fit(tuning, beliefOf(probe), 1, List.of(order.get(i - 1).best().unknowns()));
        }
      }
      Collections.reverse(order);
    }
  }

  private static boolean convinces(Probe probe) {
    return probe.isFitted() && probe.best().convincing();
  }

  /** What the nearest of the others say of its drifting parameters. */
  private Belief beliefOf(Probe probe) {
    RunningLevel level = new RunningLevel(setup);
    probes.stream()
        .filter(other -> other.rank() != probe.rank())
        .sorted(Comparator.comparingInt(other -> -Math.abs(other.rank() - probe.rank())))
        .forEach(other -> level.add(other.reading()));
    return level.established() ? level.belief() : Belief.none(setup);
  }

  List<Probe> fitted() {
    return probes.stream().filter(Probe::isFitted).toList();
  }

  /** Of those with a signal. */
  private double share(Predicate<Attempt> counted) {
    List<Probe> fitted = fitted();
    return (double) fitted.stream().map(Probe::best).filter(counted).count()
        / Math.max(1, fitted.size());
  }

  /** Whether so many fits fail that the tuning may be in the wrong valley altogether. */
  boolean isAstray() {
    return share(Attempt::accepted) < ACCEPTED || share(Attempt::convincing) < CONVINCING;
  }

  /** So many, evenly among those that fit worst, with nothing remembered. */
  ProbeSet worst(int count) {
    List<Probe> sorted =
        fitted().stream().sorted(Comparator.comparingDouble(probe -> -probe.misfit())).toList();
    int among = Math.max(Math.min(count, sorted.size()), 2 * sorted.size() / 3);
    return new ProbeSet(
        setup,
        IntStream.range(0, Math.min(count, among))
            .mapToObj(i -> sorted.get((2 * i + 1) * among / (2 * Math.min(count, among))).afresh())
            .toList());
  }

  /** Drops the solutions, which under far other constants may lie in any valley. */
  void forget() {
    probes = afresh().probes;
  }

  ProbeSet afresh() {
    return new ProbeSet(setup, probes.stream().map(Probe::afresh).toList());
  }

  /** The sum of the fits' scaled deviances; infinite if one has no fit. */
  double deviance() {
    return probes.stream()
        .mapToDouble(probe -> probe.isFitted() ? probe.scaledDeviance() : Double.POSITIVE_INFINITY)
        .sum();
  }

  /** One for each of {@link #fitted}. Those that the model does not vouch for say nothing. */
  List<Testimony> testimonies(List<Apparatus.Constant> constants, boolean[] free) {
    List<Probe> heard = fitted().stream().filter(sound()).filter(Probe::vouches).toList();
    return fitted().stream()
        .map(
            probe ->
                heard.size() >= FEWEST_HEARD && heard.contains(probe)
                    ? probe.testimony(constants, free)
                    : Testimony.silent(constants.size(), probe.misfit()))
        .toList();
  }

  /** The fits that are no junk. */
  List<Apparatus.Witness> witnesses(KnownValues known) {
    return fitted().stream().filter(sound()).map(probe -> probe.witness(known)).toList();
  }

  /** Whether most fits are accepted, and most of those that show the instrument too. */
  boolean isExplained() {
    List<Probe> showing = fitted().stream().filter(Probe::vouches).toList();
    return share(Attempt::accepted) >= 0.5
        && 2 * showing.stream().filter(probe -> probe.best().accepted()).count() >= showing.size();
  }

  private Predicate<Probe> sound() {
    if (isExplained()) {
      return probe -> probe.best().accepted();
    }
    double[] misfits = fitted().stream().mapToDouble(Probe::misfit).sorted().toArray();
    // The upper quartile, since by night a wrong constant hardly shows.
    double most = misfits.length == 0 ? 0 : JUNK * misfits[3 * (misfits.length - 1) / 4];
    return probe -> probe.misfit() <= most;
  }
}
