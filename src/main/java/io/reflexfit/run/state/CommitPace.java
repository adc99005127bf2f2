package io.reflexfit.run.state;

/**
 * How long a pass works between commits: a second, or so long that they take a fiftieth of the
 * time. The quicker of the last two counts, since one slow commit says little about the next.
 */
final class CommitPace {
  private static final long LEAST_NANOS = 1_000_000_000;
  private static final int WORK_FOR_EACH_COMMIT = 50;

  private long previousNanos;

  /** The nanoseconds to work after a commit that took these. */
  long workAfter(long commitNanos) {
    long expected = Math.min(commitNanos, previousNanos);
    previousNanos = commitNanos;
    return Math.max(LEAST_NANOS, WORK_FOR_EACH_COMMIT * expected);
  }
}
