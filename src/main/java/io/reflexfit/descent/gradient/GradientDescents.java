package io.reflexfit.descent.gradient;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.descent.Descent;
import io.reflexfit.descent.Limits;
import io.reflexfit.settings.Settings;
import java.util.List;

/** The gradient descents, by name. */
@Internal
public final class GradientDescents {
  public static final List<String> NAMES = List.of("heavy-ball", "lbfgs");

  private GradientDescents() {}

  public static Descent of(String name, Settings settings) {
    return new GradientDescent(
        Limits.of(settings),
        name.equals("lbfgs")
            ? lbfgs(settings.integer("lbfgs.history", 1, 100))
            : new HeavyBall(settings.number("heavy-ball.friction", 0, 1)));
  }

  private static GradientDescent.Method lbfgs(int history) {
    try {
      return new BreezeLbfgs(history);
    } catch (NoClassDefFoundError e) {
      throw new InvalidInputException(
          "The descent 'lbfgs' needs Breeze, which comes with Spark, on the class path.", e);
    }
  }
}
