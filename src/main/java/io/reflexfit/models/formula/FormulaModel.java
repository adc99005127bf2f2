package io.reflexfit.models.formula;

import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Guide;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.NamesColumns;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.problem.Separable;
import io.reflexfit.problem.SideBySide;
import io.reflexfit.problem.Structured;
import io.reflexfit.problem.Term;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A formula over parameters and input columns. */
final class FormulaModel implements Model, NamesColumns, Structured {
  private final List<Parameter> parameters;

  private final Parser.Parsed formula;
  private final List<String> columns;
  private final Program program;

  private final Expansion expansion;
  private final Waves waves;
  private final List<int[]> ordered;

  FormulaModel(String expression, List<Parameter> parameters, List<int[]> ordered) {
    this.ordered = ordered;
    this.parameters = List.copyOf(parameters);

    formula = Parser.parse(expression, names());
    columns = List.copyOf(formula.columns().keySet());
    IntPredicate free = k -> !parameters.get(k).isFixed();
    program = new Program(formula, parameters.size(), free);
    expansion = Expansion.of(formula, free);
    long freeBits = 0;
    for (int k = 0; k < parameters.size(); k++) {
      freeBits |= free.test(k) ? Graph.bit(k) : 0;
    }
    waves = new Waves(formula, freeBits);
  }

  @Override
  public List<Term> terms() {
    return expansion.terms();
  }

  @Override
  public BitSet jumps() {
    return expansion.jumps();
  }

  @Override
  public Guide guide() {
    return new TermTrading(expansion);
  }

  @Override
  public boolean oscillates() {
    return waves.any();
  }

  @Override
  public double[] waveNumbers(double[] unknowns) {
    return waves.numbers(unknowns);
  }

  @Override
  public List<int[]> ordered() {
    return ordered;
  }

  @Override
  public Model with(List<Parameter> others) {
    return new FormulaModel(formula.text(), others, ordered);
  }

  @Override
  public Optional<SideBySide> sideBySide() {
    IntStream free =
        IntStream.range(0, parameters.size()).filter(k -> !parameters.get(k).isFixed());
    int[] wanted = IntStream.concat(free, IntStream.of(Separable.BASE)).toArray();
    return Optional.of(new LaneProgram(formula, new int[0], wanted).sideBySide());
  }

  @Override
  public List<Parameter> parameters() {
    return parameters;
  }

  @Override
  public List<String> columns() {
    return columns;
  }

  @Override
  public List<String> optionalColumns() {
    return parameters.stream().flatMap(p -> p.startColumn().stream()).distinct().toList();
  }

  @Override
  public Forward forward(Observation observation) {
    double[][] values = new double[columns.size()][];
    for (int j = 0; j < values.length; j++) {
      String name = columns.get(j);
      if (!name.equals("x") && !observation.columns().containsKey(name)) {
        List<String> present = new ArrayList<>(observation.columns().keySet());
        present.add("x");
        throw missingColumn(name, present);
      }
      values[j] = observation.column(name);
    }
    return program.on(values, observation.size());
  }

  @Override
  public InvalidInputException missingColumn(String name, Collection<String> present) {
    List<String> known = new ArrayList<>(names());
    known.addAll(present);
    return Expression.unknownName(
        formula, name, "is neither a parameter nor a column of the input", known);
  }

  /** The formula's tokens, so that a change of spacing alone keeps a memory usable. */
  @Override
  public String identity() {
    StringBuilder identity = new StringBuilder();
    Tokens tokens = new Tokens(formula.text());
    while (tokens.peek().kind() != Tokens.Kind.END) {
      identity.append(tokens.take().text().replace("**", "^"));
    }
    return identity.toString();
  }

  private List<String> names() {
    return parameters.stream().map(Parameter::name).toList();
  }
}
