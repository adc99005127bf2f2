package io.reflexfit.memory;

import io.reflexfit.Internal;
import java.util.List;

/** Runs an evolution's trials, wherever there are engines of the same settings. */
@Internal
@FunctionalInterface
public interface Trials {
  /** An answer for each request, in their order. The requests are independent of each other. */
  List<byte[]> run(List<byte[]> requests);
}
