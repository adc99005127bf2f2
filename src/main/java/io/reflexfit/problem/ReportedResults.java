package io.reflexfit.problem;

import io.reflexfit.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** What the {@code fits} table reports of a model. */
@Internal
public final class ReportedResults {
  /** The first columns of {@code fits}, for every model. */
  public static final List<String> COMMON_COLUMNS =
      List.of(
          "id",
          "time",
          "status",
          "message",
          "rss",
          "reduced_chi2",
          "iterations",
          "evaluations",
          "starts",
          "start_origin");

  /** The column of {@code fits} that follows the model's own. */
  public static final String SETTINGS_ID = "settings_id";

  private ReportedResults() {}

  /**
   * Its results, and then each free parameter that has no result of its name. Rivals and
   * undetermined directions are seen only through these. A model with functions keeps its
   * parameters to itself.
   */
  public static List<Quantity> of(Model model) {
    List<Quantity> results = new ArrayList<>(model.results());
    // Names as Spark compares them, with those that every table has.
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    taken.addAll(COMMON_COLUMNS);
    taken.add(SETTINGS_ID);
    results.forEach(result -> taken.addAll(List.of(result.name(), result.name() + "_err")));
    List<Parameter> parameters = model.functions().isEmpty() ? model.parameters() : List.of();
    for (int k = 0; k < parameters.size(); k++) {
      Parameter parameter = parameters.get(k);
      String name = parameter.name();
      if (!parameter.isFixed() && !taken.contains(name) && !taken.contains(name + "_err")) {
        results.add(Quantity.unknown(name, parameter.unit(), k));
      }
    }
    return results;
  }
}
