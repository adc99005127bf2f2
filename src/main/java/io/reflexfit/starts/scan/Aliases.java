package io.reflexfit.starts.scan;

import io.reflexfit.problem.Parameter;
import io.reflexfit.problem.Structured;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** On evenly spaced points, waves whose frequencies differ by the sampling rate are one curve. */
final class Aliases {
  /**
   * What a shape of a model that declares no waves may be: radians or turns, a rate or a period.
   */
  private static final List<Wave> GUESSES =
      List.of(new Wave(1, 1), new Wave(2 * Math.PI, 1), new Wave(2 * Math.PI, -1), new Wave(1, -1));

  /** A start within so many turns of the fit, over all the points, meant that very frequency. */
  private static final double MEANT_TURNS = 2;

  /** A wave number that is a factor times the size of a shape to a power, which is 1 or -1. */
  private record Wave(double factor, int power) {
    double number(double value) {
      return power > 0 ? factor * Math.abs(value) : factor / Math.abs(value);
    }

    double size(double number) {
      return power > 0 ? number / factor : factor / number;
    }
  }

  private final Landscape landscape;
  private final Equivalents equivalents;
  private final @Nullable Structured model;
  private final double closest;

  Aliases(Landscape landscape, Equivalents equivalents, @Nullable Structured model) {
    this.landscape = landscape;
    this.equivalents = equivalents;
    this.model = model;
    double[] x = landscape.objective().observation().x();
    double least = Double.POSITIVE_INFINITY;
    for (int i = 1; i < x.length; i++) {
      least = x[i] != x[i - 1] ? Math.min(least, Math.abs(x[i] - x[i - 1])) : least;
    }
    closest = least;
  }

  /** The same curve with the lowest frequency that shape k may have, if that is another. */
  Optional<double[]> lowest(int k, double[] unknowns) {
    List<Wave> waves = waves(k, unknowns);
    for (int w = 0; w < waves.size(); w++) {
      Wave wave = waves.get(w);
      double number = wave.number(unknowns[k]);
      List<Integer> move = model == null ? List.of(Naming.ALIAS, k, w) : List.of();
      if (number * closest > Math.PI
          && !equivalents.isRefuted(move)
          && landscape.scales().lattice()
          && !isMeant(wave, k, number)) {
        Parameter bounds = landscape.parameter(k);
        double slowest = wave.power() > 0 == unknowns[k] > 0 ? bounds.min() : bounds.max();
        double lower = aliasAbove(number, slowest * unknowns[k] > 0 ? wave.number(slowest) : 0);
        Optional<double[]> found =
            lower < number * (1 - 1e-9) ? at(move, wave, k, lower, unknowns) : Optional.empty();
        if (found.isPresent()) {
          return found;
        }
      }
    }
    return Optional.empty();
  }

  /** The same curve with the next higher frequency, if bounds that the user gave take that in. */
  Optional<double[]> next(int k, double[] unknowns) {
    Parameter bounds = landscape.parameter(k);
    for (Wave wave : model == null ? List.<Wave>of() : waves(k, unknowns)) {
      double fastest = Math.max(wave.number(bounds.min()), wave.number(bounds.max()));
      if (Double.isFinite(fastest) && fastest * closest > Math.PI && landscape.scales().lattice()) {
        double number = wave.number(unknowns[k]);
        return at(List.of(), wave, k, aliasAbove(number, number * (1 + 1e-9)), unknowns);
      }
    }
    return Optional.empty();
  }

  /** Whether the model says that shape k sets a frequency. */
  boolean isFrequency(int k, double[] unknowns) {
    return model != null && !waves(k, unknowns).isEmpty();
  }

  private Optional<double[]> at(
      List<Integer> move, Wave wave, int k, double number, double[] unknowns) {
    return equivalents.after(
        move,
        Landscape.with(unknowns, k, Math.copySign(wave.size(number), unknowns[k])),
        Bits.of(k));
  }

  private double aliasAbove(double number, double floor) {
    double rate = 2 * Math.PI / landscape.scales().spacing();
    return Math.min(
        number + rate * Math.ceil((floor - number) / rate),
        rate * Math.ceil((floor + number) / rate) - number);
  }

  private boolean isMeant(Wave wave, int k, double number) {
    DoubleSummaryStatistics x =
        DoubleStream.of(landscape.objective().observation().x()).summaryStatistics();
    return Math.abs(number - wave.number(landscape.start()[k])) * (x.getMax() - x.getMin())
        < MEANT_TURNS * 2 * Math.PI;
  }

  /** Of the waves that shape k sets, the slowest, of which the others are harmonics. */
  private List<Wave> waves(int k, double[] unknowns) {
    if (model == null) {
      return GUESSES;
    }
    double[] numbers = model.waveNumbers(unknowns);
    double[] doubled = model.waveNumbers(Landscape.with(unknowns, k, 2 * unknowns[k]));
    List<Wave> slowest = List.of();
    for (int w = 0; numbers.length == doubled.length && w < numbers.length; w++) {
      double ratio = doubled[w] / numbers[w];
      int power = Math.abs(ratio - 2) < 1e-6 ? 1 : Math.abs(ratio - 0.5) < 1e-6 ? -1 : 0;
      if (power != 0
          && (slowest.isEmpty() || Math.abs(numbers[w]) < slowest.get(0).number(unknowns[k]))) {
        slowest =
            List.of(new Wave(Math.abs(numbers[w]) / new Wave(1, power).number(unknowns[k]), power));
      }
    }
    return slowest;
  }
}
