package io.reflexfit.descent.polytope;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.descent.Descent;
import io.reflexfit.descent.Limits;
import io.reflexfit.settings.Settings;
import java.util.List;

/** The polytope processors. */
@Internal
public final class Simplexes {
  public static final List<String> NAMES =
      List.of("simplex", "simplex-published", "orthoplex", "hypercube");

  /** 65,536 evaluations an iteration. */
  static final int LARGEST_HYPERCUBE = 16;

  private Simplexes() {}

  public static Descent of(String name, Settings settings, int size) {
    Limits limits = Limits.of(settings);
    return switch (name) {
      case "simplex" -> new JumpingSimplex(limits, settings.number("simplex.edge", 1e-8, 1), size);
      case "simplex-published" -> new GridProcessor(Polytope.STACKED_SIMPLEX, limits);
      case "orthoplex" -> new GridProcessor(Polytope.ORTHOPLEX, limits);
      default -> hypercube(limits, size);
    };
  }

  private static Descent hypercube(Limits limits, int size) {
    if (size > LARGEST_HYPERCUBE) {
      throw new InvalidInputException(
          "The descent 'hypercube' needs 2^%d evaluations an iteration for this model, and could not finish. It takes at most %d free unknowns; use 'simplex'."
              .formatted(size, LARGEST_HYPERCUBE));
    }
    return new GridProcessor(Polytope.HYPERCUBE, limits);
  }
}
