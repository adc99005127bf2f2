package io.reflexfit.models.formula;

import io.reflexfit.InvalidInputException;
import io.reflexfit.settings.Settings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that the settings say beside the fitted expression and its parameters.
 *
 * @param definitions the named expressions, with the derived results among them
 * @param initialX where the states start; NaN for each observation's first row
 */
record Blueprint(
    Map<String, FormulaText> definitions,
    List<Derived> derived,
    List<State> states,
    @Nullable FormulaText sigma,
    double initialX,
    double tolerance,
    int maxSteps) {
  static final int MAX_DEFINITIONS = 200;
  static final int MAX_STATES = 50;

  private static final List<String> DOSE_KEYS = List.of("dose-factor", "dose-duration", "dose-lag");

  /** A result that is one of the definitions. */
  record Derived(String name, String unit, FormulaText source) {}

  record State(String name, FormulaText initial, FormulaText rate, @Nullable Dosing dosing) {}

  /** How a state gets the amounts in a column. */
  record Dosing(FormulaText column, FormulaText factor, FormulaText duration, FormulaText lag) {}

  /** Refuses a clash of names. The expressions are not read yet. */
  static Blueprint of(Settings settings, List<String> parameters) {
    Map<String, String> owners = new HashMap<>(Map.of("x", "the input's axis"));
    parameters.forEach(name -> owners.put(name, "a parameter"));
    Map<String, FormulaText> definitions = new TreeMap<>();
    for (String name : present(settings, "formula.define", MAX_DEFINITIONS)) {
      FormulaText source = source(settings, Settings.key("formula", "define", name));
      definitions.put(claim(name, source, owners), source);
    }
    List<Derived> derived = new ArrayList<>();
    for (String name : present(settings, "formula.derived", MAX_DEFINITIONS)) {
      Derived result = derived(settings, name);
      definitions.put(claim(name, result.source(), owners), result.source());
      derived.add(result);
    }
    List<State> states = new ArrayList<>();
    for (String name : present(settings, "formula.states", MAX_STATES)) {
      State state = state(settings, name);
      claim(name, state.rate(), owners);
      states.add(state);
    }
    boolean fromFirstRow = settings.text("formula.initial-x").equals("first");
    return new Blueprint(
        definitions,
        derived,
        states,
        settings.has("formula.sigma") ? source(settings, "formula.sigma") : null,
        fromFirstRow ? Double.NaN : settings.number("formula.initial-x"),
        settings.number("formula.solver.tolerance", 1e-13, 1e-3),
        settings.integer("formula.solver.max-steps", 1, 100_000_000));
  }

  /** An empty scope, in which these names have their meanings. */
  Scope scope(List<String> parameters) {
    return new Scope(parameters, definitions, states.stream().map(State::name).toList());
  }

  /** The expressions that make the states. */
  Stream<FormulaText> ofStates() {
    return states.stream()
        .flatMap(
            state ->
                Stream.concat(
                    Stream.of(state.initial(), state.rate()),
                    Stream.ofNullable(state.dosing())
                        .flatMap(dose -> Stream.of(dose.factor(), dose.duration(), dose.lag()))));
  }

  static FormulaText source(Settings settings, String key) {
    return new FormulaText(key, settings.text(key));
  }

  private static List<String> present(Settings settings, String key, int most) {
    Settings block = settings.section(key);
    List<String> names =
        block.names().stream().filter(name -> block.has(Settings.key(name))).toList();
    if (names.size() > most) {
      throw new InvalidInputException(
          "Setting '%s' has %d entries; the limit is %d.".formatted(key, names.size(), most));
    }
    return names;
  }

  private static String claim(String name, FormulaText source, Map<String, String> owners) {
    String owner = owners.putIfAbsent(name, "in use for " + source.place());
    if (owner != null) {
      throw source.mistake(0, "the name '" + name + "' is already " + owner + ". Rename one.");
    }
    return name;
  }

  private static Derived derived(Settings settings, String name) {
    String key = Settings.key("formula", "derived", name);
    if (!settings.has(key + ".expression")) {
      return new Derived(name, "", source(settings, key));
    }
    Settings block = settings.section(key);
    block.allowOnly(List.of("expression", "unit"));
    return new Derived(
        name, block.has("unit") ? block.text("unit") : "", source(settings, key + ".expression"));
  }

  private static State state(Settings settings, String name) {
    String key = Settings.key("formula", "states", name);
    Settings block = settings.section(key);
    block.allowOnly(
        Stream.concat(Stream.of("initial", "rate", "dose"), DOSE_KEYS.stream()).toList());
    for (String option : DOSE_KEYS) {
      block.require(block.has("dose") || !block.has(option), "dose", "the column of the doses");
    }
    BiFunction<String, String, FormulaText> optional =
        (option, usual) ->
            new FormulaText(key + "." + option, block.has(option) ? block.text(option) : usual);
    return new State(
        name,
        source(settings, key + ".initial"),
        source(settings, key + ".rate"),
        block.has("dose")
            ? new Dosing(
                source(settings, key + ".dose"),
                optional.apply("dose-factor", "1"),
                optional.apply("dose-duration", "0"),
                optional.apply("dose-lag", "0"))
            : null);
  }
}
