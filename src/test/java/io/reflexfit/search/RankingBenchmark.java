package io.reflexfit.search;

import io.reflexfit.benchmarks.RadarDay;
import io.reflexfit.joint.Belief;
import io.reflexfit.problem.Penalty;
import io.reflexfit.starts.Ranking;
import io.reflexfit.starts.Setup;
import io.reflexfit.starts.Subject;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The best starts for a radar profile, from the base images and those that one day taught. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class RankingBenchmark {
  private static final int STARTS = 8;

  private final RadarDay day = RadarDay.fitted();
  private final Toolkit tools = Toolkit.of(day.model(), day.settings());
  private final Setup setup = tools.setup();
  private final Ranking ranking = new Ranking(setup);
  private final Belief belief = Belief.none(setup);
  private final List<Subject> subjects =
      day.profiles().stream().map(profile -> Subject.of(setup, profile)).toList();
  private final List<Search> searches =
      subjects.stream()
          .map(
              subject ->
                  new Search(
                      tools,
                      subject,
                      tools.descent(),
                      belief,
                      Penalty.none(),
                      STARTS,
                      new Effort()))
          .toList();
  private int next;

  public RankingBenchmark() {
    ranking.startBatch(day.learned());
    System.out.printf(
        "(%d base and %d learned images) ", ranking.baseCount(), day.learned().images().size());
  }

  @Benchmark
  public Object rankImages() {
    next = (next + 1) % subjects.size();
    return ranking.rank(searches.get(next), STARTS);
  }
}
