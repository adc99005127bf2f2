package io.reflexfit.models.formula;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.settings.Suggestions;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** A formula with nothing to fit, such as a kernel. An instance belongs to one thread. */
@Internal
public final class Expression {
  private final Program program;
  private final int[] order;

  private Expression(Program program, int[] order) {
    this.program = program;
    this.order = order;
  }

  /** Reads a formula in these variables. Throws {@link InvalidInputException} for a mistake. */
  public static Expression parse(String text, List<String> variables) {
    Parser.Parsed parsed = Parser.parse(text, List.of());
    parsed
        .columns()
        .forEach(
            (name, mention) -> {
              if (!variables.contains(name)) {
                throw unknownName(
                    mention, name, "is not one of " + String.join(", ", variables), variables);
              }
            });
    if (parsed.graph().holds(Op::accumulates, parsed.root())) {
      throw FormulaText.of(text).mistake(0, "'convolve' cannot stand here.");
    }
    int[] order = parsed.columns().keySet().stream().mapToInt(variables::indexOf).toArray();
    return new Expression(new Program(parsed, 0, k -> false), order);
  }

  /** The value at each point, given an array of the same length for each variable, in order. */
  public double[] evaluate(double[]... variables) {
    double[][] columns = new double[order.length][];
    for (int j = 0; j < order.length; j++) {
      columns[j] = variables[order[j]];
    }
    double[] values = new double[variables[0].length];
    program.on(columns, values.length).predict(new double[0], values);
    return values;
  }

  static InvalidInputException unknownName(
      FormulaText.Mention mention, String name, String complaint, Collection<String> known) {
    List<String> candidates = new ArrayList<>(known);
    candidates.add("pi");
    String advice =
        Functions.named(name) != null
            ? " The function needs brackets: " + name + "(...)."
            : switch (name) {
              case "e" -> " For Euler's number, write exp(1).";
              case "i", "j" -> " For the imaginary unit, write 1i.";
              default -> Suggestions.hint(name, candidates);
            };
    return mention.mistake("'" + name + "' " + complaint + "." + advice);
  }
}
