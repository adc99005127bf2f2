package io.reflexfit.search;

import io.reflexfit.InvalidInputException;
import io.reflexfit.errors.Outliers;
import io.reflexfit.joint.Belief;
import io.reflexfit.joint.Reading;
import io.reflexfit.joint.RunningLevel;
import io.reflexfit.problem.ModelFailure;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Twin;
import io.reflexfit.starts.Attempt;
import io.reflexfit.starts.ChiSquare;
import io.reflexfit.starts.Ranking;
import io.reflexfit.starts.Refusal;
import io.reflexfit.starts.Setup;
import io.reflexfit.starts.Start;
import io.reflexfit.starts.Subject;
import io.reflexfit.starts.scan.Scanner;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The first pass over one batch: a population in, fits and lessons out. */
final class AdaptiveProcessor {
  private static final int MOST_SCOUTS = 16;
  private static final int STARTS_WITHOUT_BELIEF = 3;

  private static final double[] NONE = {};

  /**
   * So many observations take each step together, which keeps its code in the processor's cache.
   */
  private static final int STEP_TOGETHER = 32;

  private final Toolkit tools;
  private final Setup setup;
  private final Ranking ranking;
  private final Scanner scanner;
  private final Teacher teacher;
  private final RunningLevel level;
  private final Results results;
  private double[] previous = NONE;
  private long previousMillis = Reading.NO_TIME;

  AdaptiveProcessor(
      Toolkit tools, Ranking ranking, Teacher teacher, Scanner scanner, Results results) {
    this.results = results;
    this.scanner = scanner;
    this.tools = tools;
    setup = tools.setup();
    this.ranking = ranking;
    this.teacher = teacher;
    level = new RunningLevel(setup);
  }

  /** Gives the sink every first fit, and the final fits that are at hand if it takes those. */
  void run(List<Observation> batch, FitSink sink) {
    LaneQueue queue = tools.lanes() == null ? null : new LaneQueue(setup, tools.lanes(), batch);
    Map<Integer, FirstFit> scouts = scout(batch);
    for (int from = 0; from < batch.size(); from += STEP_TOGETHER) {
      Passage[] some = new Passage[Math.min(STEP_TOGETHER, batch.size() - from)];
      for (int i = 0; i < some.length; i++) {
        some[i] =
            new Passage(from + i, batch.get(from + i), queue == null ? null : queue.take(from + i));
      }
      for (Passage one : some) {
        one.adopt(tools, level.belief(), scanner);
      }
      for (Passage one : some) {
        decide(one, scouts);
      }
      for (int i = 0; sink.takesRows() && i < some.length; i++) {
        some[i].finish(results);
      }
      for (Passage one : some) {
        teacher.lessons().worked(one.work());
        one.deliverTo(sink);
      }
      if (queue != null) {
        queue.releaseBefore(from + some.length);
      }
    }
    teacher.lessons().scanned(scanner.learned());
  }

  /**
   * Fits a few observations across the batch first, so that it has a calibration from its start.
   */
  private Map<Integer, FirstFit> scout(List<Observation> batch) {
    Map<Integer, FirstFit> scouts = new HashMap<>();
    for (int n = 0; n < MOST_SCOUTS && batch.size() > 1 && !level.established(); n++) {
      int index =
          (int) ((Integer.toUnsignedLong(Integer.reverse(n)) * batch.size()) >>> Integer.SIZE);
      if (!scouts.containsKey(index)) {
        scouts.put(index, fit(batch.get(index), Optional.empty(), false));
      }
    }
    return scouts;
  }

  /** Makes the first fit. This step alone depends on the observations before. */
  private void decide(Passage one, Map<Integer, FirstFit> scouts) {
    Search adopted = one.adopted();
    teacher.turnTo(one.observation);
    try {
      if (one.early == null) {
        one.decide(fit(one.observation, Optional.ofNullable(scouts.get(one.index)), true));
      } else if (adopted != null) {
        adopted.settle();
        one.decide(conclude(adopted, NONE, true, one.effort));
      } else if (!one.isDecided()) {
        one.decide(fit(one.early.subject(), Optional.empty(), true, one.effort));
      }
    } catch (Refusal | ModelFailure | InvalidInputException e) {
      one.refuse(e);
    }
    FirstFit fit = one.first();
    if (fit.status() == Status.OK || fit.status() == Status.AMBIGUOUS) {
      previous = fit.unknowns();
      previousMillis = fit.reading().millis();
    }
  }

  private FirstFit fit(Observation observation, Optional<FirstFit> scouted, boolean teaches) {
    if (scouted.isPresent() && !scouted.get().solved()) {
      return scouted.get();
    }
    Effort effort = scouted.map(first -> new Effort(first.outcome())).orElseGet(Effort::new);
    try {
      teacher.turnTo(observation);
      Subject subject = Subject.of(setup, observation);
      subject = subject.masking(Outliers.byEdges(subject));
      Optional<String> silence = setup.strategy().noSignal(subject);
      if (silence.isPresent()) {
        return FirstFit.unfitted(observation, Outcome.unfitted(Status.NO_SIGNAL, silence.get()));
      }
      return fit(subject, scouted, teaches, effort);
    } catch (Refusal | ModelFailure | InvalidInputException e) {
      return FirstFit.unfitted(observation, effort.invalid(e));
    }
  }

  private FirstFit fit(
      Subject subject, Optional<FirstFit> scouted, boolean teaches, Effort effort) {
    long millis = Reading.millisOf(subject.observation());
    boolean follows =
        millis != Reading.NO_TIME
            && previousMillis != Reading.NO_TIME
            && Math.abs(millis - previousMillis) <= setup.options().neighbourGapMillis();
    double[] weighing = setup.adaptsWeights() ? setup.strategy().weighing(previous, follows) : NONE;
    Search search =
        search(
            subject,
            level.belief(),
            weighing,
            setup.options().maxStarts(),
            follows,
            scouted,
            effort);
    if (!search.best().accepted() && search.belief().saysAnything()) {
      // The calibration may have stepped.
      Search free =
          search(
              subject,
              Belief.none(setup),
              weighing,
              STARTS_WITHOUT_BELIEF,
              follows,
              Optional.empty(),
              effort);
      if (free.best().convincing()) {
        search = free;
        level.forget();
      }
    }
    int rounds =
        setup.adaptsWeights() && weighing.length == 0 ? setup.strategy().selfWeighings() : 0;
    for (int round = 0; round < rounds && Double.isFinite(search.best().cost()); round++) {
      weighing = search.best().unknowns();
      search.reweigh(tools.sobolev().penalty(subject, weighing));
    }
    if (search.belief().saysAnything() && search.best().start().origin().equals(Start.NEIGHBOUR)) {
      // A run of fits that the priors favour wrongly would calibrate itself, and never end.
      search.tryTwins(Twin::beyondPriors);
    } else {
      search.tryRivals(List.of());
    }
    search.settle();
    return conclude(search, weighing, teaches, effort);
  }

  private Search search(
      Subject subject,
      Belief belief,
      double[] weighing,
      int budget,
      boolean follows,
      Optional<FirstFit> scouted,
      Effort effort) {
    boolean remembers = setup.options().remembers();
    Search search =
        new Search(
            tools,
            subject,
            tools.firstDescent(),
            belief,
            tools.sobolev().penalty(subject, weighing),
            remembers ? budget : 1,
            effort,
            scanner);
    if (scouted.isPresent()) {
      search.resume(new Start(scouted.get().unknowns(), scouted.get().outcome().startOrigin()));
    }
    if (follows && scouted.isPresent() && remembers) {
      // The scout began from nothing, and may convince in another valley than its neighbour's.
      effort.started();
      search.resume(new Start(previous, Start.NEIGHBOUR));
    } else if (follows) {
      search.tryFrom(new Start(previous, Start.NEIGHBOUR));
    }
    if (!ranking.modelHasImages()) {
      search.tryFrom(new Start(subject.start(), Start.GIVEN));
    }
    search.tryImages(ranking);
    return search;
  }

  private FirstFit conclude(Search search, double[] weighing, boolean teaches, Effort effort) {
    Attempt best = search.best();
    Observation observation = search.subject().observation();
    Verdict verdict = Verdict.of(search, effort);
    if (verdict.status() == Status.INVALID) {
      return FirstFit.unfitted(observation, effort.invalid(new Refusal(verdict.message())));
    }
    Reading reading =
        verdict.status() == Status.OK ? Readings.of(search, effort) : Reading.silent(observation);
    boolean contradicted =
        observation.tuning().filter(own -> !own.objection().isEmpty()).isPresent();
    if (verdict.status() == Status.OK && teaches && !contradicted) {
      teacher.learn(
          search,
          level.established() && (search.belief().saysAnything() || setup.drifting().length == 0));
    }
    level.add(reading);
    double reducedChi2 = best.rss() / ChiSquare.freedom(best.objective());
    Outcome outcome =
        effort.outcome(
            verdict.status(), verdict.message(), best.rss(), reducedChi2, best.start().origin());
    return new FirstFit(
        outcome,
        reading,
        best.unknowns(),
        verdict.rival(),
        weighing,
        best.solution().diagnostics(),
        search.subject().masked());
  }
}
