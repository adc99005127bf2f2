package io.reflexfit.models.desorption;

import io.reflexfit.adjoint.GridSolver;
import io.reflexfit.models.ParameterSettings;
import io.reflexfit.models.SampleTimes;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.settings.Settings;
import java.util.List;

/** A desorption spectrum: the flux y out of a metal, x seconds after heating starts. */
final class DesorptionModel implements Model {
  private final MetalSample specimen;
  private final List<Parameter> parameters;

  DesorptionModel(Settings settings) {
    specimen = MetalSample.of(settings);
    parameters =
        List.of(
            ParameterSettings.read(settings, "ln_d", "", Double.NEGATIVE_INFINITY),
            ParameterSettings.read(settings, "e_d", "K", Double.NEGATIVE_INFINITY),
            ParameterSettings.read(settings, "ln_b", "", Double.NEGATIVE_INFINITY),
            ParameterSettings.read(settings, "e_b", "K", Double.NEGATIVE_INFINITY));
  }

  @Override
  public List<Parameter> parameters() {
    return parameters;
  }

  @Override
  public Observation prepare(Observation observation) {
    return SampleTimes.checked(
        observation, specimen.timeStep(), specimen.volumes().length, "desorption.time-step-s");
  }

  @Override
  public Forward forward(Observation observation) {
    double[] seconds = observation.x();
    int steps = Math.max(1, (int) Math.ceil(SampleTimes.last(seconds) / specimen.timeStep()));
    DesorptionScheme scheme = new DesorptionScheme(specimen, steps + 1);
    return GridSolver.forward(scheme, (point, trace) -> scheme.flux(seconds[point], trace));
  }

  @Override
  public String identity() {
    return "rates at " + specimen.referenceKelvin() + " K";
  }
}
