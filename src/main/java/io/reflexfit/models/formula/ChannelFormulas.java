package io.reflexfit.models.formula;

import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A formula for each channel, over parameters that they have in common. */
final class ChannelFormulas implements Model {
  private final List<Parameter> parameters;
  private final SortedMap<String, FormulaModel> byChannel = new TreeMap<>();
  private final @Nullable FormulaModel otherwise;

  /** {@code common} serves the channels that have no expression of their own. */
  ChannelFormulas(
      Map<String, String> expressions, @Nullable String common, List<Parameter> parameters) {
    this.parameters = parameters;
    expressions.forEach(
        (channel, expression) ->
            byChannel.put(channel, new FormulaModel(expression, parameters, List.of())));
    otherwise = common == null ? null : new FormulaModel(common, parameters, List.of());
  }

  @Override
  public List<Parameter> parameters() {
    return parameters;
  }

  /** Any other column is needed only by the channels whose formulas name it. */
  @Override
  public List<String> columns() {
    return all()
        .flatMap(formula -> formula.columns().stream())
        .distinct()
        .filter(
            name -> all().allMatch(formula -> formula.columns().contains(name)) || name.equals("x"))
        .toList();
  }

  @Override
  public List<String> optionalColumns() {
    return all()
        .flatMap(
            formula ->
                Stream.concat(formula.columns().stream(), formula.optionalColumns().stream()))
        .distinct()
        .filter(name -> !columns().contains(name))
        .toList();
  }

  @Override
  public Forward forward(Observation observation) {
    FormulaModel formula = byChannel.getOrDefault(observation.channel(), otherwise);
    if (formula == null) {
      throw new InvalidInputException(
          "there is no formula for the channel '%s'; formula.channels has %s"
              .formatted(observation.channel(), String.join(", ", byChannel.keySet())));
    }
    return formula.forward(observation);
  }

  @Override
  public String identity() {
    return byChannel.keySet() + all().map(FormulaModel::identity).collect(Collectors.joining("; "));
  }

  private Stream<FormulaModel> all() {
    return Stream.concat(byChannel.values().stream(), Stream.ofNullable(otherwise));
  }
}
