package io.reflexfit.text;

import io.reflexfit.Internal;
import io.reflexfit.problem.Observation;
import java.util.List;
import java.util.function.Consumer;

/** Receives what is read. */
@Internal
public interface ObservationSink {
  /** A sink that treats pieces and whole observations alike. */
  static ObservationSink of(Consumer<Observation> action) {
    return new ObservationSink() {
      @Override
      public void whole(Observation observation) {
        action.accept(observation);
      }

      @Override
      public void piece(Observation observation) {
        action.accept(observation);
      }
    };
  }

  /** A complete observation. Another may have the same id. */
  void whole(Observation observation);

  /** Some or all of a curve's points. Pass all pieces of one id to {@link Pieces#merge}. */
  void piece(Observation observation);

  /** Hears, in words, how an {@link Assembler} will read a typed table. */
  default void describe(String layout, String columns) {}

  /** Hears the headings of the columns that a model could ask for. */
  default void offer(List<String> headings) {}
}
