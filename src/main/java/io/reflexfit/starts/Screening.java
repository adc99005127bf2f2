package io.reflexfit.starts;

import io.reflexfit.Internal;
import io.reflexfit.memory.Image;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Objective;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The misfit of each of some images on one observation after another, as a ranking would see it.
 */
@Internal
public final class Screening {
  private final List<Image> images;

  private final Map<Object, ShapeBank> banks = new HashMap<>();

  public Screening(List<Image> images) {
    this.images = images;
  }

  /**
   * Infinite for an image that is no start. {@code believed} is the subject's start with its
   * calibration in place. The objective counts the evaluations.
   */
  public double[] misfits(Subject subject, Objective objective, double[] believed) {
    double[] misfits = new double[images.size()];
    Arrays.fill(misfits, Double.POSITIVE_INFINITY);
    if (subject.forward() instanceof Forward.WithShape own) {
      Forward.WithShape shaped = new GuardedShape(own);
      ShapeBank bank = banks.get(shaped.geometry());
      if (bank == null) {
        bank = new ShapeBank(images, shaped, subject.observation().size());
        banks.put(shaped.geometry(), bank);
        objective.count(images.size());
      }
      ShapeBank.Binned data = ShapeRanking.binned(subject);
      double expected = ShapeRanking.expectedScale(subject, shaped, believed);
      bank.compare(data);
      for (int i = 0; i < misfits.length; i++) {
        double scale = bank.scale(i) * Math.sqrt(data.variance());
        misfits[i] =
            scale > 0 ? bank.unexplained(i) * ShapeRanking.doubt(scale, expected) : misfits[i];
      }
      return misfits;
    }
    Amplitudes amplitudes = new Amplitudes(objective);
    for (int i = 0; i < misfits.length; i++) {
      double misfit = 0;
      for (double residual : amplitudes.fit(objective.point(images.get(i).unknowns()))) {
        double softened = objective.loss().soften(residual);
        misfit += softened * softened;
      }
      misfits[i] = Double.isNaN(misfit) ? misfits[i] : misfit;
    }
    return misfits;
  }

  /** An image as a start, with the pose, scale, offset or amplitudes that suit the observation. */
  public static Start start(Setup setup, Objective objective, Image image) {
    if (objective.forward() instanceof Forward.WithShape) {
      Shapes.Fitted best = Shapes.fitted(objective, image.unknowns());
      for (double[] pose : setup.guide().poses(image.unknowns())) {
        Shapes.Fitted fitted = Shapes.fitted(objective, pose);
        best = fitted.rss() < best.rss() ? fitted : best;
      }
      return Start.from(image, best.unknowns());
    }
    double[] point = objective.point(image.unknowns());
    new Amplitudes(objective).fit(point);
    return Start.from(image, objective.whole(point));
  }
}
