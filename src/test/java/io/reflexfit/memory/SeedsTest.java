package io.reflexfit.memory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class SeedsTest {
  /** Stored memories hold numbers that the JDK's generator made. */
  @Property(tries = 100, seed = "1")
  void mixIsTheJdksSplitMix(@ForAll long seed) {
    assertThat(Seeds.mix(seed)).isEqualTo(new SplittableRandom(seed).nextLong());
  }
}
