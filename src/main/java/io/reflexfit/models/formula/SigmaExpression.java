package io.reflexfit.models.formula;

import io.reflexfit.problem.NoiseLaw;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gaussian noise whose sigma is an expression of the fitted value, and of columns. */
final class SigmaExpression implements NoiseLaw {
  private static final String FITTED = "fitted";

  /** The Gauss–Legendre rule of five points, on 0 to 1. */
  private static final double[] NODES = {
    0.046910077030668, 0.2307653449471585, 0.5, 0.7692346550528415, 0.953089922969332
  };

  private static final double[] WEIGHTS = {
    0.1184634425280945, 0.2393143352496832, 64.0 / 225, 0.2393143352496832, 0.1184634425280945
  };

  /** A panel of the integral spans at most this change in the logarithm of the value. */
  private static final double PANEL = 0.5;

  private static final int MOST_PANELS = 24;

  private final Map<String, FormulaText.Mention> columns;
  private final List<String> names;
  private final int fittedColumn;
  private final Routine routine;
  private final double[] result = new double[1];

  SigmaExpression(FormulaText source, Blueprint blueprint, List<Parameter> parameters) {
    Scope scope = blueprint.scope(parameters.stream().map(Parameter::name).toList());
    int root = scope.readReal(source);
    if (scope.graph().holds(Op::accumulates, root)) {
      throw source.mistake(
          0, "it cannot hold a state or a convolution. The fitted value is 'fitted'.");
    }
    for (int k : scope.graph().leaves(Op.PARAMETER, root).stream().toArray()) {
      if (!parameters.get(k).isFixed() || parameters.get(k).startColumn().isPresent()) {
        throw source.mistake(
            0,
            "the noise cannot depend on the parameter '%s'. Write the fitted value as 'fitted'; errors = scaled finds a common factor."
                .formatted(parameters.get(k).name()));
      }
    }
    names = List.copyOf(scope.columns().keySet());
    fittedColumn = scope.numberOf(FITTED);
    columns = new LinkedHashMap<>(scope.columns());
    columns.remove(FITTED);
    routine = Routine.compiled(scope.graph(), root);
    routine.setParameters(parameters.stream().mapToDouble(Parameter::start).toArray());
  }

  Map<String, FormulaText.Mention> columns() {
    return columns;
  }

  boolean followsFit() {
    return fittedColumn >= 0;
  }

  /** A sigma that does not follow the fit is as good as a column. */
  Observation prepare(Observation observation) {
    return followsFit() ? observation.withNoise(this) : weigh(observation);
  }

  @Override
  public Observation weigh(Observation observation) {

    AtPoints points = on(observation);
    double[] sigma = new double[observation.size()];
    Arrays.setAll(sigma, i -> points.sigma(i, observation.y()[i]));
    return observation.withSigma(sigma);
  }

  @Override
  public AtPoints on(Observation observation) {
    return new Bound(
        observation.y(),
        names.stream()
            .map(name -> name.equals(FITTED) ? observation.y() : observation.column(name))
            .toArray(double[][]::new));
  }

  private final class Bound implements AtPoints {
    private final double[] y;
    private final double[][] values;

    Bound(double[] y, double[][] values) {
      this.y = y;
      this.values = values;
    }

    @Override
    public double sigma(int i, double fitted) {
      for (int column = 0; column < values.length; column++) {
        routine.setColumn(column, column == fittedColumn ? fitted : values[column][i]);
      }
      routine.run(result);
      return Math.abs(result[0]);
    }

    /**
     * Integrates in the logarithm of the value's size, or of that plus sigma if that stays above 0.
     */
    @Override
    public double residual(int i, double fitted) {
      double floor = sigma(i, 0);
      double integral;
      if (fitted * y[i] < 0) {
        integral =
            floor > 0 ? integral(i, 0, fitted, floor) - integral(i, 0, y[i], floor) : Double.NaN;
      } else {
        integral = integral(i, y[i], fitted, floor > 0 && Double.isFinite(floor) ? floor : 0);
      }
      return Math.copySign(Math.sqrt(2 * Math.max(0, integral)), fitted - y[i]);
    }

    /** ∫ (t - y) / σ(t)² dt between two values that are on one side of 0. */
    private double integral(int i, double from, double to, double floor) {
      double side = Math.signum(from + to);
      double base = Math.abs(from) + floor;
      double length = Math.log1p((Math.abs(to) - Math.abs(from)) / base);
      int panels = (int) Math.min(MOST_PANELS, 1 + Math.abs(length) / PANEL);
      double sum = 0;
      for (int panel = 0; panel < panels; panel++) {
        for (int j = 0; j < NODES.length; j++) {
          double gone = base * Math.expm1(length * (panel + NODES[j]) / panels);
          double sigma = sigma(i, from + side * gone);
          sum += WEIGHTS[j] * ((from - y[i] + side * gone) / sigma) * ((base + gone) / sigma);
        }
      }
      return panels == 0 ? Double.NaN : side * sum * length / panels;
    }

    @Override
    public double slope(int i, double fitted, double residual) {
      double sigma = sigma(i, fitted);
      return residual == 0 ? 1 / sigma : (fitted - y[i]) / sigma / (sigma * residual);
    }

    @Override
    public double score(int i, double fitted) {
      return (fitted - y[i]) / sigma(i, fitted);
    }

    @Override
    public double surprise(int i, double fitted) {
      double score = score(i, fitted);
      return score * score + Math.log(2 * Math.PI) + 2 * Math.log(sigma(i, fitted));
    }
  }
}
