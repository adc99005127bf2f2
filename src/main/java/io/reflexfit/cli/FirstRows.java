package io.reflexfit.cli;

import io.reflexfit.report.Figures;
import io.reflexfit.run.FinishedRun;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Schema;
import io.reflexfit.search.Status;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The top of a run's {@code fits}, as a table for the terminal. */
final class FirstRows {
  private static final int MOST = 10;

  private FirstRows() {}

  static void print(FinishedRun run, PrintWriter out) {
    List<String> results = run.schema().results().stream().map(Schema.Column::name).toList();
    List<List<String>> rows = new ArrayList<>();
    rows.add(row("id", "status", results.stream(), "flags"));
    List<Fit> fits = run.first(MOST);
    for (Fit fit : fits) {
      Stream<String> values =
          results.stream().map(r -> Figures.withError(fit.value(r), fit.error(r)));
      rows.add(
          row(shortened(fit.id()), fit.status().label(), values, String.join(" ", fit.flags())));
    }
    int[] widths = new int[rows.get(0).size()];
    Arrays.setAll(widths, i -> rows.stream().mapToInt(row -> row.get(i).length()).max().orElse(0));
    out.println();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        line.append(row.get(i)).append(" ".repeat(widths[i] - row.get(i).length() + 2));
      }
      out.println(line.toString().stripTrailing());
    }
    long more = run.summary().observations() - fits.size();
    if (more > 0) {
      out.printf(Locale.ROOT, "and %,d more%n", more);
    }
    fits.stream()
        .filter(fit -> fit.status() != Status.OK)
        .forEach(fit -> out.println(shortened(fit.id()) + ": " + printable(fit.message())));
  }

  private static List<String> row(String id, String status, Stream<String> values, String flags) {
    return Stream.of(Stream.of(id, status), values, Stream.of(flags))
        .flatMap(cells -> cells)
        .toList();
  }

  /** An id that is a file's path differs at its end. */
  private static String shortened(String id) {
    return printable(id.length() > 32 ? "…" + id.substring(id.length() - 31) : id);
  }

  private static String printable(String text) {
    return text.replaceAll("\\p{Cc}", "?");
  }
}
