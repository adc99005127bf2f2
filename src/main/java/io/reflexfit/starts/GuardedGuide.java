package io.reflexfit.starts;

import io.reflexfit.problem.Apparatus;
import io.reflexfit.problem.Guide;
import io.reflexfit.problem.ModelFailure;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Twin;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** A model's guide, whose exceptions and malformed answers count as the model's failure. */
record GuardedGuide(Guide guide, int size) implements Guide {
  @Override
  public List<double[]> baseImages() {
    return vectors("Guide.baseImages", guide::baseImages);
  }

  @Override
  public double[] start(double[] declared, Observation observation) {
    return vector("Guide.start", () -> guide.start(declared, observation));
  }

  @Override
  public Optional<double[]> features(double[] unknowns) {
    return ModelFailure.call("Guide.features", () -> guide.features(unknowns));
  }

  @Override
  public boolean keepsGaps() {
    return ModelFailure.call("Guide.keepsGaps", guide::keepsGaps);
  }

  @Override
  public int outlierWidth(Observation observation) {
    return ModelFailure.call("Guide.outlierWidth", () -> guide.outlierWidth(observation));
  }

  @Override
  public int[] strays(Observation observation) {
    return ModelFailure.call("Guide.strays", () -> guide.strays(observation));
  }

  @Override
  public int[] absent(Observation observation) {
    return ModelFailure.call("Guide.absent", () -> guide.absent(observation));
  }

  @Override
  public Optional<String> unusable(double[] unknowns, Observation observation) {
    return ModelFailure.call("Guide.unusable", () -> guide.unusable(unknowns, observation));
  }

  @Override
  public boolean needsErrors() {
    return ModelFailure.call("Guide.needsErrors", guide::needsErrors);
  }

  @Override
  public Optional<Apparatus> apparatus() {
    return ModelFailure.call("Guide.apparatus", guide::apparatus);
  }

  @Override
  public Optional<String> maskedColumn() {
    return ModelFailure.call("Guide.maskedColumn", guide::maskedColumn);
  }

  @Override
  public boolean calibrates(double[] unknowns, Observation observation) {
    return ModelFailure.call("Guide.calibrates", () -> guide.calibrates(unknowns, observation));
  }

  @Override
  public Optional<String> noSignal(Observation observation) {
    return ModelFailure.call("Guide.noSignal", () -> guide.noSignal(observation));
  }

  @Override
  public List<double[]> variations(double[] start, Observation observation) {
    return vectors("Guide.variations", () -> guide.variations(start, observation));
  }

  @Override
  public List<double[]> mutations(double[] unknowns, Observation observation) {
    return vectors("Guide.mutations", () -> guide.mutations(unknowns, observation));
  }

  @Override
  public List<double[]> rivals(double[] unknowns, Observation observation) {
    return vectors("Guide.rivals", () -> guide.rivals(unknowns, observation));
  }

  @Override
  public List<Twin> twins(double[] unknowns, Observation observation) {
    List<Twin> twins = ModelFailure.call("Guide.twins", () -> guide.twins(unknowns, observation));
    for (Twin twin : twins) {
      checked("Guide.twins", twin.unknowns());
    }
    return twins;
  }

  @Override
  public Optional<String> objection(double[] unknowns, Observation observation) {
    return ModelFailure.call("Guide.objection", () -> guide.objection(unknowns, observation));
  }

  @Override
  public Optional<double[]> crossed(double[] one, double[] other, RandomGenerator random) {
    return ModelFailure.call("Guide.crossed", () -> guide.crossed(one, other, random))
        .map(child -> checked("Guide.crossed", child));
  }

  @Override
  public Optional<double[]> mutated(double[] image, RandomGenerator random) {
    return ModelFailure.call("Guide.mutated", () -> guide.mutated(image, random))
        .map(child -> checked("Guide.mutated", child));
  }

  @Override
  public List<double[]> poses(double[] image) {
    return vectors("Guide.poses", () -> guide.poses(image));
  }

  private double[] vector(String method, Supplier<double[]> code) {
    return checked(method, ModelFailure.call(method, code));
  }

  private List<double[]> vectors(String method, Supplier<List<double[]>> code) {
    List<double[]> vectors = ModelFailure.call(method, code);
    for (double[] vector : vectors) {
      checked(method, vector);
    }
    return vectors;
  }

  private double[] checked(String method, double @Nullable [] vector) {
    if (vector == null || vector.length != size) {
      throw ModelFailure.in(method, new Misshapen(size));
    }
    return vector;
  }

  /** No line of the model threw it, so it has no trace. */
  private static final class Misshapen extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Misshapen(int size) {
      super("it must give vectors of all " + size + " unknowns", null, false, false);
    }
  }
}
