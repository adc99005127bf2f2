package io.reflexfit.spark;

import io.reflexfit.InvalidInputException;
import io.reflexfit.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Admits settings to a run, so that rows of different kinds are never mixed unnoticed. */
final class Recipes {
  private static final int CHANGES_SHOWN = 8;

  private Recipes() {}

  /** Gives a new run its settings, or requires them to be the ones that the run has. */
  static void start(
      Manifest run, Settings resolved, @Nullable TableFormat format, Workbench bench) {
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
              + String.join("; ", changes.subList(0, Math.min(CHANGES_SHOWN, changes.size())))
              + (changes.size() > CHANGES_SHOWN ? "; and more" : "")
              + ". Start afresh with --overwrite, change some rows with `refit`, or choose another output.");
    }
    requireSameTables(run, bench);
    run.recipe = known.using(0);
  }

  /** Makes these the settings of the next first fits. They must keep the tables' columns. */
  static void vary(Manifest run, Settings resolved, Workbench bench) {
    Recipe known = run.recipe().upToDate();
    try (Workbench own = Workbench.borrow(known.versions().get(0).settings())) {
      requireSameTables(run, own);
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

  /** The same settings give other tables if a plug-in, or reflexfit itself, has changed. */
  private static void requireSameTables(Manifest run, Workbench withItsSettings) {
    TableLayout now = withItsSettings.layout();
    if (now.equals(run.layout())) {
      return;
    }
    List<String> changes = new ArrayList<>();
    List<String> before = run.layout().columnNames();
    List<String> after = now.columnNames();
    before.stream()
        .filter(name -> !after.contains(name))
        .forEach(name -> changes.add(name + " is gone"));
    after.stream()
        .filter(name -> !before.contains(name))
        .forEach(name -> changes.add(name + " is new"));
    throw new InvalidInputException(
        "The run's tables have other columns than this version of the model writes: "
            + (changes.isEmpty()
                ? "their order, units, types or axis differ"
                : String.join("; ", changes))
            + ". Start afresh with --overwrite, or choose another output.");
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
