package io.reflexfit.benchmarks;

import io.reflexfit.models.faraday.Accuracy;
import io.reflexfit.models.faraday.Accuracy.Errors;
import io.reflexfit.models.faraday.Simulator;
import io.reflexfit.models.faraday.Simulator.Kind;
import io.reflexfit.models.faraday.Simulator.Sounding;
import io.reflexfit.search.Fitter;
import io.reflexfit.settings.Settings;
import io.reflexfit.storage.Folder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The accuracy on two simulated days, with each fault or with each kind of regularisation. */
public final class RadarAccuracy {
  private static final int DAYS = 2;
  private static final int STRIDE = 3;
  private static final int DRAWS = 3;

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

  /** The argument is "regularization", or else the first of the seeds. */
  public static void main(String[] arguments) {
    if (List.of(arguments).contains("regularization")) {
      printHeading("`regularization`");
      for (String kind : List.of("priors", "sobolev")) {
        Settings chosen = Settings.empty().with("faraday.regularization", kind);
        printRow("`" + kind + "`", new Case(Kind.USUAL, ""), chosen, 1);
      }
      return;
    }
    long seed = arguments.length == 0 ? 1 : Long.parseLong(arguments[0]);
    printHeading("Radar | Fault");
    for (Case one : CASES) {
      String fault = one.faults().isEmpty() ? "" : "`" + one.faults() + "`";
      printRow("`" + one.kind() + "` | " + fault, one, Settings.empty(), seed);
    }
  }

  private static void printHeading(String first) {
    String heading =
        "| "
            + first
            + " | Solved, %; at worst | Wrong but `ok`, %; at worst | foF2, % | hmF2, km | Ne, % | Te/Ti, % | Ne; foF2 within 2σ, % |";
    System.out.println(heading);
    System.out.println(heading.replaceAll("[^|]+", " --- "));
  }

  private static void printRow(String name, Case one, Settings own, long firstSeed) {
    List<Accuracy> draws =
        LongStream.range(firstSeed, firstSeed + DRAWS)
            .parallel()
            .mapToObj(seed -> Folder.io(() -> measure(one, own, seed)))
            .toList();
    System.out.printf(
        Locale.ROOT,
        "| %s | %.1f; %.1f | %.1f; %.1f | %.2f | %.1f | %.1f | %.0f | %.0f; %.0f |%n",
        name,
        median(draws, Accuracy::solvedPct),
        draws.stream().mapToDouble(Accuracy::solvedPct).min().orElseThrow(),
        median(draws, Accuracy::wrongButOkPct),
        draws.stream().mapToDouble(Accuracy::wrongButOkPct).max().orElseThrow(),
        median(draws, draw -> draw.median(Errors::fof2Pct)),
        median(draws, draw -> draw.median(Errors::hmf2Km)),
        median(draws, draw -> draw.median(Errors::nePct)),
        median(draws, draw -> draw.median(Errors::teTiPct)),
        median(draws, draw -> 100 * draw.mean(Errors::neWithinTwoSigma)),
        median(draws, draw -> draw.mean(errors -> errors.fof2Sigmas() < 2 ? 100 : 0)));
  }

  private static double median(List<Accuracy> draws, ToDoubleFunction<Accuracy> figure) {
    return draws.stream().mapToDouble(figure).sorted().toArray()[DRAWS / 2];
  }

  private static Accuracy measure(Case one, Settings own, long seed) throws IOException {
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
      Fitter.of(own.over(settings))
          .fit(soundings.stream().map(Sounding::observation).toList())
          .forEach(accuracy::add);
      return accuracy;
    } finally {
      Files.delete(ionosonde);
    }
  }
}
