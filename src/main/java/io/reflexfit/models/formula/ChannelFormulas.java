package io.reflexfit.models.formula;

import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.NamesColumns;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.problem.Quantity;
import java.util.Collection;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A formula for each channel, over parameters that they have in common. */
final class ChannelFormulas implements Model, NamesColumns {
  private final DerivedResults derived;
  private final SortedMap<String, FormulaModel> byChannel;
  private final @Nullable FormulaModel otherwise;

  /** {@code otherwise} serves the channels that have no expression of their own. */
  ChannelFormulas(
      SortedMap<String, FormulaModel> byChannel,
      @Nullable FormulaModel otherwise,
      DerivedResults derived) {
    this.byChannel = byChannel;
    this.otherwise = otherwise;
    this.derived = derived;
  }

  @Override
  public List<Parameter> parameters() {
    return derived.parameters();
  }

  @Override
  public List<Quantity> results() {
    return derived.results();
  }

  /** A channel with no formula may hold only doses, and is refused once a point of it is fitted. */
  @Override
  public Observation prepare(Observation observation) {
    FormulaModel formula = byChannel.getOrDefault(observation.channel(), otherwise);
    return formula == null ? observation : formula.prepare(observation);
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
  public InvalidInputException missingColumn(String name, Collection<String> present) {
    return all()
        .filter(formula -> formula.columns().contains(name))
        .findFirst()
        .orElseThrow()
        .missingColumn(name, present);
  }

  @Override
  public String identity() {
    return byChannel.keySet() + all().map(FormulaModel::identity).collect(Collectors.joining("; "));
  }

  private Stream<FormulaModel> all() {
    return Stream.concat(byChannel.values().stream(), Stream.ofNullable(otherwise));
  }
}
