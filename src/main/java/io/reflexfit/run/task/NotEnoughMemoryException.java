package io.reflexfit.run.task;

import io.reflexfit.Internal;

/**
 * A task ran out of heap. It has no cause, because Spark ends a process where it finds that one.
 */
@Internal
public final class NotEnoughMemoryException extends IllegalStateException {
  private static final long serialVersionUID = 1L;

  NotEnoughMemoryException(OutOfMemoryError error) {
    super("A task ran out of memory: " + error.getMessage());
    setStackTrace(error.getStackTrace());
  }
}
