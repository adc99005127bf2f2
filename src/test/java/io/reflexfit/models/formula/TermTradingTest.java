package io.reflexfit.models.formula;

import static org.assertj.core.api.Assertions.assertThat;

import io.reflexfit.problem.Guide;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TermTradingTest {
  private static final List<String> NAMES = List.of("a", "m", "b", "n", "w", "c");
  private static final double[] ONES = {1, 1, 1, 1, 1, 1};
  private static final double[] TWOS = {2, 2, 2, 2, 2, 2};

  @Test
  void childHasOneWholeTermOfEachParent() {
    Guide guide = guide("c + a*exp(-((x - m)/w)^2) + b/(1 + ((x - n)/w)^2)");
    Random random = new Random(1);
    assertThat(
            IntStream.range(0, 20)
                .mapToObj(i -> Arrays.toString(guide.crossed(ONES, TWOS, random).orElseThrow()))
                .distinct())
        .containsExactlyInAnyOrder(
            "[1.0, 1.0, 2.0, 2.0, 1.0, 1.0]", "[2.0, 2.0, 1.0, 1.0, 1.0, 1.0]");
  }

  @Test
  void singleTermIsLeftToTheMemory() {
    assertThat(guide("c + a*exp(-((x - m)/w)^2)").crossed(ONES, TWOS, new Random(1))).isEmpty();
  }

  private static Guide guide(String formula) {
    return new TermTrading(Expansion.of(Parser.parse(formula, NAMES), k -> true));
  }
}
