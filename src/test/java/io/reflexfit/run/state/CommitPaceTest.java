package io.reflexfit.run.state;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class CommitPaceTest {
  @Test
  void oneSlowCommitDoesNotPutOffTheNext() {
    assertThat(millisOfWorkAfter(400, 5, 900, 5)).containsExactly(1000, 1000, 1000, 1000);
  }

  @Test
  void commitsThatStaySlowTakeAFiftiethOfTheTime() {
    assertThat(millisOfWorkAfter(400, 400, 600, 5)).containsExactly(1000, 20_000, 20_000, 1000);
  }

  private static long[] millisOfWorkAfter(long... commitMillis) {
    CommitPace pace = new CommitPace();
    return LongStream.of(commitMillis)
        .map(millis -> NANOSECONDS.toMillis(pace.workAfter(MILLISECONDS.toNanos(millis))))
        .toArray();
  }
}
