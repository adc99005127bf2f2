package io.reflexfit.benchmarks;

import io.reflexfit.models.faraday.Accuracy;
import io.reflexfit.models.faraday.Accuracy.Errors;
import io.reflexfit.models.faraday.Simulator;
import io.reflexfit.models.faraday.Simulator.Kind;
import io.reflexfit.models.faraday.Simulator.Sounding;
import io.reflexfit.search.Fitter;
import io.reflexfit.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Prints the table of docs/radar.md: the accuracy on two simulated days with each fault. */
public final class RadarAccuracy {
  private static final int DAYS = 2;
  private static final int STRIDE = 3;

  private record Case(Kind kind, String faults) {}

  private static final List<Case> CASES =
      List.of(
          new Case(Kind.USUAL, ""),
          new Case(Kind.USUAL, "fading-depth=0.8"),
          new Case(Kind.USUAL, "fading-depth=0.6"),
          new Case(Kind.USUAL, "pulse-factor=1.3"),
          new Case(Kind.USUAL, "pulses-factor=0.5"),
          new Case(Kind.USUAL, "noise-slope=0.1"),
          new Case(Kind.USUAL, "gamma-factor=1.05"),
          new Case(Kind.USUAL, "sporadic-e-mhz=5"),
          new Case(Kind.USUAL, "clutter-km=230"),
          new Case(Kind.HARD, ""),
          new Case(Kind.WORN, ""),
          new Case(Kind.IRKUTSK, ""));

  private RadarAccuracy() {}

  public static void main(String[] arguments) throws IOException {
    long seed = arguments.length == 0 ? 1 : Long.parseLong(arguments[0]);
    System.out.println(
        "| Radar | Fault | Solved, % | Wrong but `ok`, % | foF2, % | hmF2, km | Ne, % | Te/Ti, % | Ne; foF2 within 2σ, % |");
    System.out.println("| --- ".repeat(9) + "|");
    for (Case one : CASES) {
      Accuracy accuracy = measure(one, seed);
      System.out.printf(
          Locale.ROOT,
          "| `%s` | %s | %.1f | %.1f | %.2f | %.1f | %.1f | %.0f | %.0f; %.0f |%n",
          one.kind(),
          one.faults().isEmpty() ? "" : "`" + one.faults() + "`",
          accuracy.solvedPct(),
          accuracy.wrongButOkPct(),
          accuracy.median(Errors::fof2Pct),
          accuracy.median(Errors::hmf2Km),
          accuracy.median(Errors::nePct),
          accuracy.median(Errors::teTiPct),
          100 * accuracy.mean(Errors::neWithinTwoSigma),
          accuracy.mean(errors -> errors.fof2Sigmas() < 2 ? 100 : 0));
    }
  }

  private static Accuracy measure(Case one, long seed) throws IOException {
    Simulator simulator = new Simulator(seed, one.kind(), Settings.parse(one.faults()));
    List<Sounding> soundings =
        IntStream.range(0, DAYS)
            .boxed()
            .flatMap(day -> simulator.day(day, STRIDE).stream())
            .toList();
    Path ionosonde = Files.createTempFile("ionosonde", ".csv");
    try {
      Files.writeString(ionosonde, Simulator.IONOGRAM_HEADER + Simulator.ionograms(soundings));
      Settings settings =
          simulator.needsIonosonde()
              ? simulator.radar().with("calibration.known-file", ionosonde.toString())
              : simulator.radar();
      Accuracy accuracy = new Accuracy(soundings);
      Fitter.of(settings)
          .fit(soundings.stream().map(Sounding::observation).toList())
          .forEach(accuracy::add);
      return accuracy;
    } finally {
      Files.delete(ionosonde);
    }
  }
}
