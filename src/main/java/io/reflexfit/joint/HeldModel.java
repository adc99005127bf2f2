package io.reflexfit.joint;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Axis;
import io.reflexfit.problem.Distribution;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Guide;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.problem.Penalty;
import io.reflexfit.problem.Quantity;
import io.reflexfit.problem.ReportedResults;
import io.reflexfit.problem.Structured;
import io.reflexfit.problem.UnknownFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A model as a joint problem sees it: its shared parameters are held, or left free for their
 * slopes, and a lognormal parameter is replaced by its logarithm, for which the population's prior
 * is linear.
 */
@Internal
public final class HeldModel implements Model {
  private final Model model;
  private final List<Parameter> parameters;
  private final int[] logged;

  private HeldModel(Model model, List<Parameter> parameters, int[] logged) {
    this.model = model;
    this.parameters = parameters;
    this.logged = logged;
  }

  /** {@code holds}: whether the shared parameters are fixed. Their priors are the family's. */
  public static Model of(Model model, Sharing sharing, boolean holds) {
    List<Parameter> parameters = new ArrayList<>(sharing.parameters());
    for (int k : sharing.shared()) {
      Parameter bare = parameters.get(k).withPrior(0, Double.POSITIVE_INFINITY);
      parameters.set(k, holds ? bare.fixed() : bare);
    }
    Model own = model instanceof Structured formula ? formula.with(List.copyOf(parameters)) : model;
    int[] logged = Arrays.stream(sharing.varying()).filter(sharing::isLogged).toArray();
    if (logged.length == 0 && own instanceof Structured) {
      return own;
    }
    for (int k : logged) {
      Parameter plain = parameters.get(k);
      if (IntStream.range(0, model.penalty().size())
          .anyMatch(row -> model.penalty().rows().entry(row, k) != 0)) {
        throw new InvalidInputException(
            "Parameter '"
                + plain.name()
                + "' is lognormal, so the model's penalty cannot depend on it.");
      }
      parameters.set(
          k,
          Parameter.of(plain.name(), Math.log(plain.start()))
              .between(Math.log(Math.max(0, plain.min())), Math.log(plain.max()))
              .inPopulation(Distribution.NORMAL));
    }
    return new HeldModel(own, List.copyOf(parameters), logged);
  }

  /**
   * A vector of the model itself in these terms. A value that has no logarithm is taken from {@code
   * otherwise}.
   */
  public static double[] logged(Sharing sharing, double[] plain, double[] otherwise) {
    double[] vector = plain.clone();
    for (int k : sharing.varying()) {
      if (sharing.isLogged(k)) {
        vector[k] = plain[k] > 0 ? StrictMath.log(plain[k]) : otherwise[k];
      }
    }
    return vector;
  }

  @Override
  public List<Parameter> parameters() {
    return parameters;
  }

  @Override
  public Forward forward(Observation observation) {
    Forward inner = model.forward(observation);
    if (logged.length == 0) {
      return inner;
    }
    if (!(inner instanceof Forward.WithJacobian exact)) {
      return (unknowns, predicted) -> inner.predict(plain(unknowns), predicted);
    }
    return new Forward.WithJacobian() {
      @Override
      public void predict(double[] unknowns, double[] predicted) {
        exact.predict(plain(unknowns), predicted);
      }

      @Override
      public void jacobian(double[] unknowns, double[][] columns) {
        double[] plain = plain(unknowns);
        exact.jacobian(plain, columns);
        for (int k : logged) {
          double[] column = columns[k];
          Arrays.setAll(column, i -> column[i] * plain[k]);
        }
      }
    };
  }

  @Override
  public List<Quantity> results() {
    return ReportedResults.of(model).stream().map(this::logged).toList();
  }

  /** With logarithms, the model's advice on starts is in other terms, and only its doubts count. */
  @Override
  public Guide guide() {
    Guide inner = model.guide();
    if (logged.length == 0) {
      return inner;
    }
    return new Guide() {
      @Override
      public boolean keepsGaps() {
        return inner.keepsGaps();
      }

      @Override
      public Optional<String> maskedColumn() {
        return inner.maskedColumn();
      }

      @Override
      public Optional<String> objection(double[] unknowns, Observation observation) {
        double[] plain = plain(unknowns);
        return keepsOrder(model, k -> plain[k])
            ? inner.objection(plain, observation)
            : Optional.of("the fit breaks formula.ordered");
      }
    };
  }

  /** Whether the values rise where the model asks it. One that is NaN is not judged. */
  public static boolean keepsOrder(Model model, IntToDoubleFunction value) {
    for (int[] list : model instanceof Structured formula ? formula.ordered() : List.<int[]>of()) {
      double[] values =
          Arrays.stream(list).mapToDouble(value).filter(v -> !Double.isNaN(v)).toArray();
      if (IntStream.range(1, values.length).anyMatch(i -> values[i] < values[i - 1])) {
        return false;
      }
    }
    return true;
  }

  @Override
  public List<UnknownFunction> functions() {
    return model.functions();
  }

  @Override
  public Optional<Axis> profileAxis() {
    return model.profileAxis();
  }

  @Override
  public List<String> columns() {
    return model.columns();
  }

  @Override
  public Observation prepare(Observation observation) {
    return model.prepare(observation);
  }

  @Override
  public Penalty penalty() {
    return model.penalty();
  }

  private Quantity logged(Quantity result) {
    return Quantity.withGradient(
        result.name(),
        result.unit(),
        (unknowns, gradient) -> {
          double[] plain = plain(unknowns);
          double value = result.evaluate(plain, gradient);
          for (int k : logged) {
            gradient[k] *= plain[k];
          }
          return value;
        });
  }

  private double[] plain(double[] unknowns) {
    double[] plain = unknowns.clone();
    for (int k : logged) {
      plain[k] = StrictMath.exp(unknowns[k]);
    }
    return plain;
  }
}
