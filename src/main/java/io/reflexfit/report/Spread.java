package io.reflexfit.report;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The spread of one result over the digest's sample. Its arrays are sorted and finite. */
record Spread(Label label, double[] values, double[] errors) {
  /** Counts in equal bins from {@code low} to {@code high}, of logarithms if so marked. */
  record Histogram(boolean logarithmic, double low, double high, double[] counts) {}

  /** The fits that the spreads are of: those that are ok, or all that were solved if none is. */
  static List<Keepsake> sample(Digest digest) {
    List<Keepsake> ok = digest.sample.stream().filter(entry -> entry.rank() == 0).toList();
    return ok.isEmpty() ? digest.sample : ok;
  }

  /** One for each result, then one for the reduced χ². */
  static List<Spread> of(List<Keepsake> sample, Shown shown) {
    int results = shown.results.size();
    double[][] columns = new double[2 * results + 1][sample.size()];
    for (int i = 0; i < sample.size(); i++) {
      ByteBuffer in = ByteBuffer.wrap(sample.get(i).content());
      double[] row = Packer.readExact(in);
      for (int k = 0; k < row.length; k++) {
        columns[k][i] = row[k];
      }
      columns[2 * results][i] = Packer.readExact(in)[0];
    }
    List<Spread> spreads = new ArrayList<>();
    for (int k = 0; k < results; k++) {
      Label label = shown.label(shown.results.get(k));
      spreads.add(
          new Spread(label, sortedFinite(columns[2 * k]), sortedFinite(columns[2 * k + 1])));
    }
    spreads.add(
        new Spread(new Label("Reduced χ²", ""), sortedFinite(columns[2 * results]), new double[0]));
    return spreads;
  }

  static double[] sortedFinite(double[] values) {
    return Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
  }

  /** NaN if there are no values. */
  static double quantile(double[] sorted, double share) {
    if (sorted.length == 0) {
      return Double.NaN;
    }
    double position = share * (sorted.length - 1);
    double below = sorted[(int) position];
    return below + (position - Math.floor(position)) * (sorted[(int) Math.ceil(position)] - below);
  }

  boolean varies() {
    return values.length > 4 && quantile(values, 0.01) < quantile(values, 0.99);
  }

  /** The outermost hundredths fall into the end bins. Only for a spread that {@link #varies}. */
  Histogram histogram() {
    double least = quantile(values, 0.01);
    double most = quantile(values, 0.99);
    boolean logarithmic = least > 0 && most > 200 * least;
    double from = logarithmic ? Math.log10(least) : least;
    double to = logarithmic ? Math.log10(most) : most;
    double width = Range.roundStep((to - from) / Math.min(50, 2 * Math.sqrt(values.length)));
    double low = width * Math.floor(from / width);
    double[] counts = new double[Math.max(1, Math.min(100, (int) Math.ceil((to - low) / width)))];
    for (double value : values) {
      int bin = (int) (((logarithmic ? Math.log10(value) : value) - low) / width);
      counts[Math.max(0, Math.min(counts.length - 1, bin))]++;
    }
    return new Histogram(logarithmic, low, low + width * counts.length, counts);
  }
}
