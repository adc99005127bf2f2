package io.reflexfit.joint;

import io.reflexfit.Internal;
import java.io.Serializable;
import java.util.List;

/**
 * How well a group's curves usually fit, against which a junk curve stands out.
 *
 * @param variance of the noise, for curves whose sigma is not trusted or not given
 * @param excess the usual reduced chi-square of the others, and at least 1
 */
@Internal
public record Tolerance(double variance, double excess) implements Serializable {
  /** Without a sigma, one curve may well be twice as noisy as the next. */
  private static final double UNEVEN_NOISE = 4;

  /** From medians, so that junk has no say. */
  static Tolerance of(List<Profile> profiles) {
    double variance = usual(profiles, false);
    double rounding =
        profiles.stream()
            .filter(profile -> !profile.absolute())
            .mapToDouble(Profile::rounding)
            .max()
            .orElse(1);
    return new Tolerance(
        Math.max(variance, Math.max(rounding, Double.MIN_NORMAL)),
        Math.max(1, usual(profiles, true)));
  }

  /** What a unit of chi-square is in a curve's own cost. */
  public double unit(boolean absolute) {
    return absolute ? 1 : variance;
  }

  /** The cost, in chi-square, above which a curve is junk. */
  double cap(Profile profile) {
    return profile.limit() * (profile.absolute() ? excess : UNEVEN_NOISE);
  }

  public boolean keeps(Profile profile) {
    return profile.cost() / unit(profile.absolute()) <= cap(profile);
  }

  Tolerance stricter(Tolerance other) {
    return new Tolerance(Math.min(variance, other.variance), Math.min(excess, other.excess));
  }

  boolean isNear(Tolerance other) {
    return Math.abs(Math.log(variance / other.variance)) + Math.abs(Math.log(excess / other.excess))
        < 0.3;
  }

  private static double usual(List<Profile> profiles, boolean absolute) {
    double[] levels =
        profiles.stream()
            .filter(
                profile ->
                    profile.absolute() == absolute
                        && profile.freedom() >= 0.5
                        && Double.isFinite(profile.rss()))
            // Wilson and Hilferty's median of a reduced chi-square.
            .mapToDouble(
                profile ->
                    profile.rss()
                        / profile.freedom()
                        / StrictMath.pow(1 - 2 / (9 * profile.freedom()), 3))
            .sorted()
            .toArray();
    return levels.length == 0 ? 0 : levels[(levels.length - 1) / 2];
  }
}
