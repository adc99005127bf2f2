package io.reflexfit.models.formula;

import io.reflexfit.Internal;
import io.reflexfit.settings.Settings;
import java.util.List;

/** What a formula's settings leave for the input to supply. */
@Internal
public final class FormulaNames {
  private FormulaNames() {}

  /**
   * The names in the fitted expressions, and in the definitions and states that they use, that are
   * no parameter, definition or state, nor x or pi. Each is a column, or an undeclared parameter.
   */
  public static List<String> undeclared(Settings user) {
    Settings settings = user.over(new FormulaProvider().defaults());
    List<String> parameters = settings.section("formula.parameters").names();
    Blueprint blueprint = Blueprint.of(settings, parameters);
    Scope scope = blueprint.scope(parameters);
    FormulaProvider.channelExpressions(settings).values().forEach(scope::read);
    FormulaProvider.commonExpression(settings).ifPresent(scope::read);
    blueprint.ofStates().forEach(scope::read);
    return scope.columns().keySet().stream().filter(name -> !name.equals("x")).toList();
  }
}
