package io.reflexfit.problem;

import io.reflexfit.Internal;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;

/** A model's advice to the search. Vectors are laid out as {@link Unknowns} describes. */
public interface Guide {
  /** Starts known beforehand. With none, the engine spreads its own over the bounds. */
  default List<double[]> baseImages() {
    return List.of();
  }

  /** The start for an observation when no other is known, given the declared one. */
  default double[] start(double[] declared, Observation observation) {
    return declared;
  }

  /**
   * Coordinates in which two solutions differ noticeably when any differs by 1. With none, the
   * engine compares the unknowns by their ratios.
   */
  default Optional<double[]> features(double[] unknowns) {
    return Optional.empty();
  }

  /**
   * Whether missing points stay in the observation as NaN, so that work cached for a grid holds.
   */
  @Internal
  default boolean keepsGaps() {
    return false;
  }

  /**
   * How many adjacent points a stray signal lifts, which the engine may then mask. 0 masks none.
   */
  default int outlierWidth(Observation observation) {
    return 0;
  }

  /** Points of one channel that the model sees to hold a stray signal, to mask before any fit. */
  @Internal
  default int[] strays(Observation observation) {
    return new int[0];
  }

  /**
   * The indices of unknowns that this observation has no part in, as those of a missing channel.
   */
  @Internal
  default int[] absent(Observation observation) {
    return new int[0];
  }

  /**
   * Why a finished fit is of no use though it may be the true solution, if so. Unlike an objection,
   * this sends the search to no other valley.
   */
  @Internal
  default Optional<String> unusable(double[] unknowns, Observation observation) {
    return Optional.empty();
  }

  /** Whether a fit that leaves a result without an error has failed. */
  @Internal
  default boolean needsErrors() {
    return false;
  }

  /** The instrument, if the archive can tell its constants. */
  @Internal
  default Optional<Apparatus> apparatus() {
    return Optional.empty();
  }

  /** The column of {@code fits} that counts the masked points, for a model that allows masks. */
  @Internal
  default Optional<String> maskedColumn() {
    return Optional.empty();
  }

  /** Whether this solution shows enough to vouch for the value of a drifting parameter. */
  default boolean calibrates(double[] unknowns, Observation observation) {
    return true;
  }

  /** Why the observation holds nothing to fit, if so. It then costs no descent. */
  default Optional<String> noSignal(Observation observation) {
    return Optional.empty();
  }

  /**
   * Variations on a start that fits badly. Each costs one evaluation, and the descent begins at the
   * best: for a model whose valleys are narrower than the distance between images.
   */
  @Internal
  default List<double[]> variations(double[] start, Observation observation) {
    return List.of();
  }

  /**
   * For a model with a shape, copies of an image that are ranked in its name once it is among the
   * few frequent ones. Their curves are cached, so they cost a fit next to nothing.
   */
  @Internal
  default List<double[]> poses(double[] image) {
    return List.of();
  }

  /** Starts worth trying, best first, after a descent ended at {@code unknowns} with a poor fit. */
  default List<double[]> mutations(double[] unknowns, Observation observation) {
    return List.of();
  }

  /** Starts in other valleys that might fit as well as {@code unknowns}, tried before accepting. */
  default List<double[]> rivals(double[] unknowns, Observation observation) {
    return List.of();
  }

  /** Rivals that the data can hardly tell from this solution, tried however badly they start. */
  @Internal
  default List<Twin> twins(double[] unknowns, Observation observation) {
    return List.of();
  }

  /**
   * A child of two images, which the memory tries between epochs. With none, it takes their mean.
   * Any randomness must come from {@code random}, and the parents must stay as they are.
   */
  default Optional<double[]> crossed(double[] one, double[] other, RandomGenerator random) {
    return Optional.empty();
  }

  /** Likewise, a changed copy of one image. With none, the memory adds a small sine or noise. */
  default Optional<double[]> mutated(double[] image, RandomGenerator random) {
    return Optional.empty();
  }

  /** Why this solution cannot be believed however well it fits, if so. */
  default Optional<String> objection(double[] unknowns, Observation observation) {
    return Optional.empty();
  }
}
