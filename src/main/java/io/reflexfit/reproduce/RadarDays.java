package io.reflexfit.reproduce;

import io.reflexfit.memory.Memory;
import io.reflexfit.models.faraday.FaradayProvider;
import io.reflexfit.models.faraday.Simulator;
import io.reflexfit.models.faraday.Simulator.Sounding;
import io.reflexfit.problem.Observation;
import io.reflexfit.search.Engine;
import io.reflexfit.search.FirstPass;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Neighbourhood;
import io.reflexfit.search.Status;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The simplex paper's five days of radar profiles, with one selection a day. */
final class RadarDays {
  private static final int DAYS = 5;
  private static final double PUBLISHED_SECONDS = 3;

  /** The paper has 200 to 300 acquired images, and a third fewer after crossover. */
  private static final double PUBLISHED_IMAGES = 250;

  private static final double PUBLISHED_SHARE_LEFT = 2.0 / 3;
  private static final double PUBLISHED_MOST_ITERATIONS = 40;

  /** A foF2 further off than this is in another valley. */
  private static final double RIGHT_FOF2_PCT = 15;

  private record Score(
      boolean ok,
      double fof2Pct,
      double hmf2Km,
      double tecPct,
      double iterations,
      int starts,
      long evaluations) {
    static Score of(Fit fit, Sounding truth) {
      return new Score(
          fit.status() == Status.OK,
          100 * error(fit, "fof2_mhz", truth.fof2Mhz()) / truth.fof2Mhz(),
          error(fit, "hmf2_km", truth.hmf2Km()),
          100 * error(fit, "tec_tecu", truth.tecTecu()) / truth.tecTecu(),
          (double) fit.iterations() / Math.max(1, fit.starts()),
          fit.starts(),
          fit.evaluations());
    }

    /** A fit with no result counts as the worst. */
    private static double error(Fit fit, String name, double truth) {
      double error = Math.abs(fit.value(name) - truth);
      return Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
    }
  }

  private record Season(List<Score> scores, Memory.Census census, double cpuSeconds) {
    double median(ToDoubleFunction<Score> figure) {
      return Problems.median(scores.stream().mapToDouble(figure).toArray());
    }

    double mean(ToDoubleFunction<Score> figure) {
      return scores.stream().mapToDouble(figure).average().orElseThrow();
    }
  }

  private RadarDays() {}

  static void run(Comparison table) {
    run(table, DAYS, 1);
  }

  /** Takes every {@code stride}-th profile of each day. */
  static void run(Comparison table, int days, int stride) {
    List<Season> seasons =
        Stream.of(false, true)
            .parallel()
            .map(crossover -> season(crossover, days, stride))
            .toList();
    String problem = "radar for " + days + " days";
    report(
        table.run(Paper.SIMPLEX, problem, "published without crossover"),
        seasons.get(0),
        PUBLISHED_IMAGES);
    Comparison.Run crossed = table.run(Paper.SIMPLEX, problem, "published with crossover");
    report(crossed, seasons.get(1), Math.rint(PUBLISHED_IMAGES * PUBLISHED_SHARE_LEFT));
    crossed.add(
        "share_of_images_left",
        PUBLISHED_SHARE_LEFT,
        (double) seasons.get(1).census.acquired() / seasons.get(0).census.acquired());
  }

  private static Season season(boolean crossover, int days, int stride) {
    Simulator simulator = new Simulator(1, false);
    Engine engine =
        Engine.of(
            Engine.resolve(
                simulator
                    .radar()
                    .with("memory.crossover", crossover)
                    .over(FaradayProvider.published())));
    Memory memory = engine.newMemory();
    List<Score> scores = new ArrayList<>();
    double cpuSeconds = 0;
    for (int day = 0; day < days; day++) {

      List<Sounding> truths = simulator.day(day, stride);
      List<Observation> profiles = truths.stream().map(Sounding::observation).toList();
      double started = cpuSeconds();
      FirstPass pass = engine.first(profiles, memory.population());
      engine.evolve(memory, pass.lessons());
      List<Fit> fits =
          engine.finish(Neighbourhood.alone(profiles, pass.fits()), memory.population());
      cpuSeconds += cpuSeconds() - started;
      for (int i = 0; i < fits.size(); i++) {
        scores.add(Score.of(fits.get(i), truths.get(i)));
      }
    }
    return new Season(scores, memory.census(), cpuSeconds);
  }

  private static void report(Comparison.Run run, Season season, double publishedImages) {
    run.add("profiles", season.scores.size());
    run.add("ok_pct", 100 * season.mean(score -> score.ok ? 1 : 0));
    run.add(
        "ok_with_right_fof2_pct",
        100 * season.mean(score -> score.ok && score.fof2Pct <= RIGHT_FOF2_PCT ? 1 : 0));
    run.add("fof2_median_error_pct", season.median(Score::fof2Pct));
    run.add("hmf2_median_error_km", season.median(Score::hmf2Km));
    run.add("tec_median_error_pct", season.median(Score::tecPct));
    run.add("median_iterations_a_descent", season.median(Score::iterations));
    run.add(
        "within_40_iterations_pct",
        100,
        100 * season.mean(score -> score.iterations <= PUBLISHED_MOST_ITERATIONS ? 1 : 0));
    run.add("starts_a_profile", season.mean(Score::starts));
    run.add("evaluations_a_profile", season.mean(Score::evaluations));
    run.add("cpu_seconds_a_profile", PUBLISHED_SECONDS, season.cpuSeconds / season.scores.size());
    run.add("acquired_images", publishedImages, season.census.acquired());
    run.add("past_images", season.census.past());
  }

  static double cpuSeconds() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9;
  }
}
