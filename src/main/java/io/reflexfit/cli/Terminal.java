package io.reflexfit.cli;

import io.reflexfit.run.RunSummary;
import io.reflexfit.run.task.JobListener;
import io.reflexfit.text.Doubts;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Shows a job's progress on standard error, and its result on standard output. */
final class Terminal implements JobListener, AutoCloseable {
  private static final int WARNINGS_SHOWN = 20;
  private static final int FLAGS_SHOWN = 12;
  private static final double REDRAW_SECONDS = 0.2;
  private static final double LOG_SECONDS = 10;

  private final PrintWriter out;
  private final PrintWriter err;
  // The launcher says so, because Java cannot tell whether standard error is a terminal.
  private final boolean redraws = Boolean.getBoolean("reflexfit.terminal");
  private final long started = System.nanoTime();
  private String pass = "";
  private long passStarted;
  private long lastShown;
  private int lineLength;

  Terminal(PrintWriter out, PrintWriter err) {
    this.out = out;
    this.err = err;
  }

  @Override
  public synchronized void progress(String name, String things, long done, long total) {
    if (!name.equals(pass) || done == 0) {
      pass = name;
      passStarted = System.nanoTime();
      lastShown = passStarted;
    }
    if (done == 0
        || (done < total && secondsSince(lastShown) < (redraws ? REDRAW_SECONDS : LOG_SECONDS))) {
      return;
    }
    lastShown = System.nanoTime();
    String line = line(name, things, done, total, secondsSince(passStarted));
    err.print(redraws ? "\r" + line + " ".repeat(Math.max(0, lineLength - line.length())) : line);
    lineLength = line.length();
    if (!redraws || done == total) {
      close();
    }
    err.flush();
  }

  @Override
  public synchronized void warn(String message) {
    close();
    err.println("Warning: " + message);
  }

  void summarise(RunSummary summary, String output) {
    List<String> warnings = Doubts.grouped(summary.warnings());
    warnings.stream().limit(WARNINGS_SHOWN).forEach(this::warn);
    if (warnings.size() > WARNINGS_SHOWN) {
      warn((warnings.size() - WARNINGS_SHOWN) + " more are listed in summary.json.");
    }
    String done =
        summary.fitted() == 0
            ? "Nothing new to fit."
            : format("Fitted %,d in %s.", summary.fitted(), duration(secondsSince(started)));
    long rows = summary.observations();
    out.println(format("%s The run has %,d %s:", done, rows, rows == 1 ? "row" : "rows"));
    summary
        .statuses()
        .forEach((status, count) -> out.println(format("  %-14s%,12d", status.label(), count)));
    listFlags(summary.flags());
    out.println("The tables, summary.json and report.html are in " + output);
  }

  private void listFlags(Map<String, Long> flags) {
    if (flags.isEmpty()) {
      return;
    }
    out.println("Rows with a flag in fit_flags:");
    flags.entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .limit(FLAGS_SHOWN)
        .forEach(flag -> out.println(format("  %-25s %,10d", flag.getKey(), flag.getValue())));
    if (flags.size() > FLAGS_SHOWN) {
      out.println("  and " + (flags.size() - FLAGS_SHOWN) + " more, in summary.json");
    }
  }

  /** Ends the progress line. */
  @Override
  public synchronized void close() {
    if (lineLength > 0) {
      err.println();
      lineLength = 0;
    }
  }

  static String line(String pass, String things, long done, long total, double seconds) {
    double rate = done / Math.max(seconds, 1e-3);
    String end =
        done == total ? "in " + duration(seconds) : duration((total - done) / rate) + " left";
    return format(
        rate < 10
            ? "%s: %,d of %,d %s, %.1f a second, %s"
            : "%s: %,d of %,d %s, %,.0f a second, %s",
        pass,
        done,
        total,
        things,
        rate,
        end);
  }

  private static String duration(double seconds) {
    long whole = Math.round(seconds);
    if (whole < 60) {
      return format("%.1f s", seconds);
    }
    return whole < 3600
        ? format("%d min %d s", whole / 60, whole % 60)
        : format("%d h %d min", whole / 3600, whole / 60 % 60);
  }

  private static double secondsSince(long nanos) {
    return (System.nanoTime() - nanos) / 1e9;
  }

  @SuppressWarnings("AnnotateFormatMethod") // the annotation is not on the class path
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
