package io.reflexfit.starts;

import io.reflexfit.descent.Descent;
import io.reflexfit.memory.Breeding;
import io.reflexfit.memory.Evolution;
import io.reflexfit.memory.Image;
import io.reflexfit.memory.Nursery;
import io.reflexfit.memory.Seeds;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Objective;
import io.reflexfit.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntFunction;

/** The best-ranked images, each followed by the model's mutations, then bred starts. */
final class TunedStrategy implements Strategy {
  private static final int BRED_STARTS = 2;
  private static final int RECALLED_STARTS = 2;

  /** A fit this many times worse than a good one is more than one mutation away from it. */
  private static final double BEYOND_MUTATION = 12;

  private static final int SELF_WEIGHINGS = 2;
  private static final double[] NONE = {};

  @Override
  public Settings allowed(Settings settings) {
    return settings;
  }

  @Override
  public Descent descent(IntFunction<Descent> chosen, int size) {
    return chosen.apply(size);
  }

  @Override
  public Optional<String> noSignal(Subject subject) {
    return subject.setup().guide().noSignal(subject.observation());
  }

  @Override
  public double goal(Subject subject, Objective objective) {
    // Only a model that knows its own valleys can afford to give up on one.
    return subject.absolute()
            && subject.forward() instanceof Forward.WithShape
            && !subject.setup().adaptsWeights()
        ? ChiSquare.limit(subject.setup(), objective) + objective.size()
        : Double.POSITIVE_INFINITY;
  }

  @Override
  public void explore(Attempts attempts, Ranking ranking) {
    Subject subject = attempts.subject();
    if (subject.setup().scans()) {
      recall(attempts, ranking);
      return;
    }
    Attempt before = attempts.bestSoFar();
    int bred = attempts.startsLeft() > 2 * BRED_STARTS ? BRED_STARTS : 0;
    int wanted =
        before != null && before.accepted()
            ? Math.min(attempts.checksLeft(), attempts.startsLeft())
            : attempts.startsLeft() - bred;
    List<Start> starts = ranking.rank(attempts, Math.max(2, wanted));
    SplittableRandom random = Seeds.forId(subject.observation().id());
    boolean crossable = subject.setup().options().crossover() && starts.size() >= 2;
    Attempt mutated = null;
    for (Start start : starts) {
      if (attempts.startsLeft() > bred || attempts.bestSoFar() == null) {
        attempts.tryFrom(start);
        while (!attempts.best().is(mutated) && worthMutating(attempts)) {
          mutated = attempts.best();
          tryMutations(attempts);
        }
      }
    }
    if (attempts.bestSoFar() == null) {
      attempts.tryFrom(new Start(subject.start(), Start.GIVEN));
    }
    if (crossable && !attempts.best().accepted()) {
      attempts.tryFrom(Start.child(starts.get(0), starts.get(1)));
    }
    while (!attempts.done() && !attempts.best().accepted()) {
      attempts.tryFrom(
          new Start(
              Breeding.mutate(attempts.best().unknowns(), subject.setup().unknowns(), random),
              Start.MUTATION));
    }
  }

  /** Where a scan can follow, the memory gets only a short turn, and nothing is left to chance. */
  private static void recall(Attempts attempts, Ranking ranking) {
    if (attempts.bestSoFar() == null) {
      attempts.tryFrom(new Start(attempts.subject().start(), Start.GIVEN));
    }
    if (!attempts.done() && ranking.hasLearned()) {
      for (Start start : ranking.rank(attempts, RECALLED_STARTS)) {
        attempts.tryFrom(start);
      }
    }
    if (!attempts.done()) {
      tryMutations(attempts);
    }
  }

  private static boolean worthMutating(Attempts attempts) {
    return !attempts.done()
        && attempts.best().cost() < BEYOND_MUTATION * attempts.best().objective().goal();
  }

  private static void tryMutations(Attempts attempts) {
    Subject subject = attempts.subject();
    for (double[] mutation :
        subject.setup().guide().mutations(attempts.best().unknowns(), subject.observation())) {
      attempts.tryFrom(new Start(mutation, Start.MUTATION));
    }
  }

  @Override
  public boolean trusts(Objective objective, double[] residuals, double penalty) {
    return ChiSquare.featureless(objective, residuals, penalty);
  }

  @Override
  public List<double[]> rivals(Subject subject, Attempt best, List<double[]> known) {
    List<double[]> rivals = new ArrayList<>(known);
    rivals.addAll(subject.setup().guide().rivals(best.unknowns(), subject.observation()));
    return rivals;
  }

  @Override
  public double[] weighing(double[] previous, boolean near) {
    return near ? previous : NONE;
  }

  @Override
  public int selfWeighings() {
    return SELF_WEIGHINGS;
  }

  @Override
  public Evolution evolution(Settings settings, Nursery nursery) {
    return Evolution.byCoverage(settings, nursery);
  }

  @Override
  public List<Image> copied(Start winner) {
    // The solution that a base image led to is the better image.
    return List.of();
  }
}
