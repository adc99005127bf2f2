package io.reflexfit.text;

import io.reflexfit.problem.Observation;
import io.reflexfit.text.dialect.Row;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The long layout's curves while their points arrive, passed on as pieces to bound the memory. */
final class OpenCurves {
  private static final int MOST_VALUES_HELD = 4_000_000;
  private static final int MOST_CURVES_HELD = 250_000;

  /** While each curve's rows have come together, few need to be held. */
  private static final int MOST_GROUPED_CURVES_HELD = 4096;

  private final InputFormat format;
  private final Roles roles;
  private final ObservationSink sink;
  private final boolean dated;
  private final Map<String, Curve> curves = new LinkedHashMap<>();
  private @Nullable Identity currentIdentity;
  private @Nullable Curve current;
  private long valuesHeld;
  private boolean grouped = true;
  private boolean severalTimes;
  private double[] lastX = new double[0];

  OpenCurves(NumberCells cells, ObservationSink sink) {
    format = cells.format();
    roles = cells.roles();
    dated = cells.areDated();
    this.sink = sink;
  }

  /** Adds a point, whose values are in the order of {@link Roles#numeric}. */
  void add(Identity identity, double[] point, Row row) {
    Curve curve = curveOf(identity, point.length);
    if (curve.defect != null) {
      return;
    }
    if (curve.size == Points.MOST) {
      spoil(identity, row.place() + ": " + Points.limitMessage() + ".");
      return;
    }
    int at = curve.size++ * point.length;
    if (at == curve.values.length) {
      curve.values = Arrays.copyOf(curve.values, 2 * at);
    }
    System.arraycopy(point, 0, curve.values, at, point.length);
    valuesHeld += point.length;
  }

  void spoil(Identity identity, String reason) {
    Curve curve = curveOf(identity, 0);
    curve.defect = curve.defect == null ? reason : curve.defect;
    curve.values = new double[0];
  }

  boolean hasCurveOfSeveralTimes() {
    return severalTimes;
  }

  void flush() {
    for (Curve curve : curves.values()) {
      sink.piece(curve.defect == null ? piece(curve) : curve.identity.invalid(curve.defect));
    }
    curves.clear();
    current = null;
    valuesHeld = 0;
  }

  @SuppressWarnings("ReferenceEquality") // Identities gives a run of rows one object.
  private Curve curveOf(Identity identity, int width) {
    if (current != null && identity == currentIdentity) {
      return current;
    }
    String key =
        format.channel == null
            ? identity.id()
            : identity.id() + "\0" + identity.labels().get(format.channel);
    Curve curve = curves.get(key);
    grouped &= curve == null ? current == null || current.size != 1 : curve == current;
    boolean full =
        valuesHeld > MOST_VALUES_HELD
            || curves.size() >= (grouped ? MOST_GROUPED_CURVES_HELD : MOST_CURVES_HELD);
    if (full && (curve == null || (valuesHeld > MOST_VALUES_HELD && curve != current))) {
      flush();
      curve = null;
    }
    if (curve == null) {
      curve = new Curve(identity, new double[width * (grouped ? 16 : 2)]);
      curves.put(key, curve);
    } else {
      severalTimes |=
          identity.time() != null
              && curve.identity.time() != null
              && !identity.time().equals(curve.identity.time());
      curve.identity = curve.identity.merge(identity);
    }
    currentIdentity = identity;
    current = curve;
    return curve;
  }

  private Observation piece(Curve curve) {
    int width = (roles.x < 0 ? 1 : 2) + (roles.sigma < 0 ? 0 : 1) + roles.further.size();
    int next = 0;
    double[] x = roles.x < 0 ? null : curve.column(next++, width);
    double[] y = curve.column(next++, width);
    double[] sigma = roles.sigma < 0 ? null : curve.column(next++, width);
    Map<String, double[]> further = new LinkedHashMap<>();
    for (String name : roles.further.keySet()) {
      further.put(name, curve.column(next++, width));
    }
    x = x == null ? Points.standInX(format, further, y.length) : x;
    lastX = Arrays.equals(x, lastX) ? lastX : x;
    Observation piece =
        curve.identity.applyTo(Points.of(format, curve.identity.id(), lastX, y, sigma, further));
    return dated ? DatedCurves.marked(piece) : piece;
  }

  private static final class Curve {
    Identity identity;
    double[] values;
    int size;
    @Nullable String defect;

    Curve(Identity identity, double[] values) {
      this.identity = identity;
      this.values = values;
    }

    double[] column(int index, int width) {
      double[] column = new double[size];
      for (int i = 0; i < size; i++) {
        column[i] = values[i * width + index];
      }
      return column;
    }
  }
}
