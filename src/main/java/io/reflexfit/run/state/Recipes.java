package io.reflexfit.run.state;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.search.Engine;
import io.reflexfit.settings.Settings;
import io.reflexfit.table.TableFormat;
import io.reflexfit.table.TableLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Admits settings to a run, so that rows of different kinds are never mixed unnoticed. */
@Internal
public final class Recipes {
  private static final int CHANGES_SHOWN = 8;

  private Recipes() {}

  /**
   * The given settings over the defaults that the run was made with, and over today's for keys that
   * are newer than it.
   */
  public static Settings overItsDefaults(Manifest run, Settings given) {
    Settings today = Engine.resolve(given);
    Settings defaults = Engine.resolve(Settings.empty().with("model", today.text("model")));
    if (run.recipe == null) {
      run.defaults = defaults.toBytes();
      return today;
    }
    Settings own = run.recipe().settings(0);
    if (!own.text("model").equals(today.text("model"))) {
      return today;
    }
    Settings kept =
        (run.defaults == null ? own : Settings.fromBytes(run.defaults))
            .within(defaults)
            .over(defaults);
    run.defaults = kept.toBytes();
    Settings resolved = Engine.resolve(given.over(kept));
    List<String> changes = differences(resolved, today);
    if (!changes.isEmpty()) {
      run.warnings.add(
          "The run keeps what it was made with, though by default " + listed(changes) + ".");
    }
    return resolved;
  }

  /** Gives a new run its settings, or requires them to be the ones that the run has. */
  public static void start(Manifest run, @Nullable TableFormat format, Workbench bench) {
    Settings resolved = bench.settings();
    if (run.recipe == null) {
      TableFormat chosen = format == null ? TableFormat.PARQUET : format;
      run.recipe = new Recipe(chosen, List.of(Recipe.Version.of(resolved, 0)), 0);
      run.layout = bench.layout();
      return;
    }
    Recipe known = run.recipe().upToDate();
    List<String> changes = differences(known.settings(0), resolved);
    if (format != null && format != known.format()) {
      changes.add(0, "--format was " + known.format().label() + " and is now " + format.label());
    }
    if (!changes.isEmpty()) {
      throw new InvalidInputException(
          "The output holds a run with other settings: "
              + listed(changes)
              + ". Start afresh with --overwrite, change some rows with `refit`, or choose another output.");
    }
    widenTables(run, bench);
    run.recipe = known.using(0);
  }

  /** Makes these the settings of the next first fits. They must keep the tables' columns. */
  public static void vary(Manifest run, Workbench bench) {
    Settings resolved = bench.settings();
    Recipe known = run.recipe().upToDate();
    try (Workbench own = Workbench.borrow(known.versions().get(0).settings())) {
      widenTables(run, own);
      if (!sharingOf(own).equals(sharingOf(bench))
          || (bench.engine().pooling().isPresent() && !bench.canUse(own.engine().newMemory()))) {
        throw new InvalidInputException(
            "A refit cannot change what is shared or has a population, nor the model of a run that has either. Fit into another output instead.");
      }
    }
    if (!bench.layout().equals(run.layout())) {
      throw new InvalidInputException(
          "A refit must keep the tables' columns and heights, which these settings change: "
              + String.join("; ", differences(known.settings(0), resolved))
              + ". Fit into another output instead.");
    }
    List<Recipe.Version> versions = new ArrayList<>(known.versions());
    int family = versions.size();
    for (int i = versions.size() - 1; i >= 0; i--) {
      if (differences(known.settings(i), resolved).isEmpty()) {
        run.recipe = known.using(i);
        return;
      }
      try (Workbench other = Workbench.borrow(versions.get(i).settings())) {
        family = bench.canUse(other.engine().newMemory()) ? known.family(i) : family;
      }
    }
    versions.add(Recipe.Version.of(resolved, family));
    run.recipe = new Recipe(known.format(), versions, versions.size() - 1);
  }

  /** The same settings give more columns once reflexfit, or a plug-in, has gained some. */
  private static void widenTables(Manifest run, Workbench withItsSettings) {
    TableLayout now = withItsSettings.layout();
    List<String> losses = now.lossesFrom(run.layout());
    if (!losses.isEmpty()) {
      throw new InvalidInputException(
          "The run's tables have columns that this version of the model does not write: "
              + listed(losses)
              + ". Start afresh with --overwrite, or choose another output.");
    }
    if (!now.equals(run.layout())) {
      run.publishedLayout = run.publishedLayout();
      run.layout = now;
    }
  }

  private static Optional<String> sharingOf(Workbench bench) {
    return bench.engine().pooling().map(pooling -> pooling.sharing().kind());
  }

  private static String listed(List<String> changes) {
    return String.join("; ", changes.subList(0, Math.min(CHANGES_SHOWN, changes.size())))
        + (changes.size() > CHANGES_SHOWN ? "; and more" : "");
  }

  private static List<String> differences(Settings before, Settings now) {
    SortedMap<String, String> old = before.flattened();
    SortedMap<String, String> current = now.flattened();
    Set<String> keys = new TreeSet<>(old.keySet());
    keys.addAll(current.keySet());
    List<String> changes = new ArrayList<>();
    for (String key : keys) {
      String was = old.getOrDefault(key, "unset");
      String is = current.getOrDefault(key, "unset");
      if (!was.equals(is)) {
        changes.add(key + " was " + was + " and is now " + is);
      }
    }
    return changes;
  }
}
