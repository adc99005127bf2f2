package io.reflexfit.models.faraday;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.reflexfit.numeric.Sums;
import io.reflexfit.search.Curve;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Fitter;
import io.reflexfit.search.Status;
import io.reflexfit.settings.Settings;
import java.util.List;
import org.junit.jupiter.api.Test;

class PublishedMethodTest {
  private final Simulator simulator = new Simulator(1, false);
  private final Settings settings = simulator.radar().over(FaradayProvider.published());

  /** Around noon there is an E layer at the model's lowest knot, and there are the most fringes. */
  @Test
  void followsADaytimeIonosphere() {
    List<Simulator.Sounding> truths = simulator.day(0).subList(470, 490);
    List<Fit> fits =
        Fitter.of(settings).fit(truths.stream().map(Simulator.Sounding::observation).toList());
    for (int i = 0; i < fits.size(); i++) {
      assertThat(fits.get(i).status()).as(fits.get(i).toString()).isEqualTo(Status.OK);
      assertThat(fits.get(i).value("fof2_mhz"))
          .isCloseTo(truths.get(i).fof2Mhz(), withinPercentage(10));
    }
    assertThat(fits.subList(1, fits.size())).allMatch(fit -> fit.startOrigin().equals("acquired"));
  }

  /** The paper's equation (2). */
  @Test
  void predictionHasTheNormOfTheData() {
    Fit fit =
        Fitter.of(settings.with("max-iterations", 5))
            .fit(simulator.day(0, 480).get(0).observation());
    Curve curve = fit.curve().orElseThrow();
    assertThat(Sums.squares(curve.fitted()))
        .isCloseTo(Sums.squares(curve.y()), withinPercentage(1e-6));
  }
}
