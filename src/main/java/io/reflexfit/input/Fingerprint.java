package io.reflexfit.input;

import io.reflexfit.Internal;
import io.reflexfit.problem.Observation;
import io.reflexfit.text.RowBatch;
import io.reflexfit.text.TypedColumn;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** 64-bit hashes of data. They notice accidents; they are no defence against forgery. */
@Internal
public final class Fingerprint {
  private Fingerprint() {}

  public static long of(String text) {
    long hash = text.length();
    for (int i = 0; i < text.length(); i++) {
      hash = mix(hash, text.charAt(i));
    }
    return hash;
  }

  public static long of(Period period) {
    return mix(mix(1, period.from()), period.to());
  }

  /**
   * A sum over points, so the pieces of a curve add up alike however it was cut, if they agree on
   * its time and labels.
   */
  public static long of(Observation observation) {
    long sum = 0;
    for (long point : ofPoints(observation)) {
      sum += point;
    }
    return sum;
  }

  /** A hash for each point, with the observation's identity in it; one, if it has no points. */
  public static long[] ofPoints(Observation observation) {
    long identity = mix(of(observation.id()), Period.timeOf(observation));
    for (Map.Entry<String, String> label : observation.labels().entrySet()) {
      identity += mix(of(label.getKey()), of(label.getValue()));
    }
    if (observation.size() == 0) {
      // Not the defect's text, which names a row by its place in a partition.
      return new long[] {mix(identity, observation.defect().isPresent() ? 1 : 0)};
    }
    double[] sigma = observation.sigma().orElse(null);
    String[] channels = observation.channelsByPoint().orElse(null);
    long[] hashes = new long[observation.size()];
    for (int i = 0; i < observation.size(); i++) {
      long hash = mix(mix(identity, bits(observation.x()[i])), bits(observation.y()[i]));
      if (sigma != null && !Double.isNaN(sigma[i])) {
        hash = mix(hash, bits(sigma[i]));
      }
      for (Map.Entry<String, double[]> column : observation.columns().entrySet()) {
        double[] values = column.getValue();
        double value = values[values.length == 1 ? 0 : i];
        hash = Double.isNaN(value) ? hash : mix(mix(hash, column.getKey().hashCode()), bits(value));
      }
      hashes[i] = channels == null ? hash : mix(hash, channels[i].hashCode());
    }
    return hashes;
  }

  /** A sum over rows, so a table's batches add up alike however it was cut. */
  public static long of(RowBatch batch) {
    long[] hashes = new long[batch.size()];
    Arrays.fill(hashes, batch.columns().size());
    for (TypedColumn column : batch.columns()) {
      for (int row = 0; row < hashes.length; row++) {
        long cell =
            column.isNumber(row)
                ? ofNumber(column.doubleValue(row), column.longValue(row))
                : ofCell(column.get(row));
        hashes[row] = mix(hashes[row], cell);
      }
    }
    return Arrays.stream(hashes).sum();
  }

  private static long ofCell(@Nullable Object cell) {
    if (cell instanceof Number number) {
      return ofNumber(number.doubleValue(), number.longValue());
    }
    if (cell instanceof double[] array) {
      long hash = array.length;
      for (double value : array) {
        hash = mix(hash, ofNumber(value, (long) value));
      }
      return hash;
    }
    if (cell instanceof List<?> array) {
      long hash = array.size();
      for (Object element : array) {
        hash = mix(hash, ofCell(element));
      }
      return hash;
    }
    return cell instanceof String text ? mix(2, of(text)) : Objects.hashCode(cell);
  }

  private static long ofNumber(double value, long whole) {
    return mix(mix(1, bits(value)), whole);
  }

  private static long bits(double value) {
    return Double.doubleToLongBits(value);
  }

  private static long mix(long hash, long value) {
    long mixed = (hash ^ value) * 0x9E3779B97F4A7C15L;
    return (mixed ^ (mixed >>> 29)) + 1;
  }
}
