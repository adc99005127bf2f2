package io.reflexfit.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Points and commas that may be decimal, or may group thousands. */
class MarksTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "id,800,900,\"1,000\"~a,1,2,3|[800.0, 900.0, 1000.0]",
        "id;800;900;1.000;1.100~a;1;2;3;4|[800.0, 900.0, 1000.0, 1100.0]",
        "id;1.000 km;900 km;800 km~a;1;2;3|[800.0, 900.0, 1000.0]",
        "id,\"1,000\",\"1,100\"~a,0.5,2|[1000.0, 1100.0]",
        "id;1.000;1.100~a;0,5;2|[1000.0, 1100.0]",
        "id;1,000;1,100~a;0,5;2|[1.0, 1.1]",
        "id;1;1.125;2~a;0,5;2;3|[1.0, 1.125, 2.0]",
        "id,1.000,1.100~a,1,2|[1.0, 1.1]",
        "id,1,2,1.125~a,1,2,3|[1.0, 1.125, 2.0]"
      })
  void gatesAreSettledByTheirOrderOrByTheData(String text, String gates) {
    Reading read = new Reading("x = range_km").file(text.replace('~', '\n'));
    assertThat(Arrays.toString(read.observations().get(0).x())).isEqualTo(gates);
  }

  @Test
  void gatesThatNothingSettlesAreRefusedOrDoubted() {
    String text = "id\t1,000\t1,100\na\t1\t2\n";
    assertThatThrownBy(() -> Reading.of(text)).hasMessageContaining("input.decimal");
    assertThat(new Reading("decimal = point").file(text).observations().get(0).x())
        .containsExactly(1000, 1100);
    assertThat(new Reading("").file(text.replace('\t', ';')).doubts)
        .singleElement()
        .asString()
        .contains("input.decimal");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\t", "|", " "})
  void lateRowSettlesTheDecimalMark(String separator) {
    String top = "id;x;y\n" + "a;1;999\n".repeat(50);
    assertThat(Reading.of((top + "b;1;1.234\nc;1;0,5\n").replace(";", separator)).get(1).y())
        .containsExactly(1234);
    assertThat(Reading.of((top + "b;1;1,234\nc;1;0,5\n").replace(";", separator)).get(1).y())
        .containsExactly(1.234);
  }

  @Test
  void threeDecimalsBetweenTabsRaiseNoDoubt() {
    Reading read = new Reading("").file("id\tx\ty\na\t1\t1.234\n");
    assertThat(read.described()).containsExactly("a x[1.0] y[1.234]");
    assertThat(read.doubts).isEmpty();
  }
}
