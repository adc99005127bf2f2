package io.reflexfit.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The spread of one result over the digest's sample. Its arrays are sorted and finite. */
record Spread(Label label, double[] values, double[] errors) {
  /** Counts in equal bins from {@code low} to {@code high}, of {@link #scaled} values. */
  record Histogram(double low, double high, double[] counts) {}

  /** The fits that the spreads are of: those that are ok, or all that were solved if none is. */
  static List<Keepsake> sample(Digest digest) {
    List<Keepsake> ok = digest.sample.stream().filter(entry -> entry.rank() == 0).toList();
    return ok.isEmpty() ? digest.sample : ok;
  }

  /** One for each result, then one for the reduced χ². */
  static List<Spread> of(List<SampledFit> fits, Shown shown) {
    List<Spread> spreads = new ArrayList<>();
    for (int k = 0; k < shown.results.size(); k++) {
      int error = 2 * k + 1;
      spreads.add(
          new Spread(
              shown.label(shown.results.get(k)),
              sortedFinite(Pairing.values(fits, k)),
              sortedFinite(fits.stream().mapToDouble(fit -> fit.results()[error]).toArray())));
    }
    double[] misfits = fits.stream().mapToDouble(SampledFit::reducedChi2).toArray();
    spreads.add(new Spread(new Label("Reduced χ²", ""), sortedFinite(misfits), new double[0]));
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

  private boolean isLogarithmic() {
    return quantile(values, 0.01) > 0 && quantile(values, 0.99) > 200 * quantile(values, 0.01);
  }

  /** A value as its axis shows it. */
  double scaled(double value) {
    return isLogarithmic() ? Math.log10(value) : value;
  }

  /** The least value that its axis can show. */
  double floor() {
    return isLogarithmic() ? quantile(values, 0.01) / 10 : Double.NEGATIVE_INFINITY;
  }

  String title() {
    return (isLogarithmic() ? "log₁₀ " : "") + label;
  }

  /** The outermost hundredths fall into the end bins. Only for a spread that {@link #varies}. */
  Histogram histogram() {
    double from = scaled(quantile(values, 0.01));
    double to = scaled(quantile(values, 0.99));
    double width = Range.roundStep((to - from) / Math.min(50, 2 * Math.sqrt(values.length)));
    double low = width * Math.floor(from / width);
    double[] counts = new double[Math.max(1, Math.min(100, (int) Math.ceil((to - low) / width)))];
    for (double value : values) {
      int bin = (int) ((scaled(value) - low) / width);
      counts[Math.max(0, Math.min(counts.length - 1, bin))]++;
    }
    return new Histogram(low, low + width * counts.length, counts);
  }
}
