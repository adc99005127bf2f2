package io.reflexfit.models;

import io.reflexfit.Internal;
import io.reflexfit.problem.Parameter;
import io.reflexfit.settings.Settings;

/** Reads a built-in model's parameter from its block of {@code start, min, max, fixed}. */
@Internal
public final class ParameterSettings {
  private ParameterSettings() {}

  /** The parameter under {@code parameters.NAME}, whose min may not be below {@code floor}. */
  public static Parameter read(Settings model, String name, String unit, double floor) {
    Settings block = model.section("parameters." + name);
    double min = block.number("min", floor, Double.POSITIVE_INFINITY);
    double max = block.bound("max");
    block.require(max >= min, "max", "at least its min");
    Parameter parameter =
        Parameter.of(name, block.number("start", min, max)).between(min, max).withUnit(unit);
    return block.flag("fixed") ? parameter.fixed() : parameter;
  }
}
