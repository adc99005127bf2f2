package io.reflexfit.report;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.search.Curve;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Schema;
import io.reflexfit.settings.Settings;
import io.reflexfit.text.cell.Cells;
import java.awt.AWTError;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** PNG images of one observation or one period, of any width in pixels. */
@Internal
public final class Plot {
  private static final int MOST_POINTS = 5000;
  private static final int FITS_AT_A_TIME = 2000;
  private static final int RESULTS_ON_A_LINE = 4;
  private static final int DATA_HEIGHT = 290;
  private static final int RESIDUAL_HEIGHT = 170;
  private static final int PROFILE_HEIGHT = 260;

  private Plot() {}

  /** Whether this JVM can draw text: on a bare server it may lack its fonts or their libraries. */
  public static boolean canDraw() {
    try {
      return new Sheet(1, Sheet.WIDTH, "x").toPng().length > 0;
    } catch (RuntimeException | LinkageError | InternalError | AWTError e) {
      return false;
    }
  }

  /** The fit over its data, its residuals, and any functions that it recovered. */
  public static byte[] observation(Fit fit, Schema schema, Settings settings, int pixels) {
    Shown shown = new Shown(schema, settings);
    Curve curve =
        fit.curve()
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "Observation %s has no fit to draw. It is %s: %s"
                            .formatted(
                                Cells.quoted(fit.id()), fit.status().label(), fit.message())));
    Example example = Example.unpack(Example.pack(fit, curve, shown, MOST_POINTS), shown);
    int profiles = example.profiles().size();
    List<String> notes = new ArrayList<>();
    notes.add(
        "%s, %s. %s"
            .formatted(
                (example.status() + " " + example.flags()).strip(),
                example.misfit(),
                example.message()));
    List<String> results = Figures.results(example.results(), shown);
    for (int i = 0; i < results.size(); i += RESULTS_ON_A_LINE) {
      notes.add(
          String.join(",  ", results.subList(i, Math.min(results.size(), i + RESULTS_ON_A_LINE))));
    }
    Sheet sheet =
        new Sheet(
            pixels,
            DATA_HEIGHT + RESIDUAL_HEIGHT + (profiles > 0 ? PROFILE_HEIGHT : 0) + Sheet.MARGIN,
            example.id(),
            notes.toArray(String[]::new));
    drawCurve(sheet, example, shown);
    for (int f = 0; f < profiles; f++) {
      int width = (Sheet.WIDTH - Sheet.MARGIN) / profiles;
      profile(
              example.profiles().get(f),
              width,
              shown.axisLabel,
              shown.label(shown.functions.get(f)))
          .paint(sheet.graphics, f * width, sheet.top + DATA_HEIGHT + RESIDUAL_HEIGHT);
    }
    return sheet.toPng();
  }

  /** The report's pictures by time, for the fits that {@code source} gives to its argument. */
  public static byte[] period(Shown shown, Consumer<Consumer<Fit>> source, int pixels) {
    Digest[] digest = {Digest.empty()};
    List<Fit> held = new ArrayList<>();
    Runnable fold =
        () -> {
          digest[0] = digest[0].merge(Digest.of(shown, held, held.size()));
          held.clear();
        };
    source.accept(
        fit -> {
          held.add(fit);
          if (held.size() == FITS_AT_A_TIME) {
            fold.run();
          }
        });
    fold.run();

    Overview period =
        Overview.of(digest[0], shown)
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "No observation has a time in that period. To draw one observation, give --id."));
    return new PeriodPlot(period, shown.axisLabel).toPng(pixels);
  }

  private static void drawCurve(Sheet sheet, Example example, Shown shown) {
    int width = Sheet.WIDTH - Sheet.MARGIN;
    Curve curve = example.curve();
    double[] x = example.drawnX();
    Panel data = new Panel(width, DATA_HEIGHT, "", shown.inputLabel("y").toString());
    Panel residuals =
        new Panel(
            width, RESIDUAL_HEIGHT, example.xTitle(shown), example.residualLabel().toString());
    double[] fitted =
        Stream.concat(Stream.of(curve.fitted()), example.smooth().stream().map(SmoothCurve::fitted))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    points(data, example, example.inSight(curve.y()), fitted);
    points(residuals, example, example.inSight(curve.residual()), new double[1]);
    if (!example.smooth().isEmpty()) {
      for (SmoothCurve smooth : example.smooth()) {
        data.band(smooth.x(), smooth.fitted(), smooth.halfWidth());
        data.line(smooth.x(), smooth.fitted(), Panel.BLUE);
      }
    } else if (Example.isFunctionOfX(curve)) {
      data.line(x, curve.fitted(), Panel.BLUE);
    } else {
      data.dots(x, curve.fitted(), Panel.BLUE);
    }
    residuals.line(x, new double[x.length], Panel.BLUE);
    data.paint(sheet.graphics, 0, sheet.top);
    residuals.paint(sheet.graphics, 0, sheet.top + DATA_HEIGHT);
  }

  private static void points(Panel panel, Example example, double[] values, double[] line) {
    boolean[] masked = example.curve().masked();
    panel.style().setMarkerSize(values.length > 100 ? 4 : 7);
    if (example.hasLogX()) {
      // With a formatter, XChart would put linear ticks on the logarithmic axis.
      panel.style().setXAxisLogarithmic(true).setxAxisTickLabelsFormattingFunction(null);
    }
    Range across = example.xRange();
    Range up = Range.covering(values, line);
    panel.frame(across.low(), across.high(), up.low(), up.high());
    panel.dots(example.drawnX(), Panel.only(values, i -> !masked[i]), new Color(0x7b8694));
    panel.dots(example.drawnX(), Panel.only(values, i -> masked[i]), Panel.RED);
  }

  private static Panel profile(Example.Profile profile, int width, Label axis, Label label) {
    Panel panel = new Panel(width, PROFILE_HEIGHT, axis.toString(), label.toString());
    double[] x = profile.axis();
    double[] across = Spread.sortedFinite(x);
    Range range = profile.range();
    panel.frame(across[0], across[across.length - 1], range.low(), range.high());
    panel.band(x, profile.values(), profile.errors());
    panel.line(x, profile.values(), Panel.GREY);
    List<Boolean> assumed = profile.assumed();
    panel.line(x, Panel.only(profile.values(), i -> !assumed.get(i)), Panel.BLUE);
    return panel;
  }
}
