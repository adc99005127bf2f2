package io.reflexfit.models.faraday;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class CodedPulseTest {
  @Test
  void noSidelobeOfABarkerCodeExceedsOneChip() {
    for (PulseCode code : PulseCode.values()) {
      assertThat(code.response(0)).isEqualTo(1);
      for (int lag = 1; lag <= code.chips(); lag++) {
        assertThat(Math.abs(code.response(lag)) * code.chips()).isLessThan(1 + 1e-12);
      }
    }
  }

  /** Triangles of height 1 and, four times, 1/5, whose squares have areas of 25 to 1 each. */
  @Test
  void mainLobeOfBarkerFiveHoldsItsShareOfTheEnergy() {
    Pulse pulse = Pulse.coded(PulseCode.BARKER_5, 200);
    double chipKm = 40 * Pulse.KM_PER_US;
    assertThat(pulse.shareWithin(6 * chipKm) - pulse.shareWithin(4 * chipKm))
        .isCloseTo(25 / 29.0, within(1e-3));
    assertThat(pulse.centreKm()).isCloseTo(5 * chipKm, within(1e-9));
    assertThat(pulse.stretched(1.1).lengthUs()).isCloseTo(220, within(1e-9));
  }

  @Test
  void decodingCorrelatesThePowerAsTheSquareOfTheVoltage() {
    Fluctuation shared =
        new Fluctuation(Pulse.coded(PulseCode.BARKER_5, 200), 0, 0, 10 * Pulse.KM_PER_US);
    assertThat(new double[] {shared.at(1, 0.5), shared.at(4, 0.5), shared.at(8, 0.5)})
        .containsExactly(new double[] {9 / 16.0, 0, 1 / 25.0}, within(1e-9));
  }

  @Test
  void geometricCorrelationIsItsOwnEquivalent() {
    for (double c : new double[] {-0.3, 0.1, 0.8}) {
      assertThat(Fluctuation.equivalent(c, (1 + c) / (1 - c))).isCloseTo(c, within(1e-9));
      assertThat(Fluctuation.varianceFactor(c, c)).isCloseTo(1, within(1e-12));
    }
  }

  @Test
  void equivalentCorrelationGivesLongMeansTheirTrueVariance() {
    double rho = Fluctuation.equivalent(0.5, 6);
    assertThat(Fluctuation.varianceFactor(0.5, rho) * (1 + rho) / (1 - rho))
        .isCloseTo(6, within(1e-9));
  }
}
