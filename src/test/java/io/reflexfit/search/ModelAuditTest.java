package io.reflexfit.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.problem.Quantity;
import io.reflexfit.settings.Settings;
import io.reflexfit.text.InputFormat;
import io.reflexfit.text.ObservationSink;
import io.reflexfit.text.TextFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The slips in a Java model that would give wrong rows. */
class ModelAuditTest {
  private static final double[] X = {0, 1, 2, 3, 4};
  private static final Observation DATA =
      Observation.of("decay", X, Arrays.stream(X).map(x -> 5 * Math.exp(-0.5 * x)).toArray());

  /** height · exp(-rate · x). With {@code slip}, the slope by the rate lacks the height. */
  private static class Decay implements Model {
    private final boolean slip;

    Decay(boolean slip) {
      this.slip = slip;
    }

    @Override
    public List<Parameter> parameters() {
      return List.of(Parameter.of("height", 1), Parameter.of("rate", 1).atLeast(0));
    }

    @Override
    public Forward forward(Observation data) {
      double[] x = data.x();
      double[] gain =
          columns().contains("gain") ? data.column("gain") : new double[] {1, 1, 1, 1, 1};
      return new Forward.WithJacobian() {
        @Override
        public void predict(double[] p, double[] out) {
          Arrays.setAll(out, i -> gain[i] * p[0] * Math.exp(-p[1] * x[i]));
        }

        @Override
        public void jacobian(double[] p, double[][] columns) {
          Arrays.setAll(columns[0], i -> gain[i] * Math.exp(-p[1] * x[i]));
          Arrays.setAll(columns[1], i -> -(slip ? 1 : p[0]) * x[i] * columns[0][i]);
        }
      };
    }
  }

  private static final class Gained extends Decay {
    Gained() {
      super(false);
    }

    @Override
    public List<String> columns() {
      return List.of("gain");
    }
  }

  @Test
  void wrongJacobianIsNamedThoughItIsRightAtTheStart() {
    assertThatThrownBy(() -> Fitter.of(new Decay(true)).fit(DATA))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("Jacobian is wrong for 'rate':");
    assertThat(Fitter.of(new Decay(false)).fit(DATA).status()).isEqualTo(Status.OK);
  }

  @Test
  void roughJacobianMayBeAllowed() {
    Fit fit = Fitter.of(new Decay(true), Settings.parse("check-jacobian = false")).fit(DATA);

    assertThat(fit.status()).isNotEqualTo(Status.INVALID);
  }

  @Test
  void resultsAddToTheParameters() {
    Model model =
        new Decay(false) {
          @Override
          public List<Quantity> results() {
            return List.of(Quantity.of("lifetime", "s", p -> 1 / p[1]));
          }
        };
    Fit fit = Fitter.of(model).fit(DATA);

    assertThat(fit.resultNames()).containsExactly("lifetime", "height", "rate");
    assertThat(fit.value("height")).isCloseTo(5, within(1e-6));
  }

  @Test
  void xIsReadThoughColumnsLeaveItOut() throws IOException {
    String rows =
        Arrays.stream(X)
            .mapToObj(
                x -> "a,%s,%s,%s\n".formatted(x, 1 + x * x, (1 + x * x) * 5 * Math.exp(-0.5 * x)))
            .collect(Collectors.joining());

    assertThat(fitText("id,x,gain,y\n" + rows).value("rate")).isCloseTo(0.5, within(1e-6));
    assertThatThrownBy(() -> fitText("id,hours,gain,y\n" + rows))
        .hasMessageContaining("reads both x and the column 'gain'");
  }

  private static Fit fitText(String text) throws IOException {
    Model model = new Gained();
    InputFormat format = InputFormat.of(Catalog.resolveFor(model, Settings.empty()), model);
    List<Observation> read = new ArrayList<>();
    ObservationSink sink =
        new ObservationSink() {
          @Override
          public void whole(Observation observation) {
            read.add(observation);
          }

          @Override
          public void piece(Observation piece) {
            read.add(piece);
          }
        };
    TextFile.read(
        "data.csv",
        () -> new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)),
        format,
        sink);
    return Fitter.of(model).fit(read.get(0));
  }
}
