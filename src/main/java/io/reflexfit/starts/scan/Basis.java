package io.reflexfit.starts.scan;

import io.reflexfit.numeric.Sums;
import java.util.ArrayList;
import java.util.List;

/** Orthonormal vectors that span some columns, by Gram–Schmidt. */
final class Basis {
  /** A column with less than this share of its length left adds nothing but rounding. */
  private static final double DEPENDENT = 1e-9;

  private final List<double[]> vectors = new ArrayList<>();

  /** For each vector, its column's components along it and those before. */
  private final List<double[]> triangle = new ArrayList<>();

  /** Returns false, and adds nothing, for a column that is not finite or is spanned already. */
  boolean add(double[] column) {
    double[] rest = column.clone();
    double[] components = new double[vectors.size() + 1];
    // The second pass removes what rounding left of the first.
    remove(rest, components);
    remove(rest, components);
    double length = Math.sqrt(Sums.squares(rest));
    if (!(length > DEPENDENT * Math.sqrt(Sums.squares(column)))) {
      return false;
    }
    for (int i = 0; i < rest.length; i++) {
      rest[i] /= length;
    }
    components[vectors.size()] = length;
    vectors.add(rest);
    triangle.add(components);
    return true;
  }

  List<double[]> vectors() {
    return vectors;
  }

  /** The part of a curve that the columns cannot give. */
  double[] rest(double[] curve) {
    double[] rest = curve.clone();
    remove(rest, new double[vectors.size()]);
    return rest;
  }

  /** The multiples of the added columns whose sum is nearest to a curve. */
  double[] fit(double[] curve) {
    double[] multiples = new double[vectors.size()];
    remove(curve.clone(), multiples);
    for (int j = multiples.length - 1; j >= 0; j--) {
      double[] components = triangle.get(j);
      multiples[j] /= components[j];
      for (int i = 0; i < j; i++) {
        multiples[i] -= multiples[j] * components[i];
      }
    }
    return multiples;
  }

  private void remove(double[] curve, double[] components) {
    for (int j = 0; j < vectors.size(); j++) {
      double along = Sums.dot(vectors.get(j), curve);
      components[j] += along;
      addTo(curve, -along, vectors.get(j));
    }
  }

  static void addTo(double[] curve, double multiple, double[] column) {
    for (int i = 0; i < curve.length; i++) {
      curve[i] += multiple * column[i];
    }
  }

  static double[] difference(double[] one, double[] other) {
    double[] difference = one.clone();
    addTo(difference, -1, other);
    return difference;
  }
}
