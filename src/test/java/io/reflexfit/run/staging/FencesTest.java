package io.reflexfit.run.staging;

import static org.assertj.core.api.Assertions.assertThat;

import io.reflexfit.input.Period;
import io.reflexfit.run.state.Key;
import java.util.List;
import org.junit.jupiter.api.Test;

class FencesTest {
  @Test
  void lineWithoutATimeSharesNoBlockWithTimedOnes() {
    Fences fences = new Fences(List.of(), List.of(), false);
    Key untimed = new Key(Period.UNTIMED, "day.csv:7");

    assertThat(fences.separate(new Key(2, "b"), untimed)).isTrue();
    assertThat(fences.separate(new Key(1, "a"), new Key(2, "b"))).isFalse();
    assertThat(fences.separate(untimed, new Key(Period.UNTIMED, "day.csv:8"))).isFalse();
  }
}
