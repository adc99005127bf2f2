package io.reflexfit.models.faraday;

import io.reflexfit.Internal;
import io.reflexfit.models.faraday.Simulator.Sounding;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** Compares the fits that are ok with a simulation's truth. Profiles must have the default step. */
@Internal
public final class Accuracy {
  private static final double LOWEST_KM = 200;
  private static final double HIGHEST_KM = 600;

  /** One fit's errors. Those of Ne and Te/Ti are root mean squares from 200 to 600 km. */
  @Internal
  public record Errors(
      double fof2Pct,
      double hmf2Km,
      double tecTecu,
      double nePct,
      double teTiPct,
      double neWithinSigma,
      double neWithinTwoSigma,
      double fof2Sigmas,
      double tecSigmas) {
    /** In the right valley: less than a fringe off. */
    boolean right() {
      return fof2Pct < 15 && tecTecu < 2.5;
    }
  }

  private final Map<String, Sounding> truth = new HashMap<>();
  private final List<Errors> errors = new ArrayList<>();

  public Accuracy(List<Sounding> soundings) {
    soundings.forEach(sounding -> truth.put(sounding.observation().id(), sounding));
  }

  public void add(Fit fit) {
    Sounding sounding = truth.get(fit.id());
    if (sounding == null || fit.status() != Status.OK) {
      return;
    }
    double[] heights = fit.profile("height_km");
    double[] ne = fit.profile(Ionosphere.NE);
    double[] neError = fit.profile(Ionosphere.NE + "_err");
    double[] ratio = fit.profile(Ionosphere.TE_TI);
    double neSquares = 0;
    double ratioSquares = 0;
    double withinOne = 0;
    double withinTwo = 0;
    int count = 0;
    for (int i = 0; i < heights.length; i++) {
      if (heights[i] >= LOWEST_KM && heights[i] <= HIGHEST_KM) {
        double sigmas = Math.abs(ne[i] - sounding.neM3()[i]) / neError[i];
        neSquares += Math.pow(Math.log(ne[i] / sounding.neM3()[i]), 2);
        ratioSquares += Math.pow(Math.log(ratio[i] / sounding.teTi()[i]), 2);
        withinOne += sigmas < 1 ? 1 : 0;
        withinTwo += sigmas < 2 ? 1 : 0;
        count++;
      }
    }
    errors.add(
        new Errors(
            100 * Math.abs(fit.value("fof2_mhz") / sounding.fof2Mhz() - 1),
            Math.abs(fit.value("hmf2_km") - sounding.hmf2Km()),
            Math.abs(fit.value("tec_tecu") - sounding.tecTecu()),
            100 * Math.sqrt(neSquares / count),
            100 * Math.sqrt(ratioSquares / count),
            withinOne / count,
            withinTwo / count,
            Math.abs(fit.value("fof2_mhz") - sounding.fof2Mhz()) / fit.error("fof2_mhz"),
            Math.abs(fit.value("tec_tecu") - sounding.tecTecu()) / fit.error("tec_tecu")));
  }

  public double median(ToDoubleFunction<Errors> error) {
    return errors.stream()
        .mapToDouble(error)
        .sorted()
        .skip(errors.size() / 2)
        .findFirst()
        .orElse(Double.NaN);
  }

  public double mean(ToDoubleFunction<Errors> error) {
    return errors.stream().mapToDouble(error).average().orElse(Double.NaN);
  }

  /** The profiles that are right and ok, as a percentage of all. */
  public double solvedPct() {
    return pct(Errors::right);
  }

  public double wrongButOkPct() {
    return pct(each -> !each.right());
  }

  private double pct(Predicate<Errors> counted) {
    return 100.0 * (double) errors.stream().filter(counted).count() / truth.size();
  }

  /** A table for a person to read. */
  public String describe() {
    return String.format(
        Locale.ROOT,
        """
        Accuracy against the truth, over %d profiles:
          right and ok                    %6.1f %%
          wrong but ok                    %6.1f %%
          median error of foF2            %6.2f %%
          median error of hmF2            %6.1f km
          median error of TEC             %6.2f TECU
          median error of Ne, 200-600 km  %6.1f %%
          median error of Te/Ti, likewise %6.1f %%
          Ne within one error bar         %6.1f %%
          Ne within two error bars        %6.1f %%
        """,
        truth.size(),
        solvedPct(),
        wrongButOkPct(),
        median(Errors::fof2Pct),
        median(Errors::hmf2Km),
        median(Errors::tecTecu),
        median(Errors::nePct),
        median(Errors::teTiPct),
        100 * mean(Errors::neWithinSigma),
        100 * mean(Errors::neWithinTwoSigma));
  }
}
