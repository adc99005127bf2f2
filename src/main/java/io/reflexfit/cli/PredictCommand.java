package io.reflexfit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.reflexfit.InvalidInputException;
import io.reflexfit.run.Predictor;
import io.reflexfit.table.PredictionCsv;
import io.reflexfit.text.cell.Cells;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code reflexfit predict}. */
@Command(
    name = "predict",
    sortOptions = false,
    description = "Write a finished run's curves at new x, with their error bands, as CSV.")
final class PredictCommand implements Callable<Integer> {
  private static final int MOST_POINTS = 1_000_000;

  @Spec private @Nullable CommandSpec spec;

  @Parameters(paramLabel = "DIR", description = "The run's folder.")
  private String folder = "";

  @Option(
      names = "--x",
      paramLabel = "VALUES",
      required = true,
      description = "A list such as 1,2,5, or FROM:TO:COUNT, or FROM:TO:COUNT:log.")
  private String x = "";

  @Option(
      names = "--column",
      paramLabel = "NAME=VALUES",
      description = "Another value for a column of the model, or one for each x. Repeatable.")
  private Map<String, String> columns = new LinkedHashMap<>();

  @Option(names = "--id", paramLabel = "ID", description = "Only this observation. Repeatable.")
  private List<String> ids = new ArrayList<>();

  @Option(
      names = "--level",
      paramLabel = "LEVEL",
      description = "The band's level. Default: ${DEFAULT-VALUE}.")
  private double level = 0.95;

  @Option(names = "--output", paramLabel = "FILE.csv", description = "Default: standard output.")
  private @Nullable Path output;

  @Option(names = "--overwrite", description = "Replace the file if it exists.")
  private boolean overwrite;

  @Override
  public Integer call() {
    double[] points = values("--x", x);
    Map<String, double[]> given = new LinkedHashMap<>();
    columns.forEach((name, text) -> given.put(name, values("--column " + name, text)));
    if (!(level > 0 && level < 1)) {
      throw new InvalidInputException("--level must lie between 0 and 1, not " + level + ".");
    }
    PrintWriter out = requireNonNull(spec).commandLine().getOut();
    if (output == null) {
      write(points, given, out);
      return 0;
    }
    new NewFile(output, overwrite)
        .write(
            path -> {
              try (Writer file = Files.newBufferedWriter(path, UTF_8)) {
                write(points, given, file);
              }
            });
    out.println("Wrote " + output);
    return 0;
  }

  private void write(double[] points, Map<String, double[]> given, Writer out) {
    Predictor predictor = Predictor.of(folder);
    PredictionCsv csv = new PredictionCsv(out, level);
    predictor.forEach(ids, points, given, csv::add);
    csv.finish();
  }

  private static double[] values(String option, String text) {
    String[] range = text.split(":", -1);
    boolean logarithmic = range.length == 4 && range[3].equals("log");
    try {
      double[] values =
          range.length == 3 || logarithmic
              ? spaced(range, logarithmic)
              : Stream.of(text.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
      if (values.length > 0 && Arrays.stream(values).allMatch(Double::isFinite)) {
        return values;
      }
    } catch (NumberFormatException e) {
      throw wrong(option, text);
    }
    throw wrong(option, text);
  }

  private static double[] spaced(String[] range, boolean logarithmic) {
    double from = Double.parseDouble(range[0]);
    double to = Double.parseDouble(range[1]);
    int count = Integer.parseInt(range[2]);
    double[] values = new double[count < 2 || count > MOST_POINTS ? 0 : count];
    Arrays.setAll(
        values,
        i ->
            i == count - 1
                ? to
                : logarithmic
                    ? from * Math.pow(10, Math.log10(to / from) * i / (count - 1))
                    : from + (to - from) * i / (count - 1));
    return values;
  }

  private static InvalidInputException wrong(String option, String text) {
    return new InvalidInputException(
        "%s must be numbers such as 1,2,5, or FROM:TO:COUNT with 2 to %d points, not %s."
            .formatted(option, MOST_POINTS, Cells.quoted(text)));
  }
}
