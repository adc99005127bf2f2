package io.reflexfit.descent.damped;

import io.reflexfit.Internal;
import io.reflexfit.descent.Descent;
import io.reflexfit.descent.Limits;
import io.reflexfit.settings.Settings;
import java.util.List;

/** The damped descents, by name. */
@Internal
public final class DampedDescents {
  public static final List<String> NAMES =
      List.of("levenberg-marquardt", "two-step", "gradient-regularization", "homotopy");

  private DampedDescents() {}

  public static Descent of(String name, Settings settings) {
    return name.equals("levenberg-marquardt")
        ? new LevenbergMarquardt(Limits.of(settings))
        : watched(name, settings, Watcher.NONE);
  }

  /**
   * A method of the papers whose iterates are watched: {@code two-step}, {@code
   * gradient-regularization}, {@code homotopy}, or one of the two-step paper's baselines, {@code
   * one-step} and {@code marquardt-baseline}, which also follow the block {@code two-step}.
   */
  public static Descent watched(String name, Settings settings, Watcher watcher) {
    Limits limits = Limits.of(settings);
    return switch (name) {
      case "gradient-regularization" -> regularized(settings.section(name), limits, watcher);
      case "homotopy" -> {
        HomotopyDamping.Schedule schedule = HomotopyDamping.Schedule.of(settings.section(name));
        yield new DampedDescent(
            new DampedDescent.Options(limits, schedule.scaled(), false, watcher),
            () -> new HomotopyDamping(schedule));
      }
      default -> ofTwoStepPaper(name, settings.section("two-step"), limits, watcher);
    };
  }

  private static Descent ofTwoStepPaper(
      String name, Settings block, Limits limits, Watcher watcher) {
    DampedDescent.Options options =
        new DampedDescent.Options(limits, block.flag("scaled"), block.flag("roll-back"), watcher);
    int searches = block.integer("searches", 0, 100);
    return switch (name) {
      case "two-step" -> new TwoStep(options, searches);
      case "one-step" -> new DampedDescent(options, () -> new GoldenDamping(false, searches));
      case "marquardt-baseline" -> new DampedDescent(options, AdaptiveDamping::marquardt);
      default -> throw new IllegalArgumentException("'" + name + "' cannot be watched");
    };
  }

  private static Descent regularized(Settings block, Limits limits, Watcher watcher) {
    double alpha = block.positive("alpha");
    double shrink = block.number("shrink", 1e-6, 1);
    double grow = block.number("grow", 1.1, 1e6);
    boolean scaled = block.flag("scaled");
    return new DampedDescent(
        new DampedDescent.Options(limits, scaled, false, watcher),
        () ->
            new AdaptiveDamping(
                from -> alpha * (scaled ? AdaptiveDamping.dataScale(from) : 1), shrink, grow));
  }
}
