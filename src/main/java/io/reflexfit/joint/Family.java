package io.reflexfit.joint;

import io.reflexfit.Internal;
import io.reflexfit.problem.Parameter;
import io.reflexfit.problem.Penalty;
import io.reflexfit.starts.ChiSquare;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The curves of one family that a task holds: all of a small one, or a sample of a large one. */
@Internal
public final class Family {
  /** Valleys are compared on this many curves, before the best are taken to all. */
  private static final int SCOUTS = 48;

  private static final int OWN_SOLUTIONS_TRIED = 5;
  private static final int SPREAD_STARTS = 24;
  private static final int VALLEYS_ENTERED = 6;
  private static final int MOST_SETTLINGS = 8;
  private static final double PRECISE = 1e-4;

  /**
   * In chi-square: a valley this near the best is not ruled out; one this far need not be followed.
   */
  private static final double UNDECIDED = 6;

  private static final double HOPELESS = 40;
  private static final double DISTINCT_SIGMAS = 4;

  private final Sharing sharing;
  private final List<SharedValues.Slot> slots;
  private final List<Curve> curves;
  private final Predicate<SharedValues> allowed;

  private record Curve(Member member, List<SharedValues.Slot> slots, Penalty prior) {}

  private record Valley(SharedValues values, List<Profile> profiles) {}

  /**
   * The members should be in an order by lot.
   *
   * @param slots those of the whole family, in order
   * @param allowed whether values keep the order that the model asks for
   */
  public Family(
      Sharing sharing,
      List<SharedValues.Slot> slots,
      List<? extends Member> members,
      Function<Member, Penalty> prior,
      Predicate<SharedValues> allowed) {
    this.sharing = sharing;
    this.slots = slots;
    this.allowed = allowed;
    curves =
        members.stream()
            .map(
                member ->
                    new Curve(member, sharing.slotsOf(member.observation()), prior.apply(member)))
            .toList();
  }

  /** A curve's best fit: from where it was, and by a search if that is far from good. */
  public static Profile mended(Member member, double[] shared, Penalty prior, Tolerance tolerance) {
    Profile near = member.fit(shared, prior, false);
    return isSuspect(member, near, shared.length + prior.size(), tolerance)
        ? member.fit(shared, prior, true)
        : near;
  }

  /** Whether holding so many unknowns has cost more than chance explains. */
  private static boolean isSuspect(Member member, Profile profile, int held, Tolerance tolerance) {
    double loss = (profile.cost() - member.aloneRss()) / tolerance.unit(profile.absolute());
    return !tolerance.keeps(profile) || loss > ChiSquare.rarelyAbove(held) * tolerance.excess();
  }

  /** The best shared values. Other valleys are tried unless the likeliest suits every curve. */
  public SharedValues solve() {
    List<Curve> scouts =
        curves.subList(0, Math.min(curves.size(), SCOUTS * slots.size() / sharing.shared().length));
    List<double[]> starts = starts();
    Valley likeliest = settle(scouts, starts.get(0), scouts.size() == curves.size());
    List<Valley> valleys = new ArrayList<>(List.of(likeliest));
    if (!convinces(likeliest, scouts)) {
      List<Valley> others = starts.stream().skip(1).map(start -> entrance(scouts, start)).toList();
      byCost(others).stream()
          .limit(VALLEYS_ENTERED)
          .forEach(other -> valleys.add(settle(scouts, other.values().values(), true)));
    }
    List<Valley> rivals = contenders(valleys, HOPELESS);
    if (scouts.size() < curves.size()) {
      rivals =
          rivals.stream().map(valley -> settle(curves, valley.values().values(), true)).toList();
    }
    rivals = contenders(rivals, UNDECIDED);
    SharedValues best = withBias(rivals.get(0));
    return rivals.size() > 1 && best.trouble() == SharedValues.Trouble.NONE
        ? best.with(SharedValues.Trouble.AMBIGUOUS)
        : best;
  }

  private SharedValues withBias(Valley valley) {
    Bias bias = new Bias(valley.values());
    for (int i = 0; i < curves.size(); i++) {
      Curve curve = curves.get(i);
      if (valley.values().tolerance().keeps(valley.profiles().get(i))) {
        bias.add(
            curve.member(),
            sharing.shared(),
            curve.slots(),
            valley.profiles().get(i),
            curve.prior());
      }
    }
    return valley.values().withBias(bias.ofEach());
  }

  /** The medians of what the curves gave alone, the declared start, single curves, and a spread. */
  private List<double[]> starts() {
    Map<SharedValues.Slot, List<Double>> alone = new HashMap<>();
    for (Curve curve : curves) {
      for (int s = 0; curve.member().alone().length > 0 && s < curve.slots().size(); s++) {
        alone
            .computeIfAbsent(curve.slots().get(s), slot -> new ArrayList<>())
            .add(curve.member().alone()[sharing.shared()[s]]);
      }
    }
    List<double[]> starts = new ArrayList<>();
    starts.add(picked(alone, values -> values.stream().sorted().toList().get(values.size() / 2)));
    starts.add(picked(Map.of(), values -> 0));
    for (int i = 0; i < Math.min(OWN_SOLUTIONS_TRIED, curves.size()); i++) {
      int rank = i;
      starts.add(picked(alone, values -> values.get(rank % values.size())));
    }
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < SPREAD_STARTS; i++) {
      double[] spread =
          Arrays.stream(sharing.shared())
              .mapToDouble(k -> drawn(sharing.parameters().get(k), random))
              .toArray();
      starts.add(slots.stream().mapToDouble(slot -> spread[slot.parameter()]).toArray());
    }
    List<double[]> kept =
        starts.stream()
            .filter(start -> allowed.test(SharedValues.trial(slots, start, new Tolerance(1, 1))))
            .toList();
    return kept.isEmpty() ? starts : kept;
  }

  private double[] picked(
      Map<SharedValues.Slot, List<Double>> alone, ToDoubleFunction<List<Double>> choice) {
    return slots.stream()
        .mapToDouble(
            slot ->
                alone.containsKey(slot)
                    ? choice.applyAsDouble(alone.get(slot))
                    : sharing.parameterOf(slot).start())
        .toArray();
  }

  /**
   * Between the bounds, evenly in the logarithm if they are above 0; else within decades of the
   * start.
   */
  private static double drawn(Parameter parameter, SplittableRandom random) {
    double share = random.nextDouble();
    double span = parameter.max() - parameter.min();
    if (Double.isFinite(span)) {
      return parameter.min() > 0
          ? parameter.min() * StrictMath.pow(parameter.max() / parameter.min(), share)
          : parameter.min() + share * span;
    }
    double value =
        parameter.start() == 0
            ? 4 * share - 2
            : parameter.start() * StrictMath.pow(10, 4 * share - 2);
    return Math.max(parameter.min(), Math.min(parameter.max(), value));
  }

  private Valley entrance(List<Curve> some, double[] start) {
    SharedValues trial = SharedValues.trial(slots, start, new Tolerance(1, 1));
    List<Profile> profiles =
        some.stream()
            .map(curve -> curve.member().fit(trial.at(curve.slots()), curve.prior(), false))
            .toList();
    return new Valley(SharedValues.trial(slots, start, Tolerance.of(profiles)), profiles);
  }

  /** Descends, and then again while that sharpens what counts as junk, or a curve can be mended. */
  private Valley settle(List<Curve> some, double[] start, boolean mends) {
    Valley valley = entrance(some, start);
    for (int settling = 1; ; settling++) {
      SharedDescent descent = new SharedDescent(sharing, valley.values(), PRECISE, allowed);
      while (!descent.done()) {
        descent.tell(sums(some, descent.trial()));
      }
      SharedValues found = descent.result();
      Valley next = entrance(some, found.values());
      boolean steady = next.values().tolerance().isNear(valley.values().tolerance());
      if ((steady && !(mends && mendsAny(some, next))) || settling == MOST_SETTLINGS) {
        return new Valley(found, next.profiles());
      }
      valley = next;
    }
  }

  private Schur sums(List<Curve> some, SharedValues trial) {
    Schur sums = new Schur();
    for (Curve curve : some) {
      Profile profile = curve.member().fit(trial.at(curve.slots()), curve.prior(), false);
      sums.add(
          curve.member(),
          sharing.shared(),
          curve.slots(),
          profile,
          curve.prior(),
          trial.tolerance());
    }
    return sums;
  }

  private boolean mendsAny(List<Curve> some, Valley valley) {
    Tolerance tolerance = valley.values().tolerance();
    boolean any = false;
    for (int i = 0; i < some.size(); i++) {
      Curve curve = some.get(i);
      Profile before = valley.profiles().get(i);
      if (isSuspect(
          curve.member(), before, curve.slots().size() + curve.prior().size(), tolerance)) {
        Profile after = curve.member().fit(valley.values().at(curve.slots()), curve.prior(), true);
        any |=
            tolerance.keeps(after)
                && after.cost()
                    < before.cost() - UNDECIDED * PRECISE * tolerance.unit(after.absolute());
      }
    }
    return any;
  }

  /**
   * Whether nearly every curve was sure of its own best fit, and loses only what chance explains.
   */
  private boolean convinces(Valley valley, List<Curve> some) {
    // Without a sigma, a wrong valley would set the very variance that it is judged by.
    double variance = usualAloneVariance(valley, some);
    double loss = 0;
    int sure = 0;
    for (int i = 0; i < some.size(); i++) {
      Profile profile = valley.profiles().get(i);
      double own = some.get(i).member().aloneRss();
      if (!Double.isNaN(own) && valley.values().tolerance().keeps(profile)) {
        loss += (profile.rss() - own) / (profile.absolute() ? 1 : variance);
        sure++;
      }
    }
    return valley.values().trouble() == SharedValues.Trouble.NONE
        && sure >= 0.85 * some.size()
        && loss <= ChiSquare.rarelyAbove(sure * sharing.shared().length);
  }

  private double usualAloneVariance(Valley valley, List<Curve> some) {
    double rss = 0;
    double freedom = 0;
    for (int i = 0; i < some.size(); i++) {
      Profile profile = valley.profiles().get(i);
      if (!Double.isNaN(some.get(i).member().aloneRss())
          && valley.values().tolerance().keeps(profile)) {
        rss += some.get(i).member().aloneRss();
        freedom += profile.freedom() - sharing.shared().length;
      }
    }
    return freedom > 0 ? rss / freedom : Double.NaN;
  }

  /** The best valley, and then the distinct ones within this much chi-square of it. */
  private List<Valley> contenders(List<Valley> valleys, double margin) {
    Tolerance common = strictest(valleys);
    List<Valley> kept = new ArrayList<>();
    double least = valleys.stream().mapToDouble(valley -> cost(valley, common)).min().orElseThrow();
    for (Valley valley : byCost(valleys)) {
      double cost = cost(valley, common);
      // The same cost is the same curves under other names, and the earlier start keeps them.
      boolean isNew =
          kept.stream()
              .noneMatch(
                  other ->
                      areAlike(valley.values(), other.values())
                          || Math.abs(cost - cost(other, common)) < 10 * PRECISE);
      if (isNew && cost <= least + margin * common.excess()) {
        kept.add(valley);
      }
    }
    return kept;
  }

  private List<Valley> byCost(List<Valley> valleys) {
    if (valleys.isEmpty()) {
      return valleys;
    }
    Tolerance common = strictest(valleys);
    double least = valleys.stream().mapToDouble(valley -> cost(valley, common)).min().orElseThrow();
    return valleys.stream()
        .sorted(
            Comparator.comparingDouble(
                valley -> Math.max(least + 10 * PRECISE, cost(valley, common))))
        .toList();
  }

  private static Tolerance strictest(List<Valley> valleys) {
    return valleys.stream()
        .map(valley -> valley.values().tolerance())
        .reduce(Tolerance::stricter)
        .orElseThrow();
  }

  private double cost(Valley valley, Tolerance tolerance) {
    double cost = 0;
    for (Profile profile : valley.profiles()) {
      cost += Math.min(tolerance.cap(profile), profile.cost() / tolerance.unit(profile.absolute()));
    }
    for (int a = 0; a < slots.size(); a++) {
      Parameter parameter = sharing.parameterOf(slots.get(a));
      cost +=
          Math.pow(
              (valley.values().values()[a] - parameter.priorMean()) / parameter.priorSigma(), 2);
    }
    return cost;
  }

  private static boolean areAlike(SharedValues one, SharedValues other) {
    return IntStream.range(0, one.values().length)
        .noneMatch(
            a ->
                Math.abs(one.values()[a] - other.values()[a])
                    > DISTINCT_SIGMAS * Math.sqrt(other.covariance(a, a)));
  }
}
