package io.reflexfit.problem;

import io.reflexfit.InvalidInputException;
import java.time.Duration;
import java.util.Optional;

/** How a slowly drifting parameter behaves. All values are in the parameter's own units. */
public final class Drift {
  private final double spread;
  private final double determinedWithin;
  private final Optional<Duration> timeScale;

  private Drift(double spread, double determinedWithin, Optional<Duration> timeScale) {
    this.timeScale = timeScale;
    this.spread = spread;
    this.determinedWithin = determinedWithin;
  }

  /**
   * A drift of the given size.
   *
   * @param spread how far the parameter typically strays from the level of the observations around
   * @param determinedWithin the largest error at which an observation counts as determining it
   */
  public static Drift of(double spread, double determinedWithin) {
    if (!(spread > 0 && determinedWithin > 0)) {
      throw new InvalidInputException("A drift needs a spread and a largest error above 0.");
    }
    return new Drift(spread, determinedWithin, Optional.empty());
  }

  /**
   * The same drift, known to take about this long to move by its spread. Nearer observations then
   * calibrate more tightly. Without it, the level is never surer than the spread.
   */
  public Drift over(Duration time) {
    if (time.toMillis() <= 0) {
      throw new InvalidInputException("A drift needs a time scale of at least a millisecond.");
    }
    return new Drift(spread, determinedWithin, Optional.of(time));
  }

  public Optional<Duration> timeScale() {
    return timeScale;
  }

  public double spread() {
    return spread;
  }

  public double determinedWithin() {
    return determinedWithin;
  }
}
