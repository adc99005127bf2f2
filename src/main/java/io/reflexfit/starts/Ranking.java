package io.reflexfit.starts;

import io.reflexfit.Internal;
import io.reflexfit.memory.Image;
import io.reflexfit.memory.Population;
import io.reflexfit.memory.Store;
import io.reflexfit.problem.Channels;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Observation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Holds the images that a batch may start from, and orders them for each observation. */
@Internal
public final class Ranking {
  /** More acquired images than this lie close enough together to need no poses. */
  private static final int MOST_POSED = 128;

  private final Setup setup;
  private final List<Image> base = new ArrayList<>();
  private final boolean modelHasImages;
  private final List<Image> recent = new ArrayList<>();
  private final ShapeRanking byShape;
  private final EvaluatedRanking byEvaluation;
  private List<Image> learned = List.of();

  public Ranking(Setup setup) {
    this.setup = setup;
    List<double[]> given = setup.options().remembers() ? setup.guide().baseImages() : List.of();
    modelHasImages = !given.isEmpty();
    for (double[] unknowns :
        modelHasImages || !setup.options().remembers() || setup.scans()
            ? given
            : SpreadImages.of(setup.unknowns())) {
      base.add(image(unknowns, Double.NaN, Store.BASE));
    }
    byShape = new ShapeRanking(base);
    byEvaluation = new EvaluatedRanking(setup.options().evolvedImages());
  }

  public int baseCount() {
    return base.size();
  }

  /** Whether the base images know more than the declared start does. */
  public boolean modelHasImages() {
    return modelHasImages;
  }

  public void startBatch(Population population) {
    learned = population.images();
    recent.clear();
    byShape.use(withPoses(learned));
  }

  private List<Image> withPoses(List<Image> images) {
    List<Image> all = new ArrayList<>(images);
    if (images.stream().filter(image -> image.store() == Store.ACQUIRED).count() <= MOST_POSED) {
      images.stream()
          .filter(Image::isFrequent)
          .limit(2L * MOST_POSED)
          .forEach(image -> all.addAll(poses(image)));
    }
    return all;
  }

  private List<Image> poses(Image image) {
    return setup.guide().poses(image.unknowns()).stream().map(image::posed).toList();
  }

  boolean hasLearned() {
    return !learned.isEmpty() || !recent.isEmpty();
  }

  /** The images that this batch has offered so far, in order. */
  public List<Image> recent() {
    return recent;
  }

  public Image image(double[] unknowns, double misfit, Store store) {
    return image(setup, unknowns, misfit, store);
  }

  public static Image image(Setup setup, double[] unknowns, double misfit, Store store) {
    double[] features =
        setup
            .guide()
            .features(unknowns)
            .orElseGet(() -> SpreadImages.features(setup.unknowns(), unknowns));
    return Image.of(unknowns, features, misfit, store);
  }

  /** At most {@code count} starts, the most promising first, given the attempts so far. */
  public List<Start> rank(Attempts attempts, int count) {
    Subject subject = attempts.subject();
    if (subject.forward() instanceof Channels.Shaped channels) {
      return rankByChannel(attempts, channels, count);
    }
    return subject.forward() instanceof Forward.WithShape shaped
        ? byShape.rank(subject, new GuardedShape(shaped), recent, attempts.believedStart(), count)
        : byEvaluation.rank(
            attempts.objective(), recent, learned, base, count, attempts.bestSoFar());
  }

  /** Each channel names its best images, and all of them together put those in order. */
  private List<Start> rankByChannel(Attempts attempts, Channels.Shaped channels, int count) {
    record Scored(Start start, double score) {}
    Subject all = attempts.subject();
    double[] believed = attempts.believedStart();
    double expected = ShapeRanking.expectedScale(all, channels, believed);
    List<Observation> parts = all.observation().channels();
    Map<Image, Scored> named = new LinkedHashMap<>();
    for (int c = 0; c < parts.size(); c++) {
      Forward.WithShape own = (Forward.WithShape) channels.blocks().get(c).forward();
      Subject one =
          new Subject(
              setup, parts.get(c), parts.get(c), new int[0], own, all.start(), all.absolute());
      for (Start start : byShape.rank(one, new GuardedShape(own), recent, believed, count)) {
        Shapes.Fitted fitted = Shapes.fitted(attempts.objective(), start.unknowns());
        double doubt = ShapeRanking.doubt(channels.scale(fitted.unknowns()), expected);
        named.put(
            start.images().get(0),
            new Scored(start.resumedAt(fitted.unknowns()), fitted.rss() * doubt));
      }
    }
    return named.values().stream()
        .sorted(Comparator.comparingDouble(Scored::score))
        .limit(count)
        .map(Scored::start)
        .toList();
  }

  /** Likewise, but for a model with a shape, {@code choice} picks among the stored images. */
  List<Start> rankStored(Attempts attempts, int count, ShapeRanking.Choice choice) {
    return attempts.subject().forward() instanceof Forward.WithShape shaped
        ? byShape.rankStored(attempts.subject(), new GuardedShape(shaped), recent, count, choice)
        : rank(attempts, count);
  }
}
