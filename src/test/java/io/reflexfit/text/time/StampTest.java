package io.reflexfit.text.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StampTest {
  @Property(tries = 200, seed = "1")
  void theJdksOwnSpellingIsReadBack(
      @ForAll @LongRange(min = -9_000_000_000L, max = 9_000_000_000L) long seconds) {
    Instant time = Instant.ofEpochSecond(seconds);
    assertThat(Times.parse(time.toString())).isEqualTo(time);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2015-02-30T00:00:00Z",
        "2015-04-03T24:00:00Z",
        "2015-06-30T23:59:60Z",
        "2015-04-03T12:60:00Z",
        "1970-01-01T08:00:00Z"
      })
  void oddTimesMeanTheSameInLowerCase(String text) {
    assertThat(Stamp.parse(text, DateOrder.AUTO))
        .isEqualTo(Stamp.parse(text.replace('Z', 'z'), DateOrder.AUTO));
  }
}
