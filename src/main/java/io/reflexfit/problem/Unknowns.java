package io.reflexfit.problem;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.numeric.BandedRows;
import io.reflexfit.settings.Suggestions;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The layout of the vector that a {@link Forward} receives: the model's parameters in their order,
 * fixed ones too, and then the coefficients of each unknown function.
 */
public final class Unknowns {
  private final List<Parameter> all;
  private final List<UnknownFunction> functions;
  private final int parameterCount;
  private final int[] free;
  private final double[] lower;
  private final double[] upper;
  private final boolean anyPooled;

  private Unknowns(List<Parameter> parameters, List<UnknownFunction> functions) {
    List<Parameter> joined = new ArrayList<>(parameters);
    functions.forEach(function -> joined.addAll(function.coefficients()));
    all = List.copyOf(joined);
    this.functions = List.copyOf(functions);
    parameterCount = parameters.size();
    free = IntStream.range(0, all.size()).filter(i -> !joined.get(i).isFixed()).toArray();
    lower = IntStream.of(free).mapToDouble(i -> joined.get(i).min()).toArray();
    upper = IntStream.of(free).mapToDouble(i -> joined.get(i).max()).toArray();
    anyPooled =
        parameters.stream()
            .anyMatch(p -> p.sharedLabels().isPresent() || p.population().isPresent());
    Set<String> names = new HashSet<>();
    for (Parameter parameter : all) {
      if (!names.add(parameter.name())) {
        throw new InvalidInputException(
            "The model has two unknowns called '" + parameter.name() + "'.");
      }
    }
  }

  public static Unknowns of(Model model) {
    return of(model.parameters(), model.functions());
  }

  public static Unknowns of(List<Parameter> parameters, List<UnknownFunction> functions) {
    return new Unknowns(parameters, functions);
  }

  /** The same unknowns, with the grid steps of these parameters and functions replaced. */
  @Internal
  public Unknowns withSteps(Map<String, Double> steps) {
    return new Unknowns(
        all.subList(0, parameterCount).stream()
            .map(
                p ->
                    steps.containsKey(p.name()) ? p.withStep(steps.getOrDefault(p.name(), 0.0)) : p)
            .toList(),
        functions.stream()
            .map(
                f ->
                    steps.containsKey(f.name()) ? f.withStep(steps.getOrDefault(f.name(), 0.0)) : f)
            .toList());
  }

  /** The length of the vector. */
  public int size() {
    return all.size();
  }

  /** What stands at an index. A function's coefficients are called {@code NAME[k]}. */
  public Parameter get(int index) {
    return all.get(index);
  }

  /** The index of a parameter, or of a function's first coefficient. */
  public int indexOf(String name) {
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i).name().equals(name) || all.get(i).name().equals(name + "[0]")) {
        return i;
      }
    }
    throw new InvalidInputException(
        "The model has no unknown '" + name + "'." + Suggestions.hint(name, names()));
  }

  /** Evaluates the named function at these points. Beyond its knots, the end values hold. */
  public Sampler sampler(String function, double... points) {
    return new Sampler(rows(function, points, 0), function(function).isLogarithmic());
  }

  /** The declared start of every unknown. */
  public double[] start() {
    return all.stream().mapToDouble(Parameter::start).toArray();
  }

  /** The names of the parameters, then of the functions. */
  @Internal
  public List<String> names() {
    List<String> names = new ArrayList<>();
    all.subList(0, parameterCount).forEach(parameter -> names.add(parameter.name()));
    functions.forEach(function -> names.add(function.name()));
    return names;
  }

  @Internal
  public List<UnknownFunction> functions() {
    return functions;
  }

  /** The indices of the unknowns that are not fixed. Shared: do not change it. */
  @Internal
  public int[] free() {
    return free;
  }

  /** Whether a parameter is shared or has a population. */
  @Internal
  public boolean anyPooled() {
    return anyPooled;
  }

  /** The matrix from the whole vector to a derivative of a function's spline. */
  @Internal
  public BandedRows rows(String function, double[] points, int derivative) {
    return function(function).spline().rows(points, derivative).shifted(indexOf(function));
  }

  /** The bounds of the free unknowns. Shared: do not change them. */
  double[] lower() {
    return lower;
  }

  double[] upper() {
    return upper;
  }

  UnknownFunction function(String name) {
    return functions.stream()
        .filter(function -> function.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new InvalidInputException("The model has no function '" + name + "'."));
  }
}
