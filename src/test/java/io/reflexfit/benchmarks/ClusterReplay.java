package io.reflexfit.benchmarks;

import io.reflexfit.benchmarks.TimingRunner.Wave;
import io.reflexfit.cli.Main;
import io.reflexfit.run.FitJob;
import io.reflexfit.run.staging.Input;
import io.reflexfit.run.task.FinishingTask;
import io.reflexfit.run.task.FirstPassTask;
import io.reflexfit.search.Engine;
import io.reflexfit.search.InstrumentSurvey;
import io.reflexfit.settings.Settings;
import io.reflexfit.storage.Folder;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.apache.hadoop.conf.Configuration;

/**
 * An estimate of ten radar years on a cluster. One job on a few weeks gives the tasks' times.
 * Another cuts those weeks into as many batches as ten years have, and so gives the order of the
 * waves and the driver's time between them. The waves are then replayed on simulated cores.
 */
final class ClusterReplay {
  private static final int MEASURED_DAYS = 35;
  private static final int DAYS = 3652;
  private static final int PROFILES_A_DAY = 960;
  private static final int REPLAYS = 21;
  private static final double WELL_USED_PCT = 70;
  private static final int CORES_STEP = 10;

  /** One task in so many takes several times as long, and nothing runs it again. */
  private static final int STRAGGLER_ODDS = 100;

  private static final double STRAGGLING = 2;

  private enum Stage {
    STAGING,
    CALIBRATION,
    FIRST_PASS,
    EVOLUTION,
    FINISHING,
    PUBLISHING;

    static Stage of(Wave wave) {
      Object input = wave.input();
      if (input instanceof List<?> group) {
        return group.get(0) instanceof String ? PUBLISHING : STAGING;
      }
      if (input instanceof FirstPassTask.Work || input instanceof FinishingTask.Work) {
        return input instanceof FirstPassTask.Work ? FIRST_PASS : FINISHING;
      }
      return input instanceof byte[]
          ? EVOLUTION
          : input instanceof String ? PUBLISHING : CALIBRATION;
    }
  }

  /** A wave of the ten years: so many tasks, drawn from these times. */
  private record Planned(Wave driver, int count, double[] times) {}

  private ClusterReplay() {}

  /** The arguments are an empty folder, and any settings. */
  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    Path work = Path.of(args[0]);
    PrintWriter quiet = new PrintWriter(new StringWriter());
    Main.run(
        quiet,
        new PrintWriter(System.err, true, StandardCharsets.UTF_8),
        "simulate",
        "--output=" + work.resolve("radar"),
        "--days=" + MEASURED_DAYS);
    Settings radar =
        Settings.parse(String.join("\n", List.of(args).subList(1, args.length)))
            .over(
                Settings.parse(
                    Folder.io(() -> Files.readString(work.resolve("radar/radar.conf")))));
    int batch =
        Engine.resolve(radar).integer("batch-size", 1, Integer.MAX_VALUE) * MEASURED_DAYS / DAYS;
    // It goes first, and so warms the JVM for the other.
    List<Wave> fine =
        timed(
            work,
            "fine",
            radar
                .with("batch-size", batch)
                .with("calibration.neighbours", batch)
                .with("smoothing.neighbours", 1));
    List<Planned> plan = plan(fine, timed(work, "whole", radar));
    System.out.printf(
        "An estimate for %,d days: seconds, as the median of %d replays%n%-12s %8s %12s %12s %12s%n",
        DAYS, REPLAYS, "", "tasks", "1 core", "100 cores", "1,000 cores");
    for (Stage stage : Stage.values()) {
      List<Planned> own = within(plan, Set.of(stage));
      System.out.printf(
          "%-12s %8d %12.1f %12.2f %12.2f%n",
          stage.name().toLowerCase(Locale.ROOT),
          own.stream().mapToInt(Planned::count).sum(),
          alone(own),
          seconds(own, 100),
          seconds(own, 1000));
    }
    printEfficiency(
        "The tasks of both passes, with the memory's evolution",
        within(plan, Set.of(Stage.FIRST_PASS, Stage.EVOLUTION, Stage.FINISHING)));
    printEfficiency("The whole job", plan);
  }

  private static List<Wave> timed(Path work, String name, Settings settings) {
    TimingRunner runner = new TimingRunner();
    new FitJob(work.resolve(name).toString(), new Configuration(), () -> runner)
        .fit(settings, Input.path(work.resolve("radar/archive").toString()));
    return runner.waves();
  }

  private static List<Planned> plan(List<Wave> fine, List<Wave> whole) {
    List<Planned> plan = new ArrayList<>();
    for (Wave wave : fine) {
      Stage stage = Stage.of(wave);
      List<Wave> alike = whole.stream().filter(other -> Stage.of(other) == stage).toList();
      boolean opens = plan.stream().noneMatch(earlier -> Stage.of(earlier.driver()) == stage);
      // The first wave of a stage starts from nothing, and is the slowest.
      double[] times =
          (opens || alike.size() == 1 ? alike.stream().limit(1) : alike.stream().skip(1))
              .flatMapToDouble(other -> Arrays.stream(other.tasks()))
              .toArray();
      plan.add(
          switch (stage) {
            case STAGING -> new Planned(alike.get(0), DAYS, times);
            case CALIBRATION ->
                new Planned(
                    alike.get(alike.size() - 1),
                    opens ? 1 : DAYS * PROFILES_A_DAY / InstrumentSurvey.CHAPTER,
                    times);
            case EVOLUTION, PUBLISHING -> new Planned(wave, wave.tasks().length, wave.tasks());
            case FIRST_PASS, FINISHING -> new Planned(wave, wave.tasks().length, times);
          });
    }
    return plan;
  }

  private static List<Planned> within(List<Planned> plan, Set<Stage> stages) {
    return plan.stream().filter(wave -> stages.contains(Stage.of(wave.driver()))).toList();
  }

  private static void printEfficiency(String title, List<Planned> plan) {
    int most = 0;
    while (efficiency(plan, most + CORES_STEP) >= WELL_USED_PCT) {
      most += CORES_STEP;
    }
    // Before a wave every core waits for the driver, however the wave is cut.
    double serial = plan.stream().mapToDouble(wave -> wave.driver().before()).sum();
    System.out.printf(
        "%s: %.0f%% efficient on 100 cores, and %.0f%% on 1,000. It is %.0f%% up to %d cores.%n"
            + "  Were the tasks ever so small, at no cost, it would be %.0f%% on 1,000.%n",
        title,
        efficiency(plan, 100),
        efficiency(plan, 1000),
        WELL_USED_PCT,
        most,
        100 * alone(plan) / (alone(plan) + 999 * serial));
  }

  private static double efficiency(List<Planned> plan, int cores) {
    return 100 * alone(plan) / seconds(plan, cores) / cores;
  }

  /** On one core, with no stragglers. */
  private static double alone(List<Planned> plan) {
    return plan.stream()
        .mapToDouble(
            wave ->
                wave.driver().before()
                    + wave.count()
                        * (Arrays.stream(wave.times()).average().orElse(0)
                            + wave.driver().delivery()))
        .sum();
  }

  private static double seconds(List<Planned> plan, int cores) {
    SplittableRandom random = new SplittableRandom(1);
    return DoubleStream.generate(
            () -> plan.stream().mapToDouble(wave -> replay(wave, cores, random)).sum())
        .limit(REPLAYS)
        .sorted()
        .toArray()[REPLAYS / 2];
  }

  /**
   * Each task goes to the core that is free first, and the driver takes the results one at a time.
   */
  private static double replay(Planned wave, int cores, SplittableRandom random) {
    PriorityQueue<Double> free = new PriorityQueue<>(Collections.nCopies(cores, 0.0));
    double[] ends = new double[wave.count()];
    for (int task = 0; task < ends.length; task++) {
      ends[task] =
          free.remove()
              + wave.times()[random.nextInt(wave.times().length)]
                  * (random.nextInt(STRAGGLER_ODDS) == 0 ? STRAGGLING : 1);
      free.add(ends[task]);
    }
    return wave.driver().before()
        + Arrays.stream(ends)
            .sorted()
            .reduce(0, (driver, end) -> Math.max(driver, end) + wave.driver().delivery());
  }
}
