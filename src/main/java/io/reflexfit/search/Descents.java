package io.reflexfit.search;

import io.reflexfit.Internal;
import io.reflexfit.descent.Descent;
import io.reflexfit.descent.LinearDescents;
import io.reflexfit.descent.damped.DampedDescents;
import io.reflexfit.descent.gradient.GradientDescents;
import io.reflexfit.descent.polytope.Simplexes;
import io.reflexfit.settings.Settings;
import java.util.List;
import java.util.stream.Stream;

/** Chooses a descent by the setting {@code descent}. */
@Internal
public final class Descents {
  /** Every value of the setting {@code descent}. */
  public static final List<String> NAMES =
      Stream.of(Simplexes.NAMES, DampedDescents.NAMES, GradientDescents.NAMES, LinearDescents.NAMES)
          .flatMap(List::stream)
          .toList();

  private Descents() {}

  /** A new descent for one thread. Throws if it cannot work on {@code size} free unknowns. */
  public static Descent of(Settings settings, int size) {
    String name = settings.choice("descent", NAMES);
    if (Simplexes.NAMES.contains(name)) {
      return Simplexes.of(name, settings, size);
    }
    if (LinearDescents.NAMES.contains(name)) {
      return LinearDescents.of(name, settings);
    }
    return GradientDescents.NAMES.contains(name)
        ? GradientDescents.of(name, settings)
        : DampedDescents.of(name, settings);
  }
}
