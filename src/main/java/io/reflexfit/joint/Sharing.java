package io.reflexfit.joint;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Distribution;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Which of a model's parameters are shared, and which have a population.
 *
 * @param shared the indices of the shared ones
 * @param sharedBy for each, the groups that have one value
 * @param families the largest groups that share nothing with each other, each a problem of its own
 * @param varying the indices of those with a population
 * @param populations the groups that each have one
 */
@Internal
public record Sharing(
    List<Parameter> parameters,
    int[] shared,
    List<Cohorts> sharedBy,
    Cohorts families,
    int[] varying,
    Cohorts populations) {
  /** Refuses marks that contradict each other. */
  public static Sharing of(List<Parameter> parameters) {
    parameters.forEach(Sharing::requireConsistent);
    int[] shared = indices(parameters, parameter -> parameter.sharedLabels().isPresent());
    int[] varying = indices(parameters, parameter -> parameter.population().isPresent());
    List<Cohorts> sharedBy =
        Arrays.stream(shared)
            .mapToObj(k -> new Cohorts(parameters.get(k).sharedLabels().orElseThrow()))
            .toList();
    List<String> common =
        sharedBy.stream()
            .limit(1)
            .flatMap(first -> first.labels().stream())
            .filter(label -> sharedBy.stream().allMatch(other -> other.labels().contains(label)))
            .toList();
    List<List<String>> groupings =
        Arrays.stream(varying)
            .mapToObj(k -> parameters.get(k).populationLabels())
            .distinct()
            .toList();
    if (groupings.size() > 1) {
      throw new InvalidInputException(
          "The parameters with a population have one joint prior, so they need the same labels, not %s and %s."
              .formatted(groupings.get(0), groupings.get(1)));
    }
    return new Sharing(
        parameters,
        shared,
        sharedBy,
        new Cohorts(common),
        varying,
        groupings.isEmpty() ? Cohorts.ONE : new Cohorts(groupings.get(0)));
  }

  public boolean isEmpty() {
    return shared.length + varying.length == 0;
  }

  public boolean isLogged(int index) {
    return index < parameters.size()
        && parameters.get(index).population().equals(Optional.of(Distribution.LOGNORMAL));
  }

  /** The shared values that an observation depends on, in the order of {@link #shared}. */
  public List<SharedValues.Slot> slotsOf(Observation observation) {
    List<SharedValues.Slot> slots = new ArrayList<>(shared.length);
    for (int s = 0; s < shared.length; s++) {
      slots.add(new SharedValues.Slot(s, sharedBy.get(s).keyOf(observation)));
    }
    return slots;
  }

  public Parameter parameterOf(SharedValues.Slot slot) {
    return parameters.get(shared[slot.parameter()]);
  }

  public void requireLabels(Collection<String> present) {
    for (int s = 0; s < shared.length; s++) {
      sharedBy
          .get(s)
          .requireAmong(present, "The shared parameter '" + parameters.get(shared[s]).name() + "'");
    }
    populations.requireAmong(present, "The population");
  }

  /** Equal where a learned population means the same. Memories store it. */
  public String populationKind() {
    return Arrays.stream(varying)
            .mapToObj(k -> (isLogged(k) ? "ln " : "") + parameters.get(k).name())
            .toList()
        + " by "
        + populations.labels();
  }

  /** Equal where all that is learned means the same. */
  public String kind() {
    return Arrays.toString(shared) + sharedBy + populationKind();
  }

  private static int[] indices(List<Parameter> parameters, Predicate<Parameter> marked) {
    return IntStream.range(0, parameters.size())
        .filter(k -> marked.test(parameters.get(k)))
        .toArray();
  }

  private static void requireConsistent(Parameter parameter) {
    boolean shared = parameter.sharedLabels().isPresent();
    boolean varies = parameter.population().isPresent();
    String mark = shared ? "is shared" : "has a population";
    if (shared && varies) {
      throw refusal(parameter, "is shared, so it cannot have a population too");
    }
    if ((shared || varies) && parameter.isFixed()) {
      throw refusal(
          parameter,
          mark
              + ", so it cannot also be fixed"
              + parameter
                  .startColumn()
                  .map(column -> " by the column '" + column + "'")
                  .orElse(""));
    }
    if ((shared || varies) && parameter.drift().isPresent()) {
      throw refusal(parameter, mark + ", so it cannot also drift");
    }
    if (varies && Double.isFinite(parameter.priorSigma())) {
      throw refusal(parameter, "has a population, which is its prior, so it cannot have another");
    }
    if (parameter.population().equals(Optional.of(Distribution.LOGNORMAL))
        && !(parameter.start() > 0)) {
      throw refusal(parameter, "is lognormal, so it needs a start above 0");
    }
  }

  private static InvalidInputException refusal(Parameter parameter, String complaint) {
    return new InvalidInputException("Parameter '" + parameter.name() + "' " + complaint + ".");
  }
}
