package io.reflexfit.joint;

import static org.assertj.core.api.Assertions.assertThat;

import io.reflexfit.joint.Logbook.Entry;
import io.reflexfit.joint.Logbook.Page;
import io.reflexfit.problem.Tuning;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class LogbookTest {
  private static final Page PAGE = new Page(0, "site=a", "");

  private static Entry entry(Page page, long from, long to, double value) {
    double[] values = {value};
    return new Entry(
        page,
        from,
        to,
        new Finding(Tuning.exactly(values), values, 48, List.of(), List.of(), List.of()));
  }

  @Test
  void everyTimeHasTheLastEntryThatWasWrittenOverIt() {
    SplittableRandom random = new SplittableRandom(1);
    Logbook logbook = Logbook.EMPTY;
    Map<Long, Double> expected = new HashMap<>();
    for (int round = 0; round < 200; round++) {
      long from = random.nextLong(100);
      long to = from + random.nextLong(20);
      double value = random.nextInt(3);
      logbook = logbook.with(List.of(entry(PAGE, from, to, value)));
      LongStream.rangeClosed(from, to).forEach(millis -> expected.put(millis, value));
      for (Map.Entry<Long, Double> at : expected.entrySet()) {
        assertThat(logbook.at(PAGE, at.getKey()).orElseThrow().basis())
            .containsExactly(at.getValue());
      }
    }
  }

  @Test
  void growsWithTheChangesAndKeepsInstrumentsApart() {
    Page other = new Page(0, "site=b", "");
    Logbook logbook =
        Logbook.EMPTY.with(
            List.of(entry(PAGE, 0, 9, 1), entry(other, 5, 15, 2), entry(PAGE, 20, 29, 1)));
    assertThat(logbook.entries()).hasSize(2);
    assertThat(logbook.at(other, 25)).isEmpty();
    assertThat(logbook.near(other, 25).orElseThrow().basis()).containsExactly(2);
    assertThat(logbook.at(PAGE, Reading.NO_TIME)).isEmpty();
  }
}
