package io.reflexfit.descent.damped;

/** What sets one damped Gauss–Newton method apart. An instance serves one descent. */
@FunctionalInterface
interface StepRule {
  /**
   * The next position. When no step worth taking succeeds, it is the present one, or else the last
   * one tried if the model failed there.
   */
  Position advance(Iterate from);
}
