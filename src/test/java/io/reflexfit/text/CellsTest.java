package io.reflexfit.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reflexfit.InvalidInputException;
import io.reflexfit.text.cell.BadCell;
import io.reflexfit.text.cell.Cells;
import io.reflexfit.text.cell.Numbers;
import io.reflexfit.text.time.Times;
import java.math.BigDecimal;
import java.time.Instant;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CellsTest {
  @Property(tries = 2000, seed = "1")
  void numbersAreRoundedAsTheJdkRoundsThem(
      @ForAll long digits, @ForAll @IntRange(min = -5, max = 25) int scale) throws BadCell {
    BigDecimal number = BigDecimal.valueOf(digits, scale);
    for (String text : new String[] {number.toPlainString(), number.toString()}) {
      assertThat(Numbers.POINT.parse(text)).isEqualTo(Double.parseDouble(text));
      assertThat(Numbers.COMMA.parse(text.replace('.', ','))).isEqualTo(Double.parseDouble(text));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "+.5|0.5",
        "5.|5",
        "(1.5)|-1.5",
        "1.5-|-1.5",
        "１２.５|12.5",
        "1,234,567|1234567",
        "1 234,5|1234.5",
        "1'234.5|1234.5",
        "1,234e3|1234",
        "-Inf|-Infinity"
      })
  void numberIsReadHoweverItIsTyped(String text, double value) throws BadCell {
    assertThat(Numbers.POINT.parse(text)).isEqualTo(value);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1f", "0x10", "1e", "1.2.3", "12 34", "10²", "5%", "<0.1", "e5", ","})
  void whatOnlyResemblesANumberIsRefused(String text) {
    assertThatThrownBy(() -> Numbers.POINT.parse(text)).isInstanceOf(BadCell.class);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2015-04-23T07:05:00Z",
        "2015-04-23 07:05",
        "2015-04-23t07:05:00.000z",
        "2015/4/23 7:05:00 UTC",
        "2015-04-23T12:35:00+05:30",
        "2015-04-23 15:05:00+08",
        "2015-04-23T15:05+08:00[Asia/Irkutsk]",
        "2015-04-23 15:05 GMT+8",
        "2015-04-23_07-05-00",
        "2015-113T07:05",
        "23.04.2015 07:05",
        "23/04/2015 07:05",
        "4/23/2015 7:05:00 a.m.",
        "Thu, 23 Apr 2015 07:05:00 GMT",
        "April 23rd, 2015, 7:05 AM",
        "2015年4月23日 7:05",
        "07:05 23.04.15",
        "201504230705",
        "1429772700"
      })
  void timeIsReadInEveryUsualSpelling(String text) {
    assertThat(Times.parse(text)).isEqualTo(Instant.parse("2015-04-23T07:05:00Z"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "03/04/2015",
        "15-04-23",
        "2015-02-30",
        "2015-04-23 07:65",
        "07:05",
        "12",
        "",
        "2015-04-23 07:05 CST"
      })
  void unclearTimeIsRefused(String text) {
    assertThatThrownBy(() -> Times.parse(text)).isInstanceOf(InvalidInputException.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", " =1", "'=1+1", "''-ctl"})
  void formulaIsMadeInert(String text) {
    assertThat(Cells.inert(text)).isEqualTo("'" + text);
    assertThat(Cells.inert(text).replaceFirst(Cells.INERT_MARK, "")).isEqualTo(text);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "007", "-1.5e3", "a=b", "2014-06-14T00:00:00Z"})
  void ordinaryTextIsLeftAlone(String text) {
    assertThat(Cells.inert(text)).isEqualTo(text);
  }
}
