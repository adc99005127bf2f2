package io.reflexfit.search;

import io.reflexfit.Internal;

/** Many {@link Outcome}s, as a column for each part. The counts are whole numbers. */
@Internal
public record Outcomes(
    Status[] statuses,
    String[] messages,
    double[] rss,
    double[] reducedChi2,
    double[] iterations,
    double[] evaluations,
    double[] starts,
    String[] startOrigins) {

  public Outcomes(int size) {
    this(
        new Status[size],
        new String[size],
        new double[size],
        new double[size],
        new double[size],
        new double[size],
        new double[size],
        new String[size]);
  }

  public void set(int row, Outcome outcome) {
    statuses[row] = outcome.status();
    messages[row] = outcome.message();
    rss[row] = outcome.rss();
    reducedChi2[row] = outcome.reducedChi2();
    iterations[row] = outcome.iterations();
    evaluations[row] = (double) outcome.evaluations();
    starts[row] = outcome.starts();
    startOrigins[row] = outcome.startOrigin();
  }

  public Outcome get(int row) {
    return new Outcome(
        statuses[row],
        messages[row],
        rss[row],
        reducedChi2[row],
        (int) iterations[row],
        (long) evaluations[row],
        (int) starts[row],
        startOrigins[row]);
  }

  /** The column {@code status}, as the tables spell it. */
  public String[] statusLabels() {
    String[] labels = new String[statuses.length];
    for (int row = 0; row < labels.length; row++) {
      labels[row] = statuses[row].label();
    }
    return labels;
  }
}
