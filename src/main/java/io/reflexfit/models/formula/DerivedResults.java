package io.reflexfit.models.formula;

import io.reflexfit.numeric.Polyline;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.problem.Quantity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The results that are expressions of the parameters. A result sees only the unknowns, so each
 * column in one becomes a fixed parameter that starts from that column.
 */
final class DerivedResults {
  private final Scope scope;
  private final List<Quantity> results = new ArrayList<>();
  private final List<Parameter> parameters;

  DerivedResults(Blueprint blueprint, List<Parameter> declared) {
    scope = blueprint.scope(declared.stream().map(Parameter::name).toList());
    for (Parameter parameter : declared) {
      results.add(Quantity.unknown(parameter.name(), parameter.unit(), results.size()));
    }
    blueprint.derived().forEach(derived -> results.add(quantity(derived, declared.size())));
    Stream<Parameter> constants =
        columns().keySet().stream()
            .map(name -> Parameter.of("`" + name + "`", 0).startingFrom(name).fixed());
    parameters = Stream.concat(declared.stream(), constants).toList();
  }

  private Quantity quantity(Blueprint.Derived derived, int count) {
    Graph graph = scope.graph();
    int root = scope.readReal(derived.source());
    if (graph.holds(Op::accumulates, root) || scope.numberOf("x") >= 0) {
      throw derived
          .source()
          .mistake(0, "a derived result is one number, and cannot depend on x or a state.");
    }
    int[] nodes = new int[count + 1];
    Arrays.setAll(nodes, k -> k == count ? root : new Derivatives(graph).of(root, k));
    Routine routine = Routine.interpreted(graph, nodes);
    int[] columns = routine.columns();
    return Quantity.withGradient(
        derived.name(),
        derived.unit(),
        (unknowns, gradient) -> {
          double[] values = new double[nodes.length];
          routine.setParameters(unknowns);
          for (int column : columns) {
            routine.setColumn(column, unknowns[count + column]);
          }
          routine.run(values);
          System.arraycopy(values, 0, gradient, 0, count);
          return Double.isFinite(values[count]) ? values[count] : Double.NaN;
        });
  }

  /** The declared parameters, and then the derived results. */
  List<Quantity> results() {
    return results;
  }

  /** The declared parameters, and then one for each column. */
  List<Parameter> parameters() {
    return parameters;
  }

  Map<String, FormulaText.Mention> columns() {
    return scope.columns();
  }

  /** The observation with each column's one value on every row, or else with a defect. */
  Observation prepare(Observation observation) {
    Observation prepared = observation;
    for (String name : columns().keySet()) {
      Polyline line = Inputs.line(observation, name);
      prepared =
          line.isConstant()
              ? prepared.withColumn(name, line.at(0))
              : prepared.withDefect(
                  "the column '" + name + "' must have one value, for formula.derived");
    }
    return prepared;
  }
}
