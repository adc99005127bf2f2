package io.reflexfit.run.task;

import io.reflexfit.Internal;

/** Hears how a job is going. It may be called from any thread, but by one at a time. */
@Internal
public interface JobListener {
  JobListener SILENT = new JobListener() {};

  /** A pass, such as "Fitting", has done this many of its {@code things}, such as "files". */
  default void progress(String pass, String things, long done, long total) {}

  default void warn(String message) {}
}
