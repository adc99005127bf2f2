package io.reflexfit.models.desorption;

import io.reflexfit.settings.Settings;
import java.util.Arrays;
import java.util.List;

/**
 * The metal, its heating and its grid. Node 0 is at the centre and the last on the surface. Volumes
 * and areas are per unit of the surface's area.
 *
 * @param volumes what each node stands for
 * @param conductances the area over the distance between each node and the next
 */
record MetalSample(
    double[] volumes,
    double[] conductances,
    double initialConcentration,
    double startKelvin,
    double kelvinPerSecond,
    double holdKelvin,
    double referenceKelvin,
    double timeStep) {
  private static final List<String> SHAPES = List.of("plate", "cylinder", "sphere");
  private static final int MAX_NODES = 100_000;

  static MetalSample of(Settings settings) {
    int curvedAxes = SHAPES.indexOf(settings.choice("shape", SHAPES));
    double radius = settings.positive("half-thickness");
    int nodes = settings.integer("nodes", 3, MAX_NODES);
    double grading = settings.number("grading", 1, 100);
    double[] at = new double[nodes];
    // The spacing falls linearly, to 1 / grading of the centre's.
    double taper = (grading - 1) / (grading + 1);
    Arrays.setAll(at, i -> i / (nodes - 1.0) * (1 + taper * (1 - i / (nodes - 1.0))));
    double[] volumes = new double[nodes];
    double[] conductances = new double[nodes - 1];
    double enclosed = 0;
    for (int i = 0; i < nodes; i++) {
      double face = i < nodes - 1 ? (at[i] + at[i + 1]) / 2 : 1;
      volumes[i] = radius * Math.pow(face, curvedAxes + 1) / (curvedAxes + 1) - enclosed;
      enclosed += volumes[i];
      if (i < nodes - 1) {
        conductances[i] = Math.pow(face, curvedAxes) / (radius * (at[i + 1] - at[i]));
      }
    }
    double start = settings.positive("start-temperature-k");
    return new MetalSample(
        volumes,
        conductances,
        settings.positive("initial-concentration"),
        start,
        settings.number("heating-k-per-s", 0, Double.POSITIVE_INFINITY),
        settings.has("hold-temperature-k")
            ? settings.number("hold-temperature-k", start, Double.POSITIVE_INFINITY)
            : Double.POSITIVE_INFINITY,
        settings.positive("reference-temperature-k"),
        settings.positive("time-step-s"));
  }

  /** What an activation energy in kelvin is multiplied by in its rate's logarithm. */
  double warmth(double seconds) {
    return 1 / referenceKelvin - 1 / Math.min(holdKelvin, startKelvin + kelvinPerSecond * seconds);
  }
}
