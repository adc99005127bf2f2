package io.reflexfit.search;

import io.reflexfit.Internal;
import io.reflexfit.joint.Cohorts;
import io.reflexfit.joint.KnownValues;
import io.reflexfit.joint.Logbook;
import io.reflexfit.joint.Reading;
import io.reflexfit.memory.Population;
import io.reflexfit.problem.Apparatus;
import io.reflexfit.problem.Observation;
import io.reflexfit.starts.Ranking;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Calibrates the instruments behind some observations before any of them is fitted. Its cost is
 * that of a bounded sample, and it starts from the model's base images alone, so what it finds of
 * one instrument depends on nothing but that instrument's data.
 */
@Internal
public final class InstrumentSurvey {
  /** About the most observations that one sample should stand for. */
  public static final int CHAPTER = 16_384;

  /** Fewer new observations than this are better surveyed with some of those before them. */
  public static final int FEW = 192;

  private final Toolkit tools;
  private final KnownValues known;
  private final Apparatus apparatus;
  private final Supplier<Ranking> ranking;

  /** An observation's time, and its place among all those given. */
  private record Mark(long millis, int index) {}

  /** Those with no time are calibrated apart, since nothing says which step they belong to. */
  private record Series(Logbook.Page page, boolean timed) {}

  InstrumentSurvey(Toolkit tools, Apparatus apparatus, Supplier<Ranking> ranking) {
    // Known values test the constants, so they must not pull the fits that they are compared with.
    this.tools = tools.withKnown(KnownValues.NONE);
    known = tools.known().asPriors() ? tools.known() : KnownValues.NONE;
    this.apparatus = apparatus;
    this.ranking = ranking;
  }

  /** The observation with the constants that the logbook holds for it, if any. */
  public Observation tuned(
      Observation observation, Logbook logbook, int version, Cohorts instruments) {
    Logbook.Page page = Logbook.Page.of(version, instruments, apparatus, observation);
    return logbook
        .at(page, Reading.millisOf(observation))
        .map(finding -> observation.withTuning(finding.tuning()))
        .orElse(observation);
  }

  /**
   * New entries for a logbook, which cover all these observations.
   *
   * @param all is read once, and nothing of it is kept but the times
   * @param byIndex gives one of them again
   */
  public List<Logbook.Entry> of(
      Stream<Observation> all,
      IntFunction<Observation> byIndex,
      Logbook logbook,
      int version,
      Cohorts instruments) {
    Map<Series, List<Mark>> marks = new LinkedHashMap<>();
    int[] count = {0};
    all.forEachOrdered(
        observation -> {
          Mark mark = new Mark(Reading.millisOf(observation), count[0]++);
          if (observation.defect().isEmpty()) {
            Logbook.Page page = Logbook.Page.of(version, instruments, apparatus, observation);
            Series series = new Series(page, mark.millis() != Reading.NO_TIME);
            marks.computeIfAbsent(series, unused -> new ArrayList<>()).add(mark);
          }
        });
    ranking.get().startBatch(new Population(List.of()));
    List<Logbook.Entry> entries = new ArrayList<>();
    marks.forEach(
        (series, own) -> {
          own.sort(Comparator.comparingLong(Mark::millis));
          long[] millis = own.stream().mapToLong(Mark::millis).toArray();
          StepSearch search =
              new StepSearch(
                  tools,
                  ranking.get(),
                  apparatus,
                  known,
                  millis,
                  rank -> byIndex.apply(own.get(rank).index()));
          for (StepSearch.Stretch stretch : search.run(logbook.near(series.page(), millis[0]))) {
            entries.add(
                new Logbook.Entry(
                    series.page(),
                    millis[stretch.from()],
                    millis[stretch.to() - 1],
                    stretch.finding()));
          }
        });
    return entries;
  }
}
