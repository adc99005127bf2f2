package io.reflexfit.report;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The pictures by time, ready for the page or an image to draw. */
record Overview(
    TimeGrid grid, double[] axis, List<ColourMap> maps, List<Series> series, String note) {
  /**
   * A result in each column, NaN where no fit is ok, and in the flagged fits.
   *
   * @param low with {@code high}, a range that wild values and huge errors do not stretch
   */
  record Series(
      Label label,
      double[] values,
      double[] errors,
      int[] flaggedColumns,
      double[] flaggedValues,
      double low,
      double high) {
    /** Whether a line would not show this column's value. */
    boolean standsAlone(int column) {
      return (column == 0 || Double.isNaN(values[column - 1]))
          && (column == values.length - 1 || Double.isNaN(values[column + 1]));
    }
  }

  /** Empty if no fit has a time. */
  static Optional<Overview> of(Digest digest, Shown shown) {
    List<Moment> moments =
        digest.moments.entries().stream().map(entry -> Moment.unpack(entry, shown)).toList();
    if (moments.isEmpty()) {
      return Optional.empty();
    }
    List<Moment> flagged =
        digest.flagged.entries().stream().map(entry -> Moment.unpack(entry, shown)).toList();
    TimeGrid grid = TimeGrid.of(moments.stream().mapToLong(Moment::millis).toArray());
    int rows = shown.mapRows.length;
    List<ColourMap> maps =
        IntStream.range(0, rows < 2 ? 0 : shown.functions.size())
            .mapToObj(
                f -> ColourMap.of(shown.label(shown.functions.get(f)), f, moments, grid, rows))
            .toList();
    List<Series> series =
        IntStream.range(0, shown.series.size())
            .mapToObj(k -> series(shown.label(shown.series.get(k)), k, grid, moments, flagged))
            .toList();
    double[] axis = IntStream.of(shown.mapRows).mapToDouble(row -> shown.axis[row]).toArray();
    return Optional.of(new Overview(grid, axis, maps, series, note(digest, grid, !maps.isEmpty())));
  }

  private static Series series(
      Label label, int index, TimeGrid grid, List<Moment> moments, List<Moment> flagged) {
    double[] values = column(grid, moments, 2 * index);
    double[] errors = column(grid, moments, 2 * index + 1);
    double[] flaggedValues = flagged.stream().mapToDouble(m -> m.series()[2 * index]).toArray();
    Range range =
        Range.around(Spread.sortedFinite(values).length > 0 ? values : flaggedValues, errors);
    double inset = 0.03 * (range.high() - range.low());
    double bottom = range.low() + inset;
    double top = range.high() - inset;
    return new Series(
        label,
        values,
        errors,
        flagged.stream().mapToInt(moment -> grid.columnAt(moment.millis())).toArray(),
        // Flagged fits stay in sight: at the edge if they are wild, at the bottom if unsolved.
        Arrays.stream(flaggedValues).map(v -> v > bottom ? Math.min(v, top) : bottom).toArray(),
        range.low(),
        range.high());
  }

  private static double[] column(TimeGrid grid, List<Moment> moments, int index) {
    return IntStream.of(grid.moments())
        .mapToDouble(
            i -> i >= 0 && moments.get(i).ok() ? moments.get(i).series()[index] : Double.NaN)
        .toArray();
  }

  private static String note(Digest digest, TimeGrid grid, boolean withMaps) {
    String note = withMaps ? "Greyed: the prior decides. White: no fit is ok. " : "";
    note += "Bands: ±1σ. Red: flagged fits.";
    if (grid.resumes().length > 0) {
      note += " Long gaps are cut short.";
    }
    int level = digest.moments.level();
    if (level >= Timeline.DAILY) {
      long days = 1L << (level - Timeline.DAILY);
      note += " Shown: the first ok fit of every " + (days == 1 ? "day." : days + " days.");
    } else if (digest.moments.entries().size() < digest.size()) {
      note +=
          " Shown: %s of %s fits."
              .formatted(
                  Figures.count(digest.moments.entries().size()), Figures.count(digest.size()));
    }
    return note;
  }
}
