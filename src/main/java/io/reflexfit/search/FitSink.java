package io.reflexfit.search;

import io.reflexfit.Internal;

/** Takes each of a batch's fits as soon as it is made, with its index in the batch. */
@Internal
public interface FitSink {
  /** First fits come in the batch's order. */
  void first(int index, FirstFit fit);

  /** Whether it takes final fits too, which only an engine that stands alone can give. */
  default boolean takesRows() {
    return false;
  }

  /** Final fits come in any order. */
  default void row(int index, Fit fit) {}
}
