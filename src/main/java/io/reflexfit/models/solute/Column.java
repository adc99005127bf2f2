package io.reflexfit.models.solute;

import io.reflexfit.settings.Settings;
import java.util.ArrayList;
import java.util.List;

/** The soil column, its feed and its grid. Lengths are in cm and times in hours. */
record Column(
    double length,
    double density,
    double waterContent,
    double flux,
    double initialConcentration,
    double initialSorbed,
    List<Feed> feeds,
    int cells,
    double timeStep) {
  private static final int MAX_CELLS = 100_000;

  /** The inlet's concentration from a time on, until the next feed. */
  record Feed(double from, double concentration) {}

  static Column of(Settings settings) {
    List<Feed> feeds = new ArrayList<>();
    for (Settings block : settings.sections("inlet")) {
      block.allowOnly(List.of("from-h", "concentration"));
      double from = block.number("from-h");
      if (feeds.isEmpty()) {
        block.require(from == 0, "from-h", "0");
      } else {
        block.require(from > feeds.get(feeds.size() - 1).from(), "from-h", "later than the last");
      }
      feeds.add(new Feed(from, block.number("concentration", 0, Double.POSITIVE_INFINITY)));
    }
    settings.require(!feeds.isEmpty(), "inlet", "a list of at least one feed");
    double waterContent = settings.positive("water-content");
    settings.require(waterContent <= 1, "water-content", "at most 1");
    return new Column(
        settings.positive("length-cm"),
        settings.positive("density-g-per-cm3"),
        waterContent,
        settings.positive("flux-cm-per-h"),
        settings.number("initial-concentration", 0, Double.POSITIVE_INFINITY),
        settings.number("initial-sorbed", 0, 1),
        List.copyOf(feeds),
        settings.integer("cells", 2, MAX_CELLS),
        settings.positive("time-step-h"));
  }
}
