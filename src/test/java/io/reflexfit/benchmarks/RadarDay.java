package io.reflexfit.benchmarks;

import io.reflexfit.descent.Descent;
import io.reflexfit.memory.Memory;
import io.reflexfit.memory.Population;
import io.reflexfit.models.faraday.Simulator;
import io.reflexfit.problem.Loss;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.problem.Penalty;
import io.reflexfit.problem.Unknowns;
import io.reflexfit.search.Descents;
import io.reflexfit.search.Engine;
import io.reflexfit.search.FirstFit;
import io.reflexfit.search.FirstPass;
import io.reflexfit.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A simulated day of the radar, after a first pass with the default settings. */
public record RadarDay(
    Settings settings,
    Model model,
    List<Observation> profiles,
    List<FirstFit> fits,
    Population learned) {

  public static RadarDay fitted() {
    Simulator simulator = new Simulator(1, true);
    Settings settings = Engine.resolve(simulator.radar());
    Engine engine = Engine.of(settings);
    List<Observation> profiles =
        simulator.day(0).stream().map(Simulator.Sounding::observation).toList();
    Memory memory = engine.newMemory();
    FirstPass pass = engine.first(profiles, memory.population());
    engine.evolve(memory, pass.lessons());
    return new RadarDay(settings, engine.model(), profiles, pass.fits(), memory.population());
  }

  /** The default descent, at this tolerance. */
  Descent descent(double tolerance) {
    return Descents.of(settings.with("tolerance", tolerance), Unknowns.of(model).size());
  }

  /**
   * Objectives for profiles spread evenly over the day. Each starts at the solution of the profile
   * before it, whose gain stands in for the calibration's prior.
   */
  List<Objective> warmFits(int count, boolean bounded) {
    Unknowns unknowns = bounded ? Unknowns.of(model) : withoutBounds(Unknowns.of(model));
    int gain = unknowns.indexOf("ln_gain");
    double drift = settings.number("faraday.gain-drift");
    Penalty priors = model.penalty();
    int[] warm =
        IntStream.range(1, fits.size())
            .filter(i -> fits.get(i - 1).unknowns().length > 0)
            .toArray();
    int taken = Math.min(count, warm.length);
    List<Objective> objectives = new ArrayList<>();
    for (int n = 0; n < taken; n++) {
      int i = warm[n * warm.length / taken];
      double[] start = fits.get(i - 1).unknowns();
      Observation profile = model.prepare(profiles.get(i));
      Penalty penalty = priors.plus(Penalty.gaussian(gain, start[gain], drift));
      objectives.add(
          new Objective(unknowns, profile, model.forward(profile), start, penalty, Loss.SQUARED));
    }
    return objectives;
  }

  private static Unknowns withoutBounds(Unknowns bounded) {
    List<Parameter> free = new ArrayList<>();
    for (int k = 0; k < bounded.size(); k++) {
      Parameter own = bounded.get(k);
      Parameter plain = Parameter.of(k < 2 ? own.name() : "coefficient_" + k, own.start());
      free.add(own.step().isPresent() ? plain.withStep(own.step().getAsDouble()) : plain);
    }
    return Unknowns.of(free, List.of());
  }
}
