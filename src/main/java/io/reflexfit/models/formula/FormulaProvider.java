package io.reflexfit.models.formula;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Distribution;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.ModelProvider;
import io.reflexfit.problem.Parameter;
import io.reflexfit.settings.Settings;
import io.reflexfit.settings.Suggestions;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** Makes the model {@code formula} from its settings. */
@Internal
public final class FormulaProvider implements ModelProvider {
  static final int MAX_PARAMETERS = 200;

  private static final String EXPRESSION = "formula.expression";
  private static final String CHANNELS = "formula.channels";
  private static final String ORDERED = "formula.ordered";
  private static final List<String> PARAMETER_KEYS =
      List.of(
          "start",
          "start-column",
          "min",
          "max",
          "fixed",
          "prior",
          "unit",
          "shared",
          "population",
          "population-by");

  @Override
  public String name() {
    return "formula";
  }

  @Override
  public Settings defaults() {
    return Settings.resource(FormulaProvider.class, "reference.conf");
  }

  @Override
  public Model create(Settings settings) {

    Settings declared = settings.section("formula.parameters");
    int count = declared.names().size();
    if (count == 0 || count > MAX_PARAMETERS) {
      throw new InvalidInputException(
          "Setting 'formula.parameters' must have from 1 to %s entries such as a { start = 1 }, not %s."
              .formatted(MAX_PARAMETERS, count));
    }
    List<Parameter> parameters =
        declared.names().stream()
            .map(name -> parameter(name, declared.section(Settings.key(name))))
            .toList();
    List<int[]> ordered = new ArrayList<>();
    if (settings.has(ORDERED)) {
      for (List<String> names : settings.textLists(ORDERED)) {
        ordered.add(rising(names, parameters));
      }
    }
    requireNoCircle(ordered, parameters);
    Blueprint blueprint = Blueprint.of(settings, declared.names());
    if (blueprint.sigma() != null
        && settings.has("likelihood")
        && settings.text("likelihood").equals("poisson")) {
      throw new InvalidInputException(
          "Setting 'formula.sigma' cannot be used with likelihood = poisson, whose noise is known.");
    }
    // A mistake counts even in a part that nothing uses.
    Scope all = blueprint.scope(declared.names());
    Stream.concat(blueprint.definitions().values().stream(), blueprint.ofStates())
        .forEach(all::read);
    DerivedResults derived = new DerivedResults(blueprint, parameters);
    Function<FormulaText, FormulaModel> model =
        source -> new FormulaModel(source, blueprint, derived, derived.parameters(), ordered);
    SortedMap<String, FormulaModel> byChannel = new TreeMap<>();
    channelExpressions(settings)
        .forEach((name, source) -> byChannel.put(name, model.apply(source)));
    if (byChannel.isEmpty()) {
      return model.apply(FormulaText.of(settings.text(EXPRESSION)));
    }
    if (!ordered.isEmpty()) {
      throw badOrder("cannot be used with formula.channels.");
    }
    return new ChannelFormulas(
        byChannel, commonExpression(settings).map(model).orElse(null), derived);
  }

  static Optional<FormulaText> commonExpression(Settings settings) {
    return settings.has(EXPRESSION)
        ? Optional.of(FormulaText.of(settings.text(EXPRESSION)))
        : Optional.empty();
  }

  static Map<String, FormulaText> channelExpressions(Settings settings) {
    Map<String, FormulaText> expressions = new TreeMap<>();
    Settings channels = settings.has(CHANNELS) ? settings.section(CHANNELS) : Settings.empty();
    for (String name : channels.names()) {
      String key = Settings.key("formula", "channels", name);
      settings.section(key).allowOnly(List.of("expression"));
      expressions.put(name, Blueprint.source(settings, key + ".expression"));
    }
    return expressions;
  }

  private static int[] rising(List<String> names, List<Parameter> parameters) {
    if (names.size() < 2) {
      throw badOrder("needs two names or more in each list, as in [[k1, k2]].");
    }
    List<String> known = parameters.stream().map(Parameter::name).toList();
    int[] indices = new int[names.size()];
    double floor = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < indices.length; i++) {
      String name = names.get(i);
      indices[i] = known.indexOf(name);
      if (indices[i] < 0) {
        throw badOrder(
            "names '" + name + "', which is no parameter." + Suggestions.hint(name, known));
      }
      Parameter parameter = parameters.get(indices[i]);
      boolean constant = parameter.isFixed() && parameter.startColumn().isEmpty();
      floor = Math.max(floor, constant ? parameter.start() : parameter.min());
      if (floor > (constant ? parameter.start() : parameter.max())) {
        throw badOrder("cannot hold: '" + name + "' can never reach the parameters before it.");
      }
    }
    return indices;
  }

  private static void requireNoCircle(List<int[]> ordered, List<Parameter> parameters) {
    int[] ranks = new int[parameters.size()];
    for (boolean rose = true; rose; ) {
      rose = false;
      for (int[] list : ordered) {
        for (int i = 1; i < list.length; i++) {
          if (ranks[list[i]] <= ranks[list[i - 1]]) {
            ranks[list[i]] = ranks[list[i - 1]] + 1;
            rose = true;
          }
          if (ranks[list[i]] > ranks.length) {
            throw badOrder(
                "goes in a circle, at or before '" + parameters.get(list[i]).name() + "'.");
          }
        }
      }
    }
  }

  private static InvalidInputException badOrder(String complaint) {
    return new InvalidInputException("Setting '" + ORDERED + "' " + complaint);
  }

  private static Parameter parameter(String name, Settings block) {
    block.allowOnly(PARAMETER_KEYS);
    boolean fromColumn = block.has("start-column");
    Parameter parameter =
        Parameter.of(name, fromColumn && !block.has("start") ? 1 : block.number("start"))
            .between(
                block.has("min") ? block.bound("min") : Double.NEGATIVE_INFINITY,
                block.has("max") ? block.bound("max") : Double.POSITIVE_INFINITY);
    if (fromColumn) {
      parameter = parameter.startingFrom(block.text("start-column"));
    }
    if (block.has("fixed") && block.flag("fixed")) {
      parameter = parameter.fixed();
    }
    if (block.has("prior")) {
      Settings prior = block.section("prior");
      prior.allowOnly(List.of("mean", "sigma"));
      parameter = parameter.withPrior(prior.number("mean"), prior.positive("sigma"));
    }
    return pooled(block.has("unit") ? parameter.withUnit(block.text("unit")) : parameter, block);
  }

  private static Parameter pooled(Parameter own, Settings block) {
    Parameter parameter = own;
    if (block.has("shared") && !block.isFlag("shared")) {
      parameter = parameter.shared(block.texts("shared").toArray(String[]::new));
    } else if (block.has("shared") && block.flag("shared")) {
      parameter = parameter.shared();
    }
    if (block.has("population") || block.has("population-by")) {
      String kind = block.choice("population", List.of("normal", "lognormal"));
      List<String> labels = block.has("population-by") ? block.texts("population-by") : List.of();
      parameter =
          parameter.inPopulation(
              Distribution.valueOf(kind.toUpperCase(Locale.ROOT)), labels.toArray(String[]::new));
    }
    return parameter;
  }
}
