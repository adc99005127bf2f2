package io.reflexfit.report;

import io.reflexfit.InvalidInputException;
import io.reflexfit.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;

/** A run's formula as equations, for the top of its page. None for another model. */
final class FormulaLines {
  private static final int MOST_LINES = 60;

  private FormulaLines() {}

  static List<String> of(Settings settings) {
    List<String> lines = new ArrayList<>();
    if (settings.has("formula.expression")) {
      lines.add("y = " + settings.text("formula.expression"));
    }
    each(
        settings,
        "channels",
        (name, key) -> "y[" + name + "] = " + settings.text(key + ".expression"),
        lines);
    each(
        settings,
        "states",
        (name, key) ->
            "d%s/dx = %s, from %s"
                .formatted(
                    name,
                    settings.text(key + ".rate"),
                    settings.has(key + ".initial") ? settings.text(key + ".initial") : "0"),
        lines);
    for (String kind : List.of("define", "derived")) {
      each(settings, kind, (name, key) -> name + " = " + expression(settings, key), lines);
    }
    return lines.stream()
        .limit(MOST_LINES)
        .map(line -> Packer.shortened(line.strip(), 4000))
        .toList();
  }

  /** It may stand alone, or in a block with its unit. */
  private static String expression(Settings settings, String key) {
    return settings.text(
        settings.flattened().containsKey(key + ".expression") ? key + ".expression" : key);
  }

  private static void each(
      Settings settings, String kind, BinaryOperator<String> line, List<String> lines) {
    String section = "formula." + kind;
    for (String name :
        settings.has(section) ? settings.section(section).names() : List.<String>of()) {
      try {
        lines.add(line.apply(name, section + "." + Settings.key(name)));
      } catch (InvalidInputException ofAnotherForm) {
        lines.add(name + ": see the settings below");
      }
    }
  }
}
