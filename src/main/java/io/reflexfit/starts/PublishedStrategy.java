package io.reflexfit.starts;

import io.reflexfit.descent.Descent;
import io.reflexfit.memory.Breeding;
import io.reflexfit.memory.Evolution;
import io.reflexfit.memory.Image;
import io.reflexfit.memory.Nursery;
import io.reflexfit.memory.Seeds;
import io.reflexfit.memory.Store;
import io.reflexfit.problem.Objective;
import io.reflexfit.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntFunction;

/** The paper's search and nothing more: the three stores in order, then crossover and mutation. */
final class PublishedStrategy implements Strategy {
  private static final int BRED_STARTS = 2;

  @Override
  public Settings allowed(Settings settings) {
    return settings
        .with("memory.neighbour", false)
        .with("mask-outliers", false)
        .with("scan.enabled", false)
        .with("calibration.enabled", false)
        .with("calibration.known-use", "compare")
        .with("smoothing.enabled", false);
  }

  @Override
  public Descent descent(IntFunction<Descent> chosen, int size) {
    return new NormalisedDescent(chosen.apply(size), chosen.apply(Math.max(1, size - 1)));
  }

  @Override
  public Optional<String> noSignal(Subject subject) {
    return Optional.empty();
  }

  @Override
  public double goal(Subject subject, Objective objective) {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public void explore(Attempts attempts, Ranking ranking) {
    Subject subject = attempts.subject();
    Options options = subject.setup().options();
    int bred = Math.min(BRED_STARTS, attempts.startsLeft() / 2);
    int wanted = attempts.startsLeft() - bred;
    List<Start> starts = ranking.rankStored(attempts, wanted, PublishedStrategy::storeByStore);
    starts.forEach(attempts::tryFrom);
    if (attempts.bestSoFar() == null) {
      attempts.tryFrom(new Start(subject.start(), Start.GIVEN));
    }
    if (attempts.done() || attempts.best().accepted()) {
      return;
    }
    if (options.crossover() && starts.size() >= 2) {
      attempts.tryFrom(Start.child(starts.get(0), starts.get(1)));
    }
    SplittableRandom random = Seeds.forId(subject.observation().id());
    while (!attempts.done() && !attempts.best().accepted()) {
      attempts.tryFrom(
          new Start(
              Breeding.mutate(attempts.best().unknowns(), subject.setup().unknowns(), random),
              Start.MUTATION));
    }
  }

  /** The paper's order: the best acquired images, then a past one, then base ones. */
  private static List<ShapeRanking.Scored> storeByStore(
      List<ShapeRanking.Scored> sorted, int count) {
    List<ShapeRanking.Scored> kept = new ArrayList<>();
    for (Store store : Store.values()) {
      int left = count - kept.size();
      int room = store == Store.BASE ? left : store == Store.ACQUIRED ? (count + 1) / 2 : left / 2;
      sorted.stream().filter(each -> each.image().store() == store).limit(room).forEach(kept::add);
    }
    return kept;
  }

  @Override
  public boolean trusts(Objective objective, double[] residuals, double penalty) {
    return true;
  }

  @Override
  public List<double[]> rivals(Subject subject, Attempt best, List<double[]> known) {
    return List.of();
  }

  @Override
  public double[] weighing(double[] previous, boolean near) {
    return previous;
  }

  @Override
  public int selfWeighings() {
    return 0;
  }

  @Override
  public Evolution evolution(Settings settings, Nursery nursery) {
    return Evolution.byValleys(settings, nursery);
  }

  @Override
  public List<Image> copied(Start winner) {
    return winner.images().size() == 1 && winner.images().get(0).store() == Store.BASE
        ? winner.images()
        : List.of();
  }
}
