package io.reflexfit.models.faraday;

import io.reflexfit.descent.Descent;
import io.reflexfit.descent.Solution;
import io.reflexfit.descent.polytope.Simplexes;
import io.reflexfit.joint.EmpiricalBayes;
import io.reflexfit.joint.Linearisation;
import io.reflexfit.joint.Member;
import io.reflexfit.joint.Profile;
import io.reflexfit.memory.Population;
import io.reflexfit.models.faraday.Simulator.Kind;
import io.reflexfit.models.faraday.Simulator.Sounding;
import io.reflexfit.problem.Loss;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Penalty;
import io.reflexfit.problem.Sampler;
import io.reflexfit.problem.Unknowns;
import io.reflexfit.search.Engine;
import io.reflexfit.search.FirstFit;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Neighbourhood;
import io.reflexfit.search.Status;
import io.reflexfit.settings.Settings;
import io.reflexfit.starts.ChiSquare;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tries a prior for Te/Ti that is learned from the archive, for each day and each four hours of it,
 * in place of the fixed one. Each profile is fitted by itself, under the gain that the archive
 * gave.
 */
public final class LearnedRatioBenchmark {
  private static final int GROUPS_A_DAY = 6;
  private static final double GAIN_SIGMA = 0.1;

  private final Engine engine;
  private final Ionosphere ionosphere;
  private final Descent descent;
  private final Penalty ofBoth;
  private final Penalty ofDensity;
  private final int[] ratio;
  private final Sampler atHeights;

  LearnedRatioBenchmark(Settings radar) {
    Settings resolved = Engine.resolve(radar);
    engine = Engine.of(resolved);
    ionosphere = Ionosphere.of(resolved.section("faraday"), false, false);
    Unknowns unknowns = ionosphere.unknowns();
    descent = Simplexes.of("simplex", resolved, unknowns.free().length);
    ofBoth = HeightPriors.of(unknowns);
    ofDensity = HeightPriors.density(unknowns).compressed();
    ratio = IntStream.range(unknowns.indexOf(Ionosphere.TE_TI), unknowns.size()).toArray();
    atHeights = unknowns.sampler(Ionosphere.TE_TI, Simulator.heightsKm());
  }

  public static void main(String[] arguments) {
    System.out.println("| Radar | Prior | Te/Ti, % | Ne, % |\n| --- | --- | --- | --- |");
    for (Kind kind : List.of(Kind.USUAL, Kind.HARD)) {
      List<Simulator> draws =
          Stream.of(1, 2, 3).map(seed -> new Simulator(seed, kind, Settings.empty())).toList();
      new LearnedRatioBenchmark(draws.get(0).radar())
          .print(
              kind.toString(),
              draws.stream().flatMap(draw -> Stream.of(draw.day(0, 4), draw.day(1, 4))).toList());
    }
  }

  void print(String name, List<List<Sounding>> days) {
    List<double[]> fixed = new ArrayList<>();
    List<double[]> learned = new ArrayList<>();
    for (List<Sounding> day : days) {
      List<OneProfile> curves = curves(day);
      for (int group = 0; group < GROUPS_A_DAY; group++) {
        List<OneProfile> own =
            curves.subList(
                group * curves.size() / GROUPS_A_DAY, (group + 1) * curves.size() / GROUPS_A_DAY);
        own.forEach(curve -> fixed.add(curve.errors(Penalty.none())));
        Penalty prior =
            new EmpiricalBayes(ratio, new double[ratio.length], own, unused -> new double[0])
                .learn()
                .map(population -> population.penalty(ratio))
                .orElse(Penalty.none());
        own.forEach(curve -> learned.add(curve.errors(prior)));
      }
    }
    System.out.printf(
        Locale.ROOT, "| `%s` | Fixed | %.1f | %.1f |%n", name, median(fixed, 0), median(fixed, 1));
    System.out.printf(
        Locale.ROOT,
        "| `%s` | Learned | %.1f | %.1f |%n",
        name,
        median(learned, 0),
        median(learned, 1));
  }

  private static double median(List<double[]> errors, int column) {
    return errors.stream().mapToDouble(row -> row[column]).sorted().toArray()[errors.size() / 2];
  }

  private List<OneProfile> curves(List<Sounding> day) {
    List<Observation> observations = day.stream().map(Sounding::observation).toList();
    Population none = engine.newMemory().population();
    List<FirstFit> first = engine.first(observations, none).fits();
    List<Fit> fits = engine.finish(Neighbourhood.alone(observations, first), none);
    return IntStream.range(0, day.size())
        .filter(
            i ->
                first.get(i).status() == Status.OK
                    && fits.get(i).status() == Status.OK
                    && first.get(i).masked().length == 0)
        .mapToObj(
            i ->
                new OneProfile(
                    day.get(i), first.get(i).unknowns(), Math.log(fits.get(i).value("gain"))))
        .toList();
  }

  /** With no prior given, it has the fixed one. */
  private final class OneProfile implements Member {
    private final Sounding truth;
    private final Observation prepared;
    private final double[] alone;
    private final Penalty gain;

    OneProfile(Sounding truth, double[] alone, double lnGain) {
      this.truth = truth;
      this.alone = alone;
      prepared = engine.model().prepare(truth.observation());
      gain = Penalty.gaussian(Ionosphere.lnGain(0), lnGain, GAIN_SIGMA);
    }

    /** The root mean square errors of Te/Ti and of Ne from 200 to 600 km, in percent. */
    double[] errors(Penalty prior) {
      double[] unknowns = fit(new double[0], prior, false).unknowns();
      Sampler ne = ionosphere.unknowns().sampler(Ionosphere.NE, Simulator.heightsKm());
      return new double[] {
        rmsPct(atHeights, unknowns, truth.teTi()), rmsPct(ne, unknowns, truth.neM3())
      };
    }

    private double rmsPct(Sampler function, double[] unknowns, double[] expected) {
      return 100
          * Math.sqrt(
              IntStream.rangeClosed(20, 100)
                  .mapToDouble(i -> Math.pow(Math.log(function.at(i, unknowns) / expected[i]), 2))
                  .average()
                  .orElseThrow());
    }

    private Objective objective(Penalty penalty) {
      return new Objective(
          ionosphere.unknowns(),
          prepared,
          engine.model().forward(prepared),
          alone,
          penalty.plus(gain),
          Loss.SQUARED);
    }

    @Override
    public Profile fit(double[] shared, Penalty prior, boolean thorough) {
      Objective objective = objective(prior.size() == 0 ? ofBoth : ofDensity.plus(prior));
      Solution solution = descent.minimize(objective, objective.start());
      double[] unknowns = objective.whole(solution.point());
      int points = objective.whitening().used();
      double rss = solution.cost() - objective.penalty().at(unknowns);
      return new Profile(
          unknowns, solution.cost(), rss, points, ChiSquare.rarelyAbove(points), 0, true);
    }

    @Override
    public Linearisation linearised(Profile at, Penalty prior, int[] common) {
      return Linearisation.at(
          objective(ofDensity.plus(prior)), at.unknowns(), k -> k < ratio[0], common);
    }

    @Override
    public Observation observation() {
      return prepared;
    }

    @Override
    public double[] alone() {
      return alone;
    }

    @Override
    public double aloneRss() {
      return Double.NaN;
    }

    @Override
    public boolean absolute() {
      return true;
    }
  }
}
