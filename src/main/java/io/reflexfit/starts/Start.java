package io.reflexfit.starts;

import io.reflexfit.Internal;
import io.reflexfit.memory.Breeding;
import io.reflexfit.memory.Image;
import java.util.List;
import java.util.Locale;

/**
 * Where a descent begins.
 *
 * @param origin as the column {@code start_origin} spells it
 * @param images the image that it is, or the two that it was crossed from
 */
@Internal
public record Start(double[] unknowns, String origin, List<Image> images) {
  public static final String GIVEN = "given";
  public static final String NEIGHBOUR = "neighbour";
  static final String CROSSOVER = "crossover";
  static final String MUTATION = "mutation";
  public static final String RIVAL = "rival";
  public static final String SCAN = "scan";

  public Start(double[] unknowns, String origin) {
    this(unknowns, origin, List.of());
  }

  /** A start from an image, with {@code unknowns} adapted to the observation. */
  static Start from(Image image, double[] unknowns) {
    return new Start(unknowns, image.store().name().toLowerCase(Locale.ROOT), List.of(image));
  }

  /** The mean of two starts from images. */
  static Start child(Start one, Start other) {
    List<Image> parents = List.of(one.images().get(0), other.images().get(0));
    return new Start(Breeding.cross(one.unknowns(), other.unknowns()), CROSSOVER, parents);
  }

  /** The same start, taken up again from where it led. */
  public Start resumedAt(double[] reached) {
    return new Start(reached, origin, images);
  }
}
