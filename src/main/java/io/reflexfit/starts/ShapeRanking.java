package io.reflexfit.starts;

import io.reflexfit.memory.Image;
import io.reflexfit.problem.Forward;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Ranks images by their cached curves, with the scale and offset solved in closed form. */
final class ShapeRanking {
  private static final int MOST_GEOMETRIES = 8;

  /** Kept for each start wanted, so that some are left once look-alikes are passed over. */
  private static final int CANDIDATES_PER_START = 4;

  /** An image is a rough guess, so a scale this many e-folds off only doubles its score. */
  private static final double SCALE_TOLERANCE = 0.6;

  /** A batch's own solutions become starts in groups of this many. */
  private static final int RECENT_GROUP = 8;

  private static final double SCALE_BAND = 1.4;

  /** A frequent image has proved to be a good start, so another must fit this much better. */
  private static final double HANDICAP = 3;

  record Scored(Image image, double score, double scale, double offset) {}

  /** Picks at most {@code count} images from those given, the best first. */
  interface Choice {
    List<Scored> of(List<Scored> sorted, int count);
  }

  private static final Comparator<Scored> BY_SCORE = Comparator.comparingDouble(Scored::score);

  private final List<Image> base;
  private final Map<Object, ShapeBank> baseBanks = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<Object, ShapeBank> learnedBanks = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<List<Object>, ShapeBank> recentBanks = new HashMap<>();
  private List<Image> learned = List.of();

  ShapeRanking(List<Image> base) {
    this.base = base;
  }

  void use(List<Image> images) {
    boolean same =
        images.size() == learned.size()
            && IntStream.range(0, images.size())
                .allMatch(i -> images.get(i).id() == learned.get(i).id());
    if (!same) {
      learnedBanks.clear();
    }
    learned = images;
    recentBanks.clear();
  }

  /** Starts that differ from each other, from the stores and from the batch's own solutions. */
  List<Start> rank(
      Subject subject,
      Forward.WithShape forward,
      List<Image> recent,
      double[] believed,
      int count) {
    double expected = expectedScale(subject, forward, believed);
    boolean spreadsScales = Double.isNaN(expected);
    int wanted = spreadsScales ? Integer.MAX_VALUE : CANDIDATES_PER_START * count;
    int points = subject.observation().size();
    ShapeBank.Binned data = binned(subject);
    List<Scored> scored = stored(forward, points, data, expected, wanted);
    scored.addAll(inGroups(recent, forward, points, data, expected, wanted));
    scored = spreadsScales ? oneForEachScale(scored) : scored;
    scored.sort(BY_SCORE);
    return starts(forward, distinct(scored, count));
  }

  /**
   * The starts that {@code choice} takes from the best images, the batch's very latest included.
   */
  List<Start> rankStored(
      Subject subject, Forward.WithShape forward, List<Image> recent, int count, Choice choice) {
    int points = subject.observation().size();
    int wanted = CANDIDATES_PER_START * count;
    ShapeBank.Binned data = binned(subject);
    List<Scored> scored = stored(forward, points, data, Double.NaN, wanted);
    scored.addAll(inGroups(recent, forward, points, data, Double.NaN, wanted));
    List<Image> latest = recent.subList(recent.size() / RECENT_GROUP * RECENT_GROUP, recent.size());
    scored.addAll(best(new ShapeBank(latest, forward, points), latest, data, Double.NaN, wanted));
    scored.sort(BY_SCORE);
    return starts(forward, choice.of(scored, count));
  }

  /** The best of each whole group of the batch's own solutions. */
  private List<Scored> inGroups(
      List<Image> recent,
      Forward.WithShape forward,
      int points,
      ShapeBank.Binned data,
      double expected,
      int wanted) {
    List<Scored> scored = new ArrayList<>();
    for (int end = RECENT_GROUP; end <= recent.size(); end += RECENT_GROUP) {
      List<Image> group = recent.subList(end - RECENT_GROUP, end);
      ShapeBank bank =
          recentBanks.computeIfAbsent(
              List.of(forward.geometry(), end), key -> new ShapeBank(group, forward, points));
      scored.addAll(best(bank, group, data, expected, wanted));
    }
    if (recentBanks.size() > MOST_GEOMETRIES * recent.size() / RECENT_GROUP) {
      recentBanks.clear();
    }
    return scored;
  }

  /** The scale that the calibration stands for; NaN if it says nothing of it. */
  static double expectedScale(Subject subject, Forward.WithShape forward, double[] believed) {
    double expected = forward.scale(believed);
    return expected == forward.scale(subject.start()) ? Double.NaN : expected;
  }

  /** The factor on the score of an image that needs an unexpected scale. */
  static double doubt(double scale, double expected) {
    double off = Double.isNaN(expected) ? 0 : StrictMath.log(scale / expected) / SCALE_TOLERANCE;
    return 1 + off * off;
  }

  static ShapeBank.Binned binned(Subject subject) {
    double[] y = subject.observation().y();
    double[] sigma = subject.observation().sigma().orElse(null);
    double[] weights = new double[y.length];
    Arrays.setAll(
        weights, i -> Double.isNaN(y[i]) ? 0 : sigma == null ? 1 : 1 / (sigma[i] * sigma[i]));
    return ShapeBank.Binned.of(y, weights);
  }

  private List<Scored> stored(
      Forward.WithShape forward, int points, ShapeBank.Binned data, double expected, int wanted) {
    List<Scored> scored =
        best(bank(learnedBanks, learned, forward, points), learned, data, expected, wanted);
    scored.addAll(best(bank(baseBanks, base, forward, points), base, data, expected, wanted));
    return scored;
  }

  private static List<Start> starts(Forward.WithShape forward, List<Scored> chosen) {
    List<Start> starts = new ArrayList<>();
    for (Scored each : chosen) {
      starts.add(
          Start.from(
              each.image(),
              forward.rescaled(each.image().unknowns(), each.scale(), each.offset())));
    }
    return starts;
  }

  /** With the scale unknown, one wrong family of images could otherwise take every start. */
  private static List<Scored> oneForEachScale(List<Scored> all) {
    List<Scored> kept = new ArrayList<>();
    while (!all.isEmpty()) {
      Scored best = Collections.min(all, BY_SCORE);
      kept.add(best);
      all.removeIf(
          other ->
              !(best.scale() > SCALE_BAND * other.scale()
                  || other.scale() > SCALE_BAND * best.scale()));
    }
    return kept;
  }

  /** A look-alike of a start that failed would fail too. */
  private static List<Scored> distinct(List<Scored> sorted, int count) {
    List<Scored> kept = new ArrayList<>();
    for (Scored each : sorted) {
      if (kept.size() < count
          && kept.stream().noneMatch(other -> other.image().resembles(each.image()))) {
        kept.add(each);
      }
    }
    return kept;
  }

  private static List<Scored> best(
      ShapeBank bank, List<Image> images, ShapeBank.Binned data, double expectedScale, int wanted) {
    bank.compare(data);
    List<Scored> best = new ArrayList<>();
    double worst = Double.POSITIVE_INFINITY;
    for (int i = 0; i < images.size(); i++) {
      double score = bank.unexplained(i) * (images.get(i).isFrequent() ? 1 : HANDICAP);
      double scale = bank.scale(i) * Math.sqrt(data.variance());
      if (!(score < worst && scale > 0)) {
        continue;
      }
      score *= doubt(scale, expectedScale);
      best.add(new Scored(images.get(i), score, scale, data.mean() - scale * bank.mean(i)));
      if (best.size() / 2 >= wanted) {
        best.sort(BY_SCORE);
        best.subList(wanted, best.size()).clear();
        worst = best.get(wanted - 1).score();
      }
    }
    return best;
  }

  private static ShapeBank bank(
      Map<Object, ShapeBank> banks, List<Image> images, Forward.WithShape forward, int points) {
    ShapeBank bank =
        banks.computeIfAbsent(
            forward.geometry(), geometry -> new ShapeBank(images, forward, points));
    if (banks.size() > MOST_GEOMETRIES) {
      banks.remove(banks.keySet().iterator().next());
    }
    return bank;
  }
}
