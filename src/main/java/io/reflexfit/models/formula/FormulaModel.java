package io.reflexfit.models.formula;

import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.ComplexData;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Guide;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.NamesColumns;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.problem.Quantity;
import io.reflexfit.problem.SideBySide;
import io.reflexfit.problem.Structured;
import io.reflexfit.problem.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A formula over parameters and input columns. */
final class FormulaModel implements Model, NamesColumns, Structured {
  private final FormulaText expression;
  private final Blueprint blueprint;
  private final DerivedResults derived;
  private final List<Parameter> parameters;
  private final List<int[]> ordered;
  private final Scope scope;
  private final Parser.Parsed formula;
  private final boolean complex;
  private final @Nullable SigmaExpression sigma;

  /** Every column that it needs, with the place that asks for it. */
  private final Map<String, FormulaText.Mention> mentions = new LinkedHashMap<>();

  /** The columns that only the ODE reads, from any row. A blank in one does not drop a point. */
  private final List<String> sparse = new ArrayList<>();

  private final Function<Observation, Forward> binding;
  private final Expansion expansion;
  private final Waves waves;

  /** {@code parameters} are those of {@code derived}, and may be fixed otherwise. */
  FormulaModel(
      FormulaText expression,
      Blueprint blueprint,
      DerivedResults derived,
      List<Parameter> parameters,
      List<int[]> ordered) {
    this.expression = expression;
    this.blueprint = blueprint;
    this.derived = derived;
    this.ordered = ordered;
    this.parameters = List.copyOf(parameters);
    scope = blueprint.scope(names());
    Graph graph = scope.graph();
    Value value = scope.read(expression);
    FormulaText.Mention whole = new FormulaText.Mention(expression, 0);
    complex = value.isComplex();
    int root =
        complex
            ? graph.of(Op.IF, scope.column(ComplexData.PART, whole), value.im(), value.re())
            : value.re();
    BitSet free = new BitSet();
    IntStream.range(0, parameters.size()).forEach(k -> free.set(k, !parameters.get(k).isFixed()));
    formula = new Parser.Parsed(graph, root, scope.columns());
    Set<String> byPoint = Set.copyOf(scope.columns().keySet());
    Dynamics dynamics =
        graph.holds(op -> op == Op.STATE, root) ? new Dynamics(blueprint, scope, free) : null;
    binding =
        graph.holds(Op::accumulates, root)
            ? new CurveProgram(scope, root, parameters, dynamics)::on
            : byPoint(new Program(formula, parameters.size(), free::get));
    expansion =
        Expansion.of(formula, free::get, dynamics == null ? new BitSet() : dynamics.parameters());
    waves = new Waves(formula, free.stream().mapToLong(Graph::bit).reduce(0, (a, b) -> a | b));

    sigma =
        blueprint.sigma() == null
            ? null
            : new SigmaExpression(blueprint.sigma(), blueprint, parameters);
    Map<String, FormulaText.Mention> ofSigma = sigma == null ? Map.of() : sigma.columns();
    mentions.putAll(scope.columns());
    mentions.keySet().stream()
        .filter(name -> !byPoint.contains(name) && !ofSigma.containsKey(name) && !name.equals("x"))
        .forEach(sparse::add);
    if (mentions.remove(ComplexData.PART) != null) {
      if (mentions.containsKey(ComplexData.IMAGINARY)) {
        throw expression.mistake(0, "a complex formula is fitted to y_imag, so it cannot read it.");
      }
      mentions.put(ComplexData.IMAGINARY, whole);
    }
    if (complex && sigma != null && sigma.followsFit()) {
      throw expression.mistake(
          0, "a complex formula's sigma cannot depend on 'fitted'. Give a column.");
    }
    ofSigma.forEach(mentions::putIfAbsent);
    derived.columns().forEach(mentions::putIfAbsent);
  }

  private Function<Observation, Forward> byPoint(Program program) {
    List<String> columns = List.copyOf(scope.columns().keySet());
    return observation -> {
      double[][] values = new double[columns.size()][];
      Arrays.setAll(values, j -> observation.column(columns.get(j)));
      return program.on(values, observation.size());
    };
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
  public boolean isComplex() {
    return complex;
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
    return new FormulaModel(expression, blueprint, derived, others, ordered);
  }

  @Override
  public Optional<SideBySide> sideBySide() {
    if (complex || formula.graph().holds(Op::accumulates, formula.root())) {
      return Optional.empty();
    }
    int[] free =
        IntStream.range(0, parameters.size()).filter(k -> !parameters.get(k).isFixed()).toArray();
    return Optional.of(new LaneSums(formula, free));
  }

  @Override
  public List<Parameter> parameters() {
    return parameters;
  }

  @Override
  public List<String> columns() {
    return List.copyOf(mentions.keySet());
  }

  @Override
  public List<String> optionalColumns() {
    return parameters.stream().flatMap(p -> p.startColumn().stream()).distinct().toList();
  }

  @Override
  public List<Quantity> results() {
    return derived.results();
  }

  @Override
  public Observation prepare(Observation observation) {
    for (String name : mentions.keySet()) {
      if (!name.equals("x") && !observation.columns().containsKey(name)) {
        List<String> present = new ArrayList<>(observation.columns().keySet());
        present.add("x");
        throw missingColumn(name, present);
      }
    }
    Observation prepared = observation;
    for (String name : sparse) {
      prepared = prepared.withColumn(name, observation.constant(name).orElse(0));
    }
    prepared = derived.prepare(prepared);
    prepared = sigma == null ? prepared : sigma.prepare(prepared);
    return complex ? ComplexData.stacked(prepared) : prepared;
  }

  @Override
  public Forward forward(Observation observation) {
    return binding.apply(observation);
  }

  @Override
  public InvalidInputException missingColumn(String name, Collection<String> present) {
    if (complex && name.equals(ComplexData.IMAGINARY)) {
      return new InvalidInputException(
          "The formula is complex, but the input has no column 'y_imag' with the imaginary part of y. Name it with input.y-imaginary, or fit real(...) or abs(...).");
    }
    List<String> known = new ArrayList<>(names());
    known.addAll(blueprint.definitions().keySet());
    blueprint.states().forEach(state -> known.add(state.name()));
    known.addAll(present);
    return Expression.unknownName(
        mentions.getOrDefault(name, new FormulaText.Mention(expression, 0)),
        name,
        "is neither a parameter nor a column of the input",
        known);
  }

  @Override
  public String identity() {
    StringBuilder identity = new StringBuilder(expression.identity());
    blueprint
        .definitions()
        .forEach(
            (name, source) ->
                identity.append(
                    scope.used().contains(name) ? "; " + name + "=" + source.identity() : ""));
    blueprint.ofStates().forEach(source -> identity.append("; ").append(source.identity()));
    return identity.toString();
  }

  private List<String> names() {
    return parameters.stream().map(Parameter::name).toList();
  }
}
