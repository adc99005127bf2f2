package io.reflexfit.run.task;

import io.reflexfit.Internal;

/** Counts one pass's work for a listener. */
@Internal
public final class Progress {
  private final JobListener listener;
  private final String pass;
  private final String things;
  private final long total;
  private long done;

  public Progress(JobListener listener, String pass, String things, long total) {
    this.listener = listener;
    this.pass = pass;
    this.things = things;
    this.total = total;
    add(0);
  }

  public void add(long count) {
    done = Math.min(total, done + count);
    listener.progress(pass, things, done, total);
  }
}
