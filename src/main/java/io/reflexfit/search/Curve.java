package io.reflexfit.search;

import io.reflexfit.Internal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A fit over its data, at the points that the model kept.
 *
 * @param residual {@code y - fitted}, over sigma where there is one
 * @param masked the points that were left out as outliers
 * @param channels that of each point; none if the observation has no channels
 */
@Internal
public record Curve(
    double[] x,
    double[] y,
    double[] fitted,
    double[] residual,
    boolean[] masked,
    List<String> channels) {
  public Curve(double[] x, double[] y, double[] fitted, double[] residual, boolean[] masked) {
    this(x, y, fitted, residual, masked, List.of());
  }

  /** Each channel's stretch. */
  public Stream<Curve> byChannel() {
    return channels.isEmpty()
        ? Stream.of(this)
        : channels.stream()
            .distinct()
            .map(name -> stretch(channels.indexOf(name), channels.lastIndexOf(name) + 1));
  }

  private Curve stretch(int from, int to) {
    return new Curve(
        Arrays.copyOfRange(x, from, to),
        Arrays.copyOfRange(y, from, to),
        Arrays.copyOfRange(fitted, from, to),
        Arrays.copyOfRange(residual, from, to),
        Arrays.copyOfRange(masked, from, to),
        channels.subList(from, to));
  }
}
