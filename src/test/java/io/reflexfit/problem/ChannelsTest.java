package io.reflexfit.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.search.Fit;
import io.reflexfit.search.Fitter;
import io.reflexfit.search.Status;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ChannelsTest {
  /** A direct gauge reads the level, and another reads twice the level. */
  private static final class Gauges implements Model {
    @Override
    public List<Parameter> parameters() {
      return List.of(Parameter.of("level", 0));
    }

    @Override
    public Forward forward(Observation observation) {
      double factor = observation.channel().equals("doubling") ? 2 : 1;
      return (unknowns, predicted) -> Arrays.fill(predicted, factor * unknowns[0]);
    }
  }

  private static Observation channel(String name, double sigma, double... y) {
    return Observation.of("tank", IntStream.range(0, y.length).asDoubleStream().toArray(), y)
        .withSigma(Arrays.stream(y).map(unused -> sigma).toArray())
        .withChannel(name);
  }

  @Test
  void channelsAreWeighedByTheirOwnSigmas() {
    Fit fit =
        Fitter.of(new Gauges())
            .fit(
                Observation.ofChannels(
                    List.of(channel("direct", 1, 5, 6, 4), channel("doubling", 0.5, 11, 11))));

    // Weights of 3 on a mean of 5, and of 2 × 4 × 4 on one of 5.5.
    assertThat(fit.value("level")).isCloseTo((3 * 5 + 32 * 5.5) / 35, within(1e-6));
    assertThat(fit.error("level")).isCloseTo(1 / Math.sqrt(35), within(1e-6));
  }

  @Test
  void channelWithoutTheSigmaThatAnotherHasIsNotDroppedInSilence() {
    Observation bare =
        Observation.of("tank", new double[] {0, 1}, new double[] {40, 40}).withChannel("doubling");

    Fit fit =
        Fitter.of(new Gauges())
            .fit(Observation.ofChannels(List.of(channel("direct", 1, 5, 6, 4), bare)));

    assertThat(fit.status()).isEqualTo(Status.INVALID);
    assertThat(fit.message()).contains("sigma");
  }

  @Test
  void channelsComeBackAsTheyWentIn() {
    List<Observation> channels =
        Observation.ofChannels(List.of(channel("b", 1, 5, 6, 4), channel("a", 2, 7))).channels();

    assertThat(channels).extracting(Observation::channel).containsExactly("b", "a");
    assertThat(channels.get(1).y()).containsExactly(7);
    assertThat(channels.get(1).sigma().orElseThrow()).containsExactly(2);
  }
}
