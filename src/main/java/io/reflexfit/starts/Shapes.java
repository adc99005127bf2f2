package io.reflexfit.starts;

import io.reflexfit.Internal;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Channels;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Whitening;
import java.util.Arrays;

/** Scales and offsets in closed form, for models that have a shape. */
@Internal
public final class Shapes {
  private Shapes() {}

  /** The unknowns without the observation's units, as the memory keeps them. */
  public static double[] unitless(Forward forward, double[] unknowns) {
    return forward instanceof Forward.WithShape shaped
        ? new GuardedShape(shaped).rescaled(unknowns, 1, 0)
        : unknowns;
  }

  /** Unknowns, and the weighted misfit of their prediction. */
  @Internal
  public record Fitted(double[] unknowns, double rss) {}

  /** The same shape with the scale and offset that fit best; unchanged if none above 0 does. */
  public static Fitted fitted(Objective objective, double[] unknowns) {
    double[] shape = objective.spareCurve();
    if (!(objective.forward() instanceof Forward.WithShape own)) {
      objective.rawResiduals(objective.point(unknowns), shape);
      return new Fitted(unknowns, Sums.dot(shape, shape));
    }
    Forward.WithShape shaped = new GuardedShape(own);

    objective.count(1);
    shaped.predict(shaped.rescaled(unknowns, 1, 0), shape);
    Whitening whitening = objective.whitening();
    whitening.linear(shape);
    double[] level = whitening.correlated() ? whitening.constant() : whitening.weights();
    double[] data = objective.whitening().offsets();
    if (!(own instanceof Channels.Shaped channels)) {
      return fitted(shaped, unknowns, shape, level, data);
    }
    Fitted all = new Fitted(unknowns, 0);
    for (Channels.Block block : channels.blocks()) {
      Fitted one =
          fitted(
              new GuardedShape((Forward.WithShape) block.forward()),
              all.unknowns(),
              Arrays.copyOfRange(shape, block.from(), block.to()),
              Arrays.copyOfRange(level, block.from(), block.to()),
              Arrays.copyOfRange(data, block.from(), block.to()));
      all = new Fitted(one.unknowns(), all.rss() + one.rss());
    }
    return all;
  }

  private static Fitted fitted(
      Forward.WithShape shaped, double[] unknowns, double[] shape, double[] level, double[] data) {
    double weight = Sums.dot(level, level);
    double shapeMean = Sums.dot(level, shape) / weight;
    double dataMean = Sums.dot(level, data) / weight;
    double shared = Sums.dot(shape, data) - weight * shapeMean * dataMean;
    double scale = shared / (Sums.dot(shape, shape) - weight * shapeMean * shapeMean);
    double rss = Sums.dot(data, data) - weight * dataMean * dataMean - scale * shared;
    return scale > 0 && Double.isFinite(scale)
        ? new Fitted(shaped.rescaled(unknowns, scale, dataMean - scale * shapeMean), rss)
        : new Fitted(unknowns, Double.POSITIVE_INFINITY);
  }
}
