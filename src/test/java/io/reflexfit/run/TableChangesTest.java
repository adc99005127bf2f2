package io.reflexfit.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reflexfit.spark.FrameRows;
import io.reflexfit.spark.SharedSpark;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableChangesTest {
  private static final String CURVE =
      "('a', '2020-01-02', 'red', 1, '1'), ('a', '2020-01-02', 'red', 2, '2')";

  @TempDir Path run;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "('a', '2020-01-01', 'red', 1, '1'), ('a', '2020-01-01', 'red', 2, '2')",
        "('a', '2020-01-02', 'tan', 1, '1'), ('a', '2020-01-02', 'tan', 2, '2')",
        CURVE + ", ('b', '2020-01-01', 'red', 1, 'spoilt')",
        CURVE + ", ('b', '2020-01-01', 'red', 1, null)"
      })
  void otherTimeLabelOrInvalidObservationIsAChange(String changed) {
    fit(CURVE, 1);
    assertThatThrownBy(() -> fit(changed, 1)).hasMessageContaining("has changed");
  }

  @Test
  void otherPartitionsAreNoChangeEvenForACurveOfSeveralTimes() {
    String rows =
        CURVE + ", ('a', '2020-01-03', 'red', 3, '3'), ('a', '2020-01-04', 'red', 4, '4')";
    fit(rows, 1);
    assertThat(fit(rows, 4).fitted()).isZero();
  }

  private RunSummary fit(String rows, int partitions) {
    String query = "select * from values " + rows + " t(id, time, colour, x, y)";
    return Runs.job(run)
        .fit(
            Runs.LINE.with("input.labels", List.of("colour")),
            FrameRows.input("t", () -> SharedSpark.session().sql(query).repartition(partitions)));
  }
}
