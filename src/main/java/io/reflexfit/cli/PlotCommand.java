package io.reflexfit.cli;

import static java.util.Objects.requireNonNull;

import io.reflexfit.InvalidInputException;
import io.reflexfit.report.Plot;
import io.reflexfit.report.Shown;
import io.reflexfit.run.FinishedRun;
import io.reflexfit.search.Fit;
import io.reflexfit.text.cell.Cells;
import io.reflexfit.text.time.Times;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code reflexfit plot}. */
@Command(
    name = "plot",
    sortOptions = false,
    description = "Draw one observation or one period of a finished run as a PNG image.")
final class PlotCommand implements Callable<Integer> {
  private static final int NARROWEST = 400;
  private static final int WIDEST = 6000;

  @Spec private @Nullable CommandSpec spec;

  @Parameters(paramLabel = "DIR", description = "The run's folder.")
  private String folder = "";

  @Option(names = "--output", paramLabel = "FILE.png", required = true, description = "The image.")
  private Path output = Path.of("");

  @Option(
      names = "--id",
      paramLabel = "ID",
      description = "The observation, by its id or its time. Without it, a period is drawn.")
  private @Nullable String id;

  @Mixin private PeriodOptions period = new PeriodOptions();

  @Option(names = "--width", paramLabel = "PIXELS", description = "Default: ${DEFAULT-VALUE}.")
  private int width = 1500;

  @Option(names = "--overwrite", description = "Replace the image if it exists.")
  private boolean overwrite;

  @Override
  public Integer call() {
    Instant from = period.from();
    Instant until = period.until();
    require(id == null || (from == null && until == null), "Give --id or a period, not both.");
    require(
        width >= NARROWEST && width <= WIDEST,
        "--width must be from %d to %d, not %d.".formatted(NARROWEST, WIDEST, width));
    require(
        output.toString().toLowerCase(Locale.ROOT).endsWith(".png"),
        "--output must end in .png, which '" + output + "' does not.");
    NewFile file = new NewFile(output, overwrite);
    FinishedRun run = FinishedRun.open(folder);
    System.setProperty("java.awt.headless", "true");
    require(
        Plot.canDraw(),
        "This Java cannot draw text. Install fontconfig, harfbuzz and a font such as DejaVu.");
    byte[] png =
        id == null
            ? Plot.period(
                new Shown(run.schema(), run.settings()),
                sink -> run.forEach(from, until, sink),
                width)
            : draw(run, find(run, id));
    file.write(path -> Files.write(path, png));
    requireNonNull(spec).commandLine().getOut().println("Wrote " + output);
    return 0;
  }

  /** Only a fit that is being finished can give its curve between the points. */
  private byte[] draw(FinishedRun run, Fit stored) {
    List<byte[]> images = new ArrayList<>();
    Consumer<Fit> drawing =
        fit -> images.add(Plot.observation(fit, run.schema(), run.settings(), width));
    if (stored.curve().isPresent() && stored.profiles().length == 0) {
      run.forEachRefinished(Set.of(stored.id()), drawing);
    } else {
      drawing.accept(stored);
    }
    return images.get(0);
  }

  private static Fit find(FinishedRun run, String id) {
    return asTime(id)
        .filter(time -> !id.matches("\\d+"))
        .flatMap(run::fit)
        .or(() -> run.fit(id))
        .orElseThrow(
            () ->
                new InvalidInputException("The run has no observation " + Cells.quoted(id) + "."));
  }

  private static Optional<String> asTime(String text) {
    try {
      return Optional.of(Times.format(Times.parse(text)));
    } catch (InvalidInputException noTime) {
      return Optional.empty();
    }
  }

  private static void require(boolean holds, String complaint) {
    if (!holds) {
      throw new InvalidInputException(complaint);
    }
  }
}
