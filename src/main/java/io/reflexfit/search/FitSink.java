package io.reflexfit.search;

import io.reflexfit.Internal;
import java.util.function.ObjIntConsumer;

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

  /** A sink for the final fits alone. */
  static FitSink ofRows(ObjIntConsumer<Fit> rows) {
    return new FitSink() {
      @Override
      public void first(int index, FirstFit fit) {}

      @Override
      public boolean takesRows() {
        return true;
      }

      @Override
      public void row(int index, Fit fit) {
        rows.accept(fit, index);
      }
    };
  }
}
