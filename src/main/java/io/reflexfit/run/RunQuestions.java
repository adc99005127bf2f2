package io.reflexfit.run;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Observation;
import io.reflexfit.search.Curve;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Prediction;
import io.reflexfit.storage.Folder;
import io.reflexfit.storage.Mapper;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What Python asks of a finished run, in JSON: curves to plot, or predictions. */
@Internal
public final class RunQuestions {
  private static final int POINTS_IN_A_LINE = 200;

  /** With {@code x}, for predictions, whose numbers go to the local {@code file}. */
  record Question(
      List<String> ids,
      double @Nullable [] x,
      Map<String, double[]> columns,
      double level,
      String file) {}

  private RunQuestions() {}

  /** A list with an entry for each fit, or for each channel of a curve to plot. */
  public static String answer(FinishedRun run, String json) {
    return Folder.io(
        () -> {
          Question question = Mapper.JSON.readValue(json, Question.class);
          double[] x = question.x();
          return (x == null ? curves(run, question.ids()) : predictions(run, x, question))
              .toString();
        });
  }

  private static ArrayNode curves(FinishedRun run, List<String> ids) {
    ArrayNode entries = Mapper.JSON.createArrayNode();
    run.forEachRefinished(
        Set.copyOf(ids),
        fit -> {
          double[] none = {};
          Observation data = fit.observation();
          Curve whole =
              fit.curve().orElse(new Curve(data.x(), data.y(), none, none, new boolean[0]));
          for (Curve curve : whole.byChannel().toList()) {
            ObjectNode entry = entry(fit, entries).putPOJO("x", curve.x()).putPOJO("y", curve.y());
            entry.put("channel", curve.channels().stream().findFirst().orElse(""));
            Optional<Prediction> line =
                curve.channels().isEmpty() ? line(fit, curve) : Optional.empty();
            entry.putPOJO("line_x", line.map(Prediction::x).orElse(curve.x()));
            entry.putPOJO("line_y", line.map(Prediction::fitted).orElse(curve.fitted()));
          }
        });
    return entries;
  }

  /** The fit between the points too, where they are few and the model can tell. */
  private static Optional<Prediction> line(Fit fit, Curve curve) {
    double[] x = Arrays.stream(curve.x()).distinct().sorted().toArray();
    int steps = POINTS_IN_A_LINE / Math.max(1, x.length);
    if (steps < 2 || x.length < 2 || curve.fitted().length == 0) {
      return Optional.empty();
    }
    double[] dense = new double[(x.length - 1) * steps + 1];
    Arrays.setAll(
        dense,
        i ->
            i % steps == 0
                ? x[i / steps]
                : x[i / steps] + (x[i / steps + 1] - x[i / steps]) * (i % steps) / steps);
    try {
      return Optional.of(fit.predict(dense))
          .filter(line -> Arrays.stream(line.fitted()).allMatch(Double::isFinite));
    } catch (InvalidInputException e) {
      return Optional.empty(); // Another column varies with x.
    }
  }

  /**
   * For each point, the file gets five big-endian doubles: x, the value, its error and its band.
   */
  private static ArrayNode predictions(FinishedRun run, double[] x, Question question)
      throws IOException {
    ArrayNode entries = Mapper.JSON.createArrayNode();
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(new FileOutputStream(question.file())))) {
      Predictor.of(run)
          .forEach(
              question.ids(),
              x,
              question.columns(),
              (fit, prediction) ->
                  entry(fit, entries)
                      .put("points", Folder.io(() -> write(prediction, question.level(), out)))
                      .putPOJO("channels", prediction.channels()));
    }
    return entries;
  }

  private static int write(Prediction line, double level, DataOutputStream out) throws IOException {
    double[][] columns = {
      line.x(), line.fitted(), line.error(), line.lower(level), line.upper(level)
    };
    for (int i = 0; i < columns[0].length; i++) {
      for (double[] column : columns) {
        out.writeDouble(column[i]);
      }
    }
    return columns[0].length;
  }

  private static ObjectNode entry(Fit fit, ArrayNode entries) {
    return entries.addObject().put("id", fit.id()).put("status", fit.status().label());
  }
}
