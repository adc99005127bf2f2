package io.reflexfit.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reflexfit.memory.Image;
import io.reflexfit.memory.Population;
import io.reflexfit.memory.Store;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Guide;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A model's failure and a bad observation cost one row. A fault of the engine ends the job. */
class FailuresTest {
  private static final double[] X = {1, 2, 3, 4};
  private static final String DECAY =
      "model = formula, formula { expression = \"a*exp(-k*x)\", parameters { a.start = 1, k.start = 1 } }\n";
  private static final double[] EXTREMES = {
    Double.NaN,
    Double.POSITIVE_INFINITY,
    Double.NEGATIVE_INFINITY,
    Double.MAX_VALUE,
    -1e300,
    1e160,
    1e-300,
    Double.MIN_VALUE,
    0,
    -1
  };

  /** A line through 0, which runs {@code fault} in one method for observations called "bad". */
  private record Faulty(String method, Runnable fault) implements Model {
    private void reach(String reached, Observation observation) {
      if (reached.equals(method) && observation.id().equals("bad")) {
        fault.run();
      }
    }

    @Override
    public List<Parameter> parameters() {
      return List.of(Parameter.of("slope", 1));
    }

    @Override
    public Observation prepare(Observation observation) {
      reach("Model.prepare", observation);
      return observation;
    }

    @Override
    public Forward forward(Observation observation) {
      reach("Model.forward", observation);
      return (p, y) -> {
        reach("Forward.predict", observation);
        Arrays.setAll(y, i -> p[0] * observation.x()[i]);
      };
    }

    @Override
    public Guide guide() {
      return new Guide() {
        @Override
        public List<double[]> rivals(double[] unknowns, Observation observation) {
          reach("Guide.rivals", observation);
          return method.isEmpty() ? List.of(new double[0]) : List.of();
        }
      };
    }
  }

  private static Observation line(String id) {
    return Observation.of(id, X, new double[] {2.1, 3.9, 6, 8.1});
  }

  @ParameterizedTest
  @CsvSource({"Model.prepare", "Model.forward", "Forward.predict", "Guide.rivals"})
  void modelThatThrowsLosesItsRowAndIsLoggedOnce(String method) {
    List<LogRecord> logged = new ArrayList<>();
    Handler handler =
        new Handler() {
          @Override
          public void publish(LogRecord entry) {
            logged.add(entry);
          }

          @Override
          public void flush() {}

          @Override
          public void close() {}
        };
    Logger log = Logger.getLogger(Engine.class.getName());
    log.addHandler(handler);
    log.setUseParentHandlers(false);
    try {
      List<Fit> fits =
          Fitter.of(
                  new Faulty(
                      method,
                      () -> {
                        throw new IllegalStateException("no luck");
                      }))
              .fit(List.of(line("bad"), line("good"), line("bad")));
      assertThat(fits)
          .extracting(Fit::status)
          .containsExactly(Status.INVALID, Status.OK, Status.INVALID);
      assertThat(fits.get(0).message()).contains(method, "no luck", "FailuresTest.java:");
      assertThat(logged).hasSize(1);
      assertThat(logged.get(0).getThrown()).isInstanceOf(IllegalStateException.class);
    } finally {
      log.removeHandler(handler);
      log.setUseParentHandlers(true);
    }
  }

  @Test
  void malformedAdviceIsTheModelsFailure() {
    Fit fit = Fitter.of(new Faulty("", () -> {})).fit(line("any"));
    assertThat(fit.status()).isEqualTo(Status.INVALID);
    assertThat(fit.message()).contains("Guide.rivals", "all 1 unknowns");
  }

  @Test
  void runningOutOfMemoryEndsTheJob() {
    Fitter fitter =
        Fitter.of(
            new Faulty(
                "Forward.predict",
                () -> {
                  throw new OutOfMemoryError();
                }));
    assertThatThrownBy(() -> fitter.fit(line("bad"))).isInstanceOf(OutOfMemoryError.class);
  }

  /** Vectors of the wrong length, which only a bug could make, trip the engine's own code. */
  @Test
  void faultOfTheEngineIsThrownFromBothPasses() {
    Engine engine = Engine.of(Engine.resolve(Settings.parse(DECAY)));
    double[] cut = {1};
    List<Observation> batch = List.of(Observation.of("zigzag", X, new double[] {1, 5, -3, 2}));
    Population broken = new Population(List.of(Image.of(cut, cut, 1, Store.ACQUIRED)));
    assertThatThrownBy(() -> engine.first(batch, broken))
        .isInstanceOf(IndexOutOfBoundsException.class);

    Population none = new Population(List.of());
    FirstFit sound = engine.first(batch, none).fits().get(0);
    FirstFit damaged =
        new FirstFit(
            sound.outcome(),
            sound.reading(),
            cut,
            sound.rival(),
            sound.previous(),
            sound.diagnostics(),
            sound.masked());
    assertThatThrownBy(() -> engine.finish(Neighbourhood.alone(batch, List.of(damaged)), none))
        .isInstanceOf(IndexOutOfBoundsException.class);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "; descent = simplex, smoothing.enabled = true; 1; 8; 300",
        "; descent = levenberg-marquardt, loss = cauchy; 1; 8; 300",
        "; descent = two-step; 1; 8; 100",
        "; descent = homotopy; 1; 8; 100",
        "; descent = gradient-regularization; 1; 8; 100",
        "; descent = heavy-ball; 1; 8; 100",
        "; descent = lbfgs; 1; 8; 100",
        "; descent = simplex-published, method = published; 1; 8; 100",
        "faraday; ; 150; 700; 100",
        "faraday-published; ; 150; 700; 50",
        "fredholm; fredholm.alpha = auto, descent = tikhonov; -10; 10; 60",
        "fredholm; ; -10; 10; 30"
      })
  void badObservationsNeverThrow(String shipped, String changes, double from, double to, int count)
      throws IOException {
    String text = shipped == null ? DECAY : Files.readString(Path.of("conf", shipped + ".conf"));
    Settings settings =
        Settings.parse(text + Objects.toString(changes, "")).with("max-iterations", 20);
    SplittableRandom random = new SplittableRandom(7);
    List<Observation> batch =
        IntStream.range(0, count * 12).mapToObj(n -> spoilt(n, from, to, random)).toList();
    List<Fit> fits = Fitter.of(settings).fit(batch);
    assertThat(fits)
        .hasSize(count * 12)
        .noneMatch(fit -> fit.message().contains("the model failed"));
    assertThat(fits)
        .filteredOn(fit -> fit.status() == Status.OK)
        .allMatch(fit -> Double.isFinite(fit.rss()));
  }

  private static Observation spoilt(int number, double from, double to, SplittableRandom random) {
    int size = random.nextInt(3) == 0 ? random.nextInt(5) : 40;
    double[][] columns = new double[3][size];
    Arrays.setAll(columns[0], i -> from + (to - from) * i / size);
    Arrays.setAll(columns[1], i -> 1000 + 3000 * Math.exp(-i / 9.0) + 20 * random.nextGaussian());
    Arrays.fill(columns[2], 20);
    for (int faults = random.nextInt(1, 3); faults > 0 && size > 0; faults--) {
      double[] column = columns[random.nextInt(3)];
      double extreme = EXTREMES[random.nextInt(EXTREMES.length)];
      switch (random.nextInt(3)) {
        case 0 -> column[random.nextInt(size)] = extreme;
        case 1 -> Arrays.fill(column, extreme);
        default -> Arrays.setAll(column, i -> column[i] * extreme);
      }
    }
    Observation observation =
        Observation.of("o" + number, columns[0], columns[1])
            .withTime(number == 3 ? Instant.MAX : Instant.ofEpochSecond(60L * number));
    return random.nextBoolean() ? observation.withSigma(columns[2]) : observation;
  }
}
