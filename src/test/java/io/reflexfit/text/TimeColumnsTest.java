package io.reflexfit.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Times that are spread over several columns. */
class TimeColumnsTest {
  private static Reading read(String settings, String headings, String cells) {
    return new Reading(settings)
        .file("export_2024-01-05.csv", headings + ",160,170\n" + cells + ",1,2\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "date,time|2015-04-23,1429772700",
        "date,time|2015-04-22,2015-04-23T07:05:00Z",
        "date,time|2015-04-22 00:00:00,2015-04-22 23:05:00-08:00",
        "date,time|week 17,2015-04-23T07:05:00Z",
        "date,time|2015-04-23 00:00:00,1899-12-31 07:05:00",
        "date,time|2015-04-23,1899-12-30 07:05:00",
        "date,time|2015-04-23,1900-01-01 07:05:00",
        "date,time|2015-04-23,1970-01-01T07:05:00Z",
        "date,time|1429747200,07:05",
        "Zeit,Tag|1899-12-31 07:05:00,2015-04-23 00:00:00",
        "year,month,day,time|2015,4,23,07:05",
        "year,month,day,time|2015,4,22,2015-04-23T07:05:00Z",
        "Date,Hour,Minute|2015-04-23,7,5",
        "time,duration|2015-04-23T07:05:00Z,00:15:00"
      })
  void columnsMakeOneInstantWithNoDoubt(String headings, String cells) {
    Reading read = read("", headings, cells);
    assertThat(read.ids()).containsExactly("2015-04-23T07:05:00Z");
    assertThat(read.doubts).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Date,Local Time|2015-04-23,07:05|Local Time",
        "Date,Start|2015-04-23 00:00:00,07:05|Start",
        "Date,Start|2015-04-23,2015-04-23 07:05|Start",
        "Tag,Zeit|2015-04-23 00:00:00,1899-12-31 07:05:00|Zeit",
        "Tag,Zeit|2015-04-23 00:00:00,07:05|Zeit",
        "obs_date,time|2015-04-23,07:05|obs_date",
        "time,obs_date|07:05,20150423|obs_date",
        "year,month,day,Start|2015,4,23,07:05|Start"
      })
  void otherHalfIsFoundByItsContentWithADoubt(String headings, String cells, String taken) {
    Reading read = read("", headings, cells);
    assertThat(read.ids()).containsExactly("2015-04-23T07:05:00Z");
    assertThat(read.doubts).anyMatch(doubt -> doubt.contains("'" + taken + "' is taken"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "date,saved|2015-04-23,2024-01-05 10:00|2015-04-23T00:00:00Z|saved",
        "date,Local Time|2015-04-23,7h05|2015-04-23T00:00:00Z|Local Time",
        "doy,time|d113,07:05|2024-01-05T07:05:00Z|doy"
      })
  void columnThatMayHoldTheOtherHalfRaisesADoubt(
      String headings, String cells, String time, String ignored) {
    Reading read = read("", headings, cells);
    assertThat(read.ids()).containsExactly(time);
    assertThat(read.doubts).singleElement().asString().contains(ignored, "input.time");
  }

  @Test
  void timestampAtMidnightTakesNoOtherClock() {
    assertThat(read("", "time,LT", "2015-04-23 00:00,08:00").ids())
        .containsExactly("2015-04-23T00:00:00Z");
  }

  @Test
  void dateFarFromItsTimestampRaisesADoubt() {
    assertThat(read("", "date,time", "2015-04-23,2024-01-05 07:05").doubts)
        .singleElement()
        .asString()
        .contains("disagree");
  }

  @Test
  void settingLeavesNoColumnToBeGuessed() {
    Reading read = read("time = date", "date,Start", "2015-04-23,07:05");
    assertThat(read.ids()).containsExactly("2015-04-23T00:00:00Z");
    assertThat(read.doubts).isEmpty();
  }

  @Test
  void spreadsheetsDayAndFractionAreAdded() {
    assertThat(read("numeric-time = spreadsheet", "date,time", "42117,0.295139").ids())
        .containsExactly("2015-04-23T07:05:00Z");
  }

  @Test
  void joinedFileKeepsTheClockThatWasFound() {
    String text = "date,Start,1,2\n2015-04-23,07:05,1,2\ndate,Start,3,4\n2015-04-23,08:05,1,2\n";
    assertThat(new Reading("").file(text).ids())
        .containsExactly("2015-04-23T07:05:00Z", "2015-04-23T08:05:00Z");
  }

  @Test
  void dateOfAPartitionDoesNotMoveATypedTime() {
    Reading read = new Reading("");
    Assembler rows = Assembler.of(read.format, "table", List.of("time", "x", "y", "date"), read);
    rows.add(new Object[] {Instant.parse("2015-04-24T00:15:00Z"), 1, 2, "2015-04-23"});
    rows.add(new Object[] {1429772700L, 1, 2, LocalDate.of(2015, 4, 23)});
    rows.finish();
    assertThat(read.ids()).containsExactly("2015-04-23T07:05:00Z", "2015-04-24T00:15:00Z");
  }
}
