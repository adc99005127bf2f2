package io.reflexfit.run.state;

import static org.assertj.core.api.Assertions.assertThat;

import io.reflexfit.input.Period;
import io.reflexfit.problem.Observation;
import io.reflexfit.storage.Buffer;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;

class EntryCodecTest {
  @Property(tries = 100, seed = "1")
  void observationsSurviveStagingAndShareTheirX(
      @ForAll @Size(max = 9) double[] y, @ForAll boolean extras, @ForAll Instant time) {
    double[] x = IntStream.range(0, y.length).asDoubleStream().toArray();
    Observation plain = Observation.of("é#2", x, y);
    Observation other =
        extras
            ? plain
                .withSigma(x)
                .withTime(time)
                .withColumn("c", 4)
                .withLabel("l", "")
                .withCorrelation(0.2)
            : plain.withDefect("why");
    Buffer out = new Buffer();
    EntryCodec codec = new EntryCodec();
    List<StagedEntry> entries =
        List.of(
            StagedEntry.of(new StagedEntry.Origin(3, true, plain)),
            new StagedEntry(other, List.of(new StagedEntry.Origin(4, false, plain)), null));
    entries.forEach(entry -> codec.write(entry, out));
    List<StagedEntry> read = EntryCodec.readAll(Buffer.reading(out.toBytes()));
    assertThat(read).usingRecursiveComparison().isEqualTo(entries);
    assertThat(read.get(1).observation().x()).isSameAs(read.get(0).observation().x());
  }

  @Property(tries = 100, seed = "2")
  void unionOfPeriodsHoldsJustTheirTimes(
      @ForAll @Size(6) List<@LongRange(min = -9, max = 9) Long> ends) {
    List<Period> periods =
        IntStream.range(0, 3)
            .mapToObj(i -> new Period(ends.get(2 * i), ends.get(2 * i + 1)))
            .toList();
    List<Period> union = Period.union(periods.subList(0, 1), periods.subList(1, 3));
    for (long time = -10; time <= 10; time++) {
      assertThat(Period.anyHolds(union, time)).isEqualTo(Period.anyHolds(periods, time));
    }
    assertThat(union).noneMatch(period -> Period.anyHolds(periods, period.to() + 1));
  }
}
