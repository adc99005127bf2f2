package io.reflexfit.models.desorption;

import io.reflexfit.adjoint.GridScheme;
import io.reflexfit.adjoint.Layer;
import io.reflexfit.adjoint.Trace;
import java.util.function.IntToDoubleFunction;

/**
 * Diffusion to a surface that loses b·c², by finite volumes and the second-order backward formula.
 * Both D and b follow Arrhenius's law.
 */
record DesorptionScheme(MetalSample specimen, int layers) implements GridScheme {
  // Each rate's activation energy is the parameter after its logarithm.
  private static final int LN_D = 0;
  private static final int LN_B = 2;

  @Override
  public int nodes() {
    return specimen.volumes().length;
  }

  @Override
  public double guess(Layer layer, int i) {
    if (layer.index() < 2) {
      return specimen.initialConcentration();
    }
    return 2 * layer.previous(i) - layer.past(layer.index() - 2, i);
  }

  @Override
  public void equations(Layer layer) {
    if (layer.index() == 0) {
      for (int i = 0; i < nodes(); i++) {
        layer.add(i, layer.value(i) - specimen.initialConcentration());
        layer.byValue(i, i, 1);
      }
      return;
    }
    double warmth = specimen.warmth(layer.index() * specimen.timeStep());
    storage(layer);
    diffusion(layer, warmth);
    surface(layer, warmth);
  }

  /** The flux out of the surface at a time, with the concentration interpolated between layers. */
  double flux(double seconds, Trace trace) {
    double position = seconds / specimen.timeStep();
    int before = Math.min(layers - 2, (int) position);
    double share = position - before;
    int surface = nodes() - 1;
    double c =
        (1 - share) * trace.value(before, surface) + share * trace.value(before + 1, surface);
    double warmth = specimen.warmth(seconds);
    double slope = rate(trace::parameter, LN_B, warmth) * Math.abs(c);
    trace.byValue(before, surface, 2 * slope * (1 - share));
    trace.byValue(before + 1, surface, 2 * slope * share);
    trace.byParameter(LN_B, slope * c);
    trace.byParameter(LN_B + 1, slope * c * warmth);
    return slope * c;
  }

  private void storage(Layer layer) {
    // Layer 1 has one layer behind it, so its step is Euler's.
    int older = Math.max(0, layer.index() - 2);
    double ownWeight = (layer.index() == 1 ? 1 : 1.5) / specimen.timeStep();
    double olderWeight = (layer.index() == 1 ? 0 : 0.5) / specimen.timeStep();
    for (int i = 0; i < nodes(); i++) {
      double own = specimen.volumes()[i] * ownWeight;
      double old = specimen.volumes()[i] * olderWeight;
      double previous = layer.previous(i);
      layer.add(i, own * (layer.value(i) - previous) - old * (previous - layer.past(older, i)));
      layer.byValue(i, i, own);
      layer.byPrevious(i, i, -own - old);
      layer.byPast(i, older, i, old);
    }
  }

  private void diffusion(Layer layer, double warmth) {
    double diffusivity = rate(layer::parameter, LN_D, warmth);
    for (int i = 0; i < nodes() - 1; i++) {
      double conductance = diffusivity * specimen.conductances()[i];
      double flow = conductance * (layer.value(i) - layer.value(i + 1));
      addRate(layer, i, flow, LN_D, warmth);
      addRate(layer, i + 1, -flow, LN_D, warmth);
      layer.byValue(i, i, conductance);
      layer.byValue(i, i + 1, -conductance);
      layer.byValue(i + 1, i, -conductance);
      layer.byValue(i + 1, i + 1, conductance);
    }
  }

  private void surface(Layer layer, double warmth) {
    int surface = nodes() - 1;
    // c·|c| keeps the equation monotone, so that Newton's method cannot find the negative root.
    double slope = rate(layer::parameter, LN_B, warmth) * Math.abs(layer.value(surface));
    addRate(layer, surface, slope * layer.value(surface), LN_B, warmth);
    layer.byValue(surface, surface, 2 * slope);
  }

  /** Adds a term that is proportional to one of the rates. */
  private static void addRate(Layer layer, int equation, double term, int rate, double warmth) {
    layer.add(equation, term);
    layer.byParameter(equation, rate, term);
    layer.byParameter(equation, rate + 1, term * warmth);
  }

  private static double rate(IntToDoubleFunction parameter, int rate, double warmth) {
    return Math.exp(parameter.applyAsDouble(rate) + parameter.applyAsDouble(rate + 1) * warmth);
  }
}
