package io.reflexfit.run.state;

import static org.assertj.core.api.Assertions.assertThat;

import io.reflexfit.input.Period;
import io.reflexfit.problem.Observation;
import io.reflexfit.search.FirstFit;
import io.reflexfit.search.Outcome;
import io.reflexfit.search.Status;
import io.reflexfit.storage.Buffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;

class EntryColumnsTest {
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

    List<StagedEntry> entries =
        List.of(
            StagedEntry.of(new StagedEntry.Origin(3, true, plain)),
            new StagedEntry(other, List.of(new StagedEntry.Origin(4, false, plain)), null));
    EntryWriter.write(entries, out);
    List<StagedEntry> read = EntryColumns.read(Buffer.reading(out.toBytes())).entries();
    assertThat(read).usingRecursiveComparison().isEqualTo(entries);
    assertThat(read.get(1).observation().x()).isSameAs(read.get(0).observation().x());
  }

  @Property(tries = 200, seed = "3")
  void anyMixOfEntriesComesBackInAnyOrderFromAWriterThatIsReused(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    EntryWriter writer = new EntryWriter();
    List<StagedEntry> expected = new ArrayList<>();
    Entries read = new Entries();
    for (int block = 0; block < 3; block++) {
      List<StagedEntry> own = Stream.generate(() -> anyEntry(random)).limit(8).toList();
      own.forEach(writer::add);
      Buffer out = new Buffer();
      writer.moveTo(out);
      int skip = random.nextInt(4);
      int count = 1 + random.nextInt(4);
      read.add(EntryColumns.read(Buffer.reading(out.toBytes())), skip, count);
      expected.addAll(own.subList(skip, skip + count));
    }

    for (int i : random.ints(30, 0, expected.size()).toArray()) {
      StagedEntry entry = expected.get(i);
      assertThat(read.get(i)).usingRecursiveComparison().isEqualTo(entry);
      assertThat(read.get(i).isAsRead()).isEqualTo(entry.isAsRead());
      assertThat(read.observation(i)).usingRecursiveComparison().isEqualTo(entry.observation());
      assertThat(read.points(i)).isEqualTo(entry.observation().size());
      assertThat(read.first(i) == null).isEqualTo(entry.first() == null);
    }
    assertThat(read.sources().stream().boxed())
        .hasSameElementsAs(
            expected.stream().flatMap(e -> e.origins().stream()).map(o -> o.source()).toList());
  }

  private static StagedEntry anyEntry(SplittableRandom random) {
    Observation own = anyObservation(random);
    StagedEntry.Origin origin =
        new StagedEntry.Origin(random.nextInt(9), random.nextBoolean(), own);
    FirstFit fit = FirstFit.bare(new Outcome(Status.OK, "", 1, 2, 3, 4, 1, "given"), 0, own.y());
    return switch (random.nextInt(8)) {
      case 0 -> StagedEntry.of(origin.asEcho(true));
      case 1 -> StagedEntry.of(origin.asSubstitute());
      case 2 -> new StagedEntry(own, List.of(), null);
      case 3 -> new StagedEntry(anyObservation(random), List.of(origin, origin.asEcho(true)), null);
      case 4 -> StagedEntry.of(origin).withFirst(new StagedEntry.Fitted(2, fit));
      default -> StagedEntry.of(origin);
    };
  }

  private static Observation anyObservation(SplittableRandom random) {
    int size = random.nextInt(3);
    String id = List.of("", "7", "é", "😀x").get(random.nextInt(4));
    double[] x = random.ints(size, 0, 2).asDoubleStream().toArray();
    Observation own = Observation.of(id, x, random.doubles(size).toArray());
    own = random.nextBoolean() ? own : own.withSigma(random.doubles(size).toArray());
    own = random.nextBoolean() ? own : own.withTime(Instant.ofEpochMilli(random.nextInt()));
    own = random.nextInt(3) > 0 ? own : own.withLabel("plate", id).withColumn("dose", 2.5);
    return random.nextInt(3) > 0 ? own : own.withChannel("a");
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
