package io.reflexfit.starts;

import io.reflexfit.memory.Image;
import io.reflexfit.memory.Store;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Ranks images by the objective at each, with its amplitudes fitted, for a model whose curves
 * cannot be cached. Images that lie in different valleys come first.
 */
final class EvaluatedRanking {
  private static final int MOST_RECENT = 24;

  /** So many past images are ranked after the evolved ones. */
  private static final int MOST_PAST = 8;

  /** With one unknown that is no amplitude, fewer images are enough to check a plausible fit. */
  private static final int THINNING_ON_A_LINE = 6;

  /** Valleys are compared on at most so many points, so that a huge curve costs no memory. */
  private static final int SAMPLED_POINTS = 512;

  /**
   * Within one quadratic valley, the cost rises above its floor by the squared distance between the
   * two curves. A rise of under this share of it means that the higher curve fits something new.
   */
  private static final double SAME_VALLEY = 0.7;

  private record Scored(Image image, double[] point, double[] sample, double cost) {}

  private final int mostLearned;

  EvaluatedRanking(int evolvedImages) {
    mostLearned = evolvedImages + MOST_PAST;
  }

  /** At most {@code count} starts that might do better than {@code best}. */
  List<Start> rank(
      Objective objective,
      List<Image> recent,
      List<Image> learned,
      List<Image> base,
      int count,
      @Nullable Attempt best) {
    boolean plausible =
        best != null && best.accepted() && best.converged() && Residuals.areNoise(best.residuals());
    Amplitudes amplitudes = new Amplitudes(objective);
    int shapes = objective.size() - amplitudes.count();
    if (plausible && shapes == 0 && objective.loss().isSquared()) {
      return List.of();
    }
    int thinning = plausible && shapes <= 1 ? THINNING_ON_A_LINE : 1;
    List<Image> images =
        new ArrayList<>(
            recent.subList(Math.max(0, recent.size() - MOST_RECENT / thinning), recent.size()));
    images.addAll(learned.subList(0, Math.min(mostLearned / thinning, learned.size())));
    images.addAll(base.subList(0, (base.size() + thinning - 1) / thinning));
    List<double[]> floors = new ArrayList<>();
    if (best != null && Double.isFinite(best.cost())) {
      floors.add(sample(objective, best.residuals()));
    }
    List<Scored> distinct = new ArrayList<>();
    List<Scored> others = new ArrayList<>();
    for (Scored each : scored(objective, amplitudes, images)) {
      if (distinct.size() < count && !liesAboveAny(each.sample(), floors)) {
        distinct.add(each);
        floors.add(each.sample());
      } else {
        others.add(each);
      }
    }
    // While signal is left over, even an image that seems to add nothing may lead to it.
    if (!plausible) {
      distinct.addAll(others);
    }
    return distinct.stream()
        .limit(count)
        .map(each -> Start.from(each.image(), objective.whole(each.point())))
        .toList();
  }

  private static List<Scored> scored(
      Objective objective, Amplitudes amplitudes, List<Image> images) {
    double[] start = objective.start();
    List<Scored> scored = new ArrayList<>(images.size());
    for (Image image : images) {
      double[] point = objective.point(image.unknowns());
      if (image.store() == Store.BASE && Double.isNaN(image.misfit())) {
        centreOnOwnStart(objective, start, point);
      }
      double[] residuals = amplitudes.fit(point);
      double cost =
          objective.penalty().size() == 0 ? 0 : objective.penalty().at(objective.whole(point));
      for (double residual : residuals) {
        double softened = objective.loss().soften(residual);
        cost += softened * softened;
      }
      if (Double.isFinite(cost)) {
        scored.add(new Scored(image, point, sample(objective, residuals), cost));
      }
    }
    scored.sort(Comparator.comparingDouble(Scored::cost));
    return scored;
  }

  /**
   * Base images spread around the declared start, but a start from a column is the better centre.
   */
  private static void centreOnOwnStart(Objective objective, double[] start, double[] point) {
    int[] free = objective.unknowns().free();
    for (int k = 0; k < point.length; k++) {
      Parameter parameter = objective.unknowns().get(free[k]);
      boolean spread = Double.isInfinite(parameter.max() - parameter.min());
      if (spread
          && parameter.startColumn().isPresent()
          && start[k] != 0
          && parameter.start() != 0) {
        point[k] *= start[k] / parameter.start();
      }
    }
    objective.clamp(point);
  }

  private static double[] sample(Objective objective, double[] residuals) {
    if (residuals.length <= SAMPLED_POINTS && objective.loss().isSquared()) {
      return residuals;
    }
    double[] sample = new double[Math.min(SAMPLED_POINTS, residuals.length)];
    Arrays.setAll(
        sample,
        i ->
            objective
                .loss()
                .soften(residuals[(int) ((long) i * residuals.length / sample.length)]));
    return sample;
  }

  private static boolean liesAboveAny(double[] residuals, List<double[]> floors) {
    for (double[] floor : floors) {
      double rise = 0;
      double distance = 0;
      for (int i = 0; i < floor.length; i++) {
        double apart = residuals[i] - floor[i];
        rise += apart * (residuals[i] + floor[i]);
        distance += apart * apart;
      }
      if (rise >= SAME_VALLEY * distance) {
        return true;
      }
    }
    return false;
  }
}
