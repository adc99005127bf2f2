package io.reflexfit.cli;

import io.reflexfit.InvalidInputException;
import io.reflexfit.input.InputFile;
import io.reflexfit.models.formula.FormulaNames;
import io.reflexfit.problem.Observation;
import io.reflexfit.run.staging.Input;
import io.reflexfit.settings.Settings;
import io.reflexfit.text.InputFormat;
import io.reflexfit.text.ObservationSink;
import io.reflexfit.text.cell.Cells;
import io.reflexfit.text.cell.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;

/**
 * A formula from the command line, made into settings: each name in it that is neither declared nor
 * a column of the input becomes a parameter.
 */
final class TypedFormula {
  private static final int FILES_TRIED = 5;
  private static final long CELLS_READ = 2000;
  private static final String PARAMETERS = "formula.parameters";
  private static final Pattern USES_X = Pattern.compile("\\bx\\b");

  private final List<String> parameters = new ArrayList<>();
  private final List<String> columns = new ArrayList<>();
  private Settings settings;

  /** {@code headings} are those of the input's columns that a formula could use. */
  TypedFormula(String text, Settings given, List<String> headings) {
    if (given.has("model") && !given.text("model").equals("formula")) {
      throw new InvalidInputException(
          "--formula cannot be used with the model " + Cells.quoted(given.text("model")) + ".");
    }
    String expression = text.replaceFirst("^\\s*y\\s*=(?!=)\\s*", "");
    settings = given.with("model", "formula").with("formula.expression", expression);
    parameters.addAll(namesUnder(PARAMETERS));
    boolean usesX =
        USES_X.matcher(expression).find()
            || !namesUnder("formula.states").isEmpty()
            || !namesUnder("formula.define").isEmpty();
    for (String name : FormulaNames.undeclared(settings)) {
      (isColumn(name, headings, usesX) ? columns : parameters).add(name);
    }
    if (!usesX && columns.isEmpty()) {
      throw new InvalidInputException(
          "The formula uses neither x nor a column of the input, so it is a constant. Write x for what varies along a curve, as in \"a*exp(-k*x)\".");
    }
    if (parameters.isEmpty()) {
      throw new InvalidInputException(
          "The formula has nothing to fit: each of its names is x or a column of the input. To make one a parameter, add --set formula.parameters.NAME.start=1.");
    }
    parameters.forEach(this::giveStart);
  }

  /** Letter case counts, so that a column C does not take the parameter c, unless x is wanting. */
  private boolean isColumn(String name, List<String> headings, boolean usesX) {
    return namesUnder("input.columns").contains(name)
        || headings.stream()
            .map(heading -> Names.withoutUnit(heading).strip())
            .anyMatch(
                h -> h.equals(name) || (!usesX && name.length() > 1 && h.equalsIgnoreCase(name)));
  }

  private List<String> namesUnder(String key) {
    return settings.has(key) ? settings.section(key).names() : List.of();
  }

  /** The search looks over the whole range, so any start within the bounds will do. */
  private void giveStart(String name) {
    String key = PARAMETERS + "." + Settings.key(name) + ".";
    if (settings.has(key + "start") || settings.has(key + "start-column")) {
      return;
    }
    double min =
        settings.has(key + "min") ? settings.number(key + "min") : Double.NEGATIVE_INFINITY;
    double max =
        settings.has(key + "max") ? settings.number(key + "max") : Double.POSITIVE_INFINITY;
    double start = min < 1 && 1 < max ? 1 : (min + max) / 2;
    if (Double.isInfinite(start)) {
      start = start > 0 ? 2 * min : max > 0 ? max / 2 : 2 * max - 1;
    }
    settings = settings.with(key + "start", start);
  }

  Settings settings() {
    return settings;
  }

  List<String> parameters() {
    return parameters;
  }

  /** How the names were understood. */
  String meaning() {
    return "Parameters: "
        + String.join(", ", parameters)
        + (columns.isEmpty() ? "." : ". Columns of the input: " + String.join(", ", columns) + ".");
  }

  /** Of a table, or of the first file that can be read. */
  static List<String> headingsOf(Input source, Settings given) {
    if (source instanceof Input.Rows table) {
      return table.rows().get().columns().stream().filter(name -> !name.equals("sigma")).toList();
    }
    String input = ((Input.Archive) source).pathOrGlob();
    Settings defaults = Settings.resource(TypedFormula.class, "/io/reflexfit/reference.conf");
    InputFormat format = InputFormat.of(given.without("input.columns").over(defaults), List.of());
    List<String> found = new ArrayList<>();
    ObservationSink sink =
        new ObservationSink() {
          @Override
          public void whole(Observation observation) {}

          @Override
          public void piece(Observation observation) {}

          @Override
          public void offer(List<String> headings) {
            found.addAll(headings);
          }
        };
    InvalidInputException first = null;
    for (InputFile file : InputFile.list(input).stream().limit(FILES_TRIED).toList()) {
      try {
        file.sample(format, sink, CELLS_READ);
        return found;
      } catch (InvalidInputException unreadable) {
        first = first == null ? unreadable : first;
      }
    }
    throw Objects.requireNonNull(first);
  }
}
