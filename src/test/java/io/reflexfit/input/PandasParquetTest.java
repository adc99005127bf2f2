package io.reflexfit.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Observation;
import io.reflexfit.run.Runs;
import io.reflexfit.search.Engine;
import io.reflexfit.text.InputFormat;
import io.reflexfit.text.ObservationSink;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that {@code make_samples.py} wrote. */
class PandasParquetTest {
  private static final InputFormat FORMAT = InputFormat.of(Engine.resolve(Runs.LINE), List.of("x"));

  /** In two stretches, as two tasks would. */
  private static List<Observation> read(String sample) {
    InputFile file =
        InputFile.list("src/test/resources/io/reflexfit/input/" + sample + ".parquet").get(0);
    List<Observation> read = new ArrayList<>();
    file.read(FORMAT, ObservationSink.of(read::add), 0, 10);
    file.read(FORMAT, ObservationSink.of(read::add), 10, file.length());
    return read;
  }

  @Test
  void aTimeOfDayIsAClockAndAnElapsedTimeIsInSeconds() {
    assertThat(read("clock").get(0).time()).contains(Instant.parse("2024-03-21T07:05:00Z"));
    assertThat(read("elapsed").get(0).x()).containsExactly(1.5, 60);
  }

  @ParameterizedTest
  @CsvSource({"named-index, s", "unnamed-index, p q", "range-index, 10 12"})
  void aStoredIndexNamesObservations(String sample, String ids) {
    assertThat(read(sample)).extracting(Observation::id).containsExactly(ids.split(" "));
  }

  @Test
  void theRowNumbersOfOneLongCurveDoNotSplitIt() {
    assertThat(read("filtered")).singleElement().extracting(Observation::size).isEqualTo(2);
  }

  @Test
  void binaryIdsStayDistinctAndANullSigmaIsNone() {
    List<Observation> read = read("arrays");

    assertThat(read).extracting(Observation::id).containsExactly("0xff", "0xfe", "ok");
    assertThat(read).extracting(o -> o.sigma().isPresent()).containsExactly(false, true, false);
    assertThat(read).extracting(o -> o.defect().isPresent()).containsExactly(false, false, true);
    assertThat(BinaryText.ofBinary(new byte[] {'a', '\t'})).isEqualTo("0x6109");
  }

  @Test
  void aMissingCodecIsNamed() {
    assertThatThrownBy(() -> read("brotli"))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("BROTLI, whose codec is not installed");
  }
}
