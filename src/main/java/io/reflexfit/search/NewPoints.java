package io.reflexfit.search;

import io.reflexfit.InvalidInputException;
import io.reflexfit.numeric.Polyline;
import io.reflexfit.problem.Channels;
import io.reflexfit.problem.ComplexData;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.ModelFailure;
import io.reflexfit.problem.Observation;
import io.reflexfit.settings.Suggestions;
import io.reflexfit.starts.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** An observation as it would be at other values of x. */
final class NewPoints {
  private NewPoints() {}

  /** Prepared by the model, with the given columns in place of the observation's own. */
  static Observation of(Model model, Observation data, double[] x, Map<String, double[]> columns) {
    List<String> known =
        Stream.concat(model.columns().stream(), model.optionalColumns().stream())
            .filter(name -> !name.equals("x"))
            .toList();
    for (String name : columns.keySet()) {
      if (!known.contains(name)) {
        throw new InvalidInputException(
            "The model reads no column '" + name + "'." + Suggestions.hint(name, known));
      }
    }
    List<Observation> channels =
        data.channels().stream()
            .filter(channel -> Arrays.stream(channel.y()).anyMatch(Double::isFinite))
            .map(channel -> moved(channel, x, columns))
            .toList();
    Observation points =
        data.channelsByPoint().isPresent() ? Observation.ofChannels(channels) : channels.get(0);
    Observation asked = points.withHistory(history(data, x, columns));
    Observation prepared = ModelFailure.call("Model.prepare", () -> Channels.prepare(model, asked));
    if (prepared.defect().isPresent()) {
      throw new Refusal(prepared.defect().get());
    }
    requireValues(model, data, columns, prepared);
    return prepared;
  }

  private static Observation moved(Observation channel, double[] x, Map<String, double[]> given) {
    // A model may read y or sigma while it prepares the points, so they get likely values.
    Observation points = Observation.of(channel.id(), x, held(channel, channel.y(), x));
    if (channel.sigma().isPresent()) {
      points = points.withSigma(held(channel, channel.sigma().get(), x));
    }
    if (channel.time().isPresent()) {
      points = points.withTime(channel.time().get());
    }
    for (Map.Entry<String, String> label : channel.labels().entrySet()) {
      points = points.withLabel(label.getKey(), label.getValue());
    }
    for (String name : channel.columns().keySet()) {
      points = points.withColumn(name, between(new Polyline(channel.x(), channel.column(name)), x));
    }
    for (Map.Entry<String, double[]> column : given.entrySet()) {
      points = points.withColumn(column.getKey(), column.getValue());
    }
    return channel.channelsByPoint().isPresent() ? points.withChannel(channel.channel()) : points;
  }

  private static double[] held(Observation channel, double[] values, double[] x) {
    return Arrays.stream(x).map(new Polyline(channel.x(), values)::at).toArray();
  }

  private static double[] between(Polyline column, double[] x) {
    return column.isConstant()
        ? new double[] {column.at(0)}
        : Arrays.stream(x)
            .map(at -> column.isSingleValued() && column.covers(at) ? column.at(at) : Double.NaN)
            .toArray();
  }

  /** The rows that doses and inputs are read from. A value for each x replaces a whole column. */
  private static Observation history(Observation data, double[] x, Map<String, double[]> columns) {
    Observation old = withConstants(data, columns);
    Observation added = Observation.of(data.id(), x, x);
    for (Map.Entry<String, double[]> column : columns.entrySet()) {
      if (column.getValue().length > 1) {
        old = old.withColumn(column.getKey(), Double.NaN);
        added = added.withColumn(column.getKey(), column.getValue());
      }
    }
    if (added.columns().isEmpty()) {
      return old;
    }
    List<Observation> rows = new ArrayList<>();
    for (Observation channel : old.channels()) {
      Observation more = added.withCorrelation(channel.correlation());
      for (Map.Entry<String, double[]> column : channel.columns().entrySet()) {
        double[] values = column.getValue();
        if (Arrays.stream(values).allMatch(value -> value == values[0])) {
          more = more.withColumn(column.getKey(), values[0]);
        }
      }
      rows.add(channel.withChannel(channel.channel()));
      rows.add(more.withChannel(channel.channel()));
    }
    return Observation.ofChannels(rows);
  }

  /** A single value takes the place of each that the rows have, so that a dose keeps its times. */
  private static Observation withConstants(Observation data, Map<String, double[]> columns) {
    Observation rows = data;
    for (Map.Entry<String, double[]> column : columns.entrySet()) {
      if (column.getValue().length == 1 && data.columns().containsKey(column.getKey())) {
        double value = column.getValue()[0];
        double[] old = data.column(column.getKey());
        boolean events = Arrays.stream(old).anyMatch(v -> Math.abs(v) > 0);
        rows =
            rows.withColumn(
                column.getKey(),
                Arrays.stream(old).map(v -> events && !(Math.abs(v) > 0) ? v : value).toArray());
      }
    }
    return rows;
  }

  /** A second predictor is no function of x, so only the caller can say what it is to be. */
  private static void requireValues(
      Model model, Observation data, Map<String, double[]> given, Observation prepared) {
    for (String name : model.columns()) {
      if (!given.containsKey(name)
          && !name.equals(ComplexData.IMAGINARY)
          && data.columns().containsKey(name)
          && Arrays.stream(prepared.column(name)).allMatch(Double::isNaN)
          && data.channels().stream()
              .anyMatch(own -> !new Polyline(own.x(), own.column(name)).isSingleValued())) {
        throw new Refusal("the column '" + name + "' has several values at one x, so give it one");
      }
    }
  }
}
