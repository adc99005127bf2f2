package io.reflexfit.run;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.run.staging.Input;
import io.reflexfit.settings.Settings;
import io.reflexfit.table.TableLayout;
import java.util.List;

/** What the calls on Spark's and on pandas' DataFrames share. */
@Internal
public final class FrameCalls {
  /** The name under which a run knows a DataFrame. */
  public static final String FRAME = "DataFrame";

  public static final String NO_JOINT =
      "There is no table 'joint': no parameter is shared or has a population.";

  private FrameCalls() {}

  /** Settings from texts, each laid over those before it. */
  public static Settings layered(List<String> texts) {
    return texts.stream()
        .map(Settings::parse)
        .reduce(Settings.empty(), (under, own) -> own.over(under));
  }

  /** Runs the job, whose refusals would name the command line's flags. */
  public static void fit(FitJob job, Settings settings, Input input) {
    try {
      job.fit(settings, input);
    } catch (InvalidInputException e) {
      throw new InvalidInputException(
          String.valueOf(e.getMessage())
              .replace("table " + FRAME, FRAME)
              .replace("Replace its rows with `refit --table`", "Choose another output")
              .replace("--overwrite", "the overwrite option")
              .replace("--memory", "memory"),
          e);
    }
  }

  public static void requireTable(String name, List<String> tables) {
    if (tables.contains(name)) {
      return;
    }
    String reason =
        switch (name) {
          case TableLayout.PROFILES -> "this model recovers no function";
          case TableLayout.CURVES -> "it needs the setting output.curves = true";
          default -> "choose " + String.join(" or ", tables);
        };
    throw new InvalidInputException("There is no table '" + name + "': " + reason + ".");
  }
}
