package io.reflexfit.problem;

/** How a parameter varies from curve to curve, in a population that is learned from them. */
public enum Distribution {
  NORMAL,
  /** Its logarithm is normal, so it is above 0. */
  LOGNORMAL
}
