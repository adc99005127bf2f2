package io.reflexfit.descent;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.dual.CoordinateDescent;
import io.reflexfit.dual.Equation;
import io.reflexfit.dual.Estimate;
import io.reflexfit.dual.InteriorPoint;
import io.reflexfit.dual.Tikhonov;
import io.reflexfit.settings.Settings;
import java.util.List;
import java.util.function.Function;

/** The descents for linear models. */
@Internal
public final class LinearDescents {
  public static final List<String> NAMES = List.of("dual", "tikhonov");

  /** With fewer points than this, a thread costs more at the barrier than it saves. */
  private static final int POINTS_PER_THREAD = 500;

  private static final int MAX_THREADS = 256;

  private LinearDescents() {}

  /** One of {@link #NAMES}. Throws unless the settings are those of a linear model. */
  public static Descent of(String name, Settings settings) {
    // Only a linear model's defaults bring the block.
    if (!settings.has("dual")) {
      throw new InvalidInputException(
          "The descent '" + name + "' needs a linear model: use it with model = fredholm.");
    }
    if (name.equals("tikhonov")) {
      return new LinearDescent(Tikhonov::solve, Tikhonov::solve);
    }
    Limits limits = Limits.of(settings);
    boolean finisher = settings.flag("dual.finisher");
    int threads = settings.integer("dual.threads", 0, MAX_THREADS);
    Function<Equation, Estimate> method =
        equation -> {
          CoordinateDescent descent = new CoordinateDescent(equation);
          descent.advance(
              limits.maxIterations(),
              epsilon(equation, limits),
              threads > 0 ? threads : threadsFor(equation));
          Estimate rough = descent.estimate();
          return finisher ? InteriorPoint.finish(rough, limits.tolerance()) : rough;
        };
    return new LinearDescent(method, equation -> InteriorPoint.solve(equation, limits.tolerance()));
  }

  /** The multipliers grow to about the step, but a small alpha makes far smaller moves matter. */
  private static double epsilon(Equation equation, Limits limits) {
    return limits.tolerance() * Math.min(equation.step(), equation.alpha());
  }

  private static int threadsFor(Equation equation) {
    int cores = Runtime.getRuntime().availableProcessors();
    return Math.max(1, Math.min(cores, equation.y().length / POINTS_PER_THREAD));
  }
}
