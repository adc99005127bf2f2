package io.reflexfit.memory;

import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Tuning;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** A list of specimens as bytes. An x that repeats the one before is not written again. */
final class SpecimenCodec {
  private static final int SHAPED = 1;
  private static final int SAME_X = 2;
  private static final int HAS_SIGMA = 4;
  private static final int HAS_TIME = 8;
  private static final int HAS_TUNING = 16;

  /** The flags, the lot, the misfit, the correlation, a time, and two counts. */
  private static final int FIXED_BYTES = 1 + 4 * Long.BYTES + 3 * Integer.BYTES;

  private SpecimenCodec() {}

  static int sizeOf(List<Specimen> specimens) {
    int size = Integer.BYTES;
    for (int i = 0; i < specimens.size(); i++) {
      Specimen specimen = specimens.get(i);
      Observation data = specimen.observation();
      size +=
          FIXED_BYTES
              + Bytes.sizeOf(specimen.solution())
              + specimen.image().encodedSize()
              + Bytes.sizeOf(data.id());
      size +=
          Bytes.sizeOf(data.y())
              * (1 + (repeatsX(specimens, i) ? 0 : 1) + (data.sigma().isPresent() ? 1 : 0));
      size += data.tuning().map(tuning -> Bytes.sizeOf(tuning.values())).orElse(0);
      for (Map.Entry<String, double[]> column : data.columns().entrySet()) {
        size += Bytes.sizeOf(column.getKey()) + Bytes.sizeOf(column.getValue());
      }
      for (Map.Entry<String, String> label : data.labels().entrySet()) {
        size += Bytes.sizeOf(label.getKey()) + Bytes.sizeOf(label.getValue());
      }
    }
    return size;
  }

  private static boolean repeatsX(List<Specimen> specimens, int i) {
    return i > 0
        && Arrays.equals(
            specimens.get(i).observation().x(), specimens.get(i - 1).observation().x());
  }

  static void write(ByteBuffer out, List<Specimen> specimens) {
    out.putInt(specimens.size());
    for (int i = 0; i < specimens.size(); i++) {
      Specimen specimen = specimens.get(i);
      Observation data = specimen.observation();
      boolean sameX = repeatsX(specimens, i);
      out.put(
          (byte)
              ((specimen.shaped() ? SHAPED : 0)
                  | (sameX ? SAME_X : 0)
                  | (data.sigma().isPresent() ? HAS_SIGMA : 0)
                  | (data.tuning().isPresent() ? HAS_TUNING : 0)
                  | (data.time().isPresent() ? HAS_TIME : 0)));
      if (!sameX) {
        Bytes.putDoubles(out, data.x());
      }
      writeObservation(out, data);
      out.putDouble(specimen.lot());
      Bytes.putDoubles(out, specimen.solution());
      out.putDouble(specimen.rss());
      specimen.image().writeTo(out);
    }
  }

  private static void writeObservation(ByteBuffer out, Observation data) {
    Bytes.putText(out, data.id());
    Bytes.putDoubles(out, data.y());
    if (data.sigma().isPresent()) {
      Bytes.putDoubles(out, data.sigma().get());
    }
    data.tuning().ifPresent(tuning -> Bytes.putDoubles(out, tuning.values()));
    Instant time = data.time().orElse(Instant.EPOCH);
    out.putLong(time.getEpochSecond()).putInt(time.getNano()).putDouble(data.correlation());
    out.putInt(data.columns().size());
    for (Map.Entry<String, double[]> column : data.columns().entrySet()) {
      Bytes.putText(out, column.getKey());
      Bytes.putDoubles(out, column.getValue());
    }
    out.putInt(data.labels().size());
    for (Map.Entry<String, String> label : data.labels().entrySet()) {
      Bytes.putText(out, label.getKey());
      Bytes.putText(out, label.getValue());
    }
  }

  static List<Specimen> read(ByteBuffer in) {
    List<Specimen> specimens = new ArrayList<>();
    double[] x = {};
    for (int left = in.getInt(); left > 0; left--) {
      int flags = in.get();
      x = (flags & SAME_X) == 0 ? Bytes.getDoubles(in) : x;
      Observation data = readObservation(in, x, flags);
      specimens.add(
          new Specimen(
              in.getDouble(),
              data,
              Bytes.getDoubles(in),
              in.getDouble(),
              Image.readFrom(in),
              (flags & SHAPED) != 0));
    }
    return specimens;
  }

  private static Observation readObservation(ByteBuffer in, double[] x, int flags) {
    Observation data = Observation.of(Bytes.getText(in), x, Bytes.getDoubles(in));
    data = (flags & HAS_SIGMA) == 0 ? data : data.withSigma(Bytes.getDoubles(in));
    data = (flags & HAS_TUNING) == 0 ? data : data.withTuning(Tuning.exactly(Bytes.getDoubles(in)));
    Instant time = Instant.ofEpochSecond(in.getLong(), in.getInt());
    data = ((flags & HAS_TIME) == 0 ? data : data.withTime(time)).withCorrelation(in.getDouble());
    for (int left = in.getInt(); left > 0; left--) {
      data = data.withColumn(Bytes.getText(in), Bytes.getDoubles(in));
    }
    for (int left = in.getInt(); left > 0; left--) {
      data = data.withLabel(Bytes.getText(in), Bytes.getText(in));
    }
    return data;
  }
}
