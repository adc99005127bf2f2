package io.reflexfit.run.task;

import io.reflexfit.Internal;

/** A job was interrupted, or its Spark was stopped. What it had committed stands. */
@Internal
public final class JobStoppedException extends IllegalStateException {
  private static final long serialVersionUID = 1L;

  public JobStoppedException(Throwable cause) {
    super("The job was stopped.", cause);
  }
}
