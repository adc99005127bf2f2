package io.reflexfit.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reflexfit.InvalidInputException;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In these tables a ~ ends a line. */
class LayoutsTest {
  private static final List<String> TWO =
      List.of("A x[0.0, 1.0, 2.0] y[9.0, 5.0, 3.0]", "B x[0.0, 1.0, 2.0] y[8.0, 6.0, 4.0]");
  private static final List<String> ONE = List.of("data.csv x[0.0, 1.0, 2.0] y[9.0, 5.0, 3.0]");

  static Reading read(String settings, String table) {
    return new Reading(settings).file(table.replace('~', '\n'));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x,A,B~0,9,8~1,5,6~2,3,4~",
        "Time (min),A,B~0,9,8~1,5,6~2,3,4~",
        "anything;A;B~2,0;3;4~1,0;5;6~0,0;9;8~",
        ",A,B~0,9,8~1,5,6~2,3,4~",
        "# Time (s) A B~0 9 8~1 5 6~2 3 4~",
        "t\t\tA\t\tB~0\t9\t8~1\t5\t6~2\t3\t4~",
        ",t,A,B~0,0,9,8~1,1,5,6~2,2,3,4~",
        "Cycle Nr.,Time [s],A,B~1,0,9,8~2,1,5,6~3,2,3,4~",
        ",,,,~,Plate 1,,,~,Time,A,B,~,0,9,8,~,1,5,6,~,2,3,4,~",
        "Time,A,B~s,mV,V~0,9,8~1,5,6~2,3,4~",
        "Time A B~---- - -~0 9 8~1 5 6~2 3 4~",
        ",A,B~Time,OD,OD~0,9,8~1,5,6~2,3,4~",
        "X_Value,A,B,Comment~0,9,8~1,5,6~2,3,4~",
        "t,Read at,A,B~0,2024-03-01 10:00,9,8~1,2024-03-01 10:01,5,6~2,2024-03-01 10:02,3,4~",
        "x,A,B,note~0,9,8,~1,5,6,stirred~2,3,4,~",
        "Time,A,B~0:00:00,9,8~0:00:01,5,6~0:00:02,3,4~0:00:00,,~0:00:00,,~",
        "x,A,B~0,9,8~1,5,6~x,A,B~2,3,4~",
        "x,A~0,9~1,5~2,3~~x,B~0,8~1,6~2,4~!columns",
        "x,A,B~0,9,8~paused~1,5,6~2,3,4~",
        "x,A,x,B~0,9,2,4~1,5,1,6~2,3,0,8~",
        "t1,A,t2,B~0,9,2,4~1,5,1,6~2,3,0,8~",
        "p,A,q,B~0,9,0,8~1,5,1,6~2,3,2,4~",
        "A,,B,~0,9,2,4~1,5,1,6~2,3,0,8~",
        "A,,B,,~Wavelength (nm),Abs,Wavelength (nm),Abs,~0,9,0,8,~1,5,1,6,~2,3,2,4,~",
        "Version,1,0~~,1,2~A,BLK,SPL~~Time,A,B~0,9,8~1,5,6~2,3,4~Mean,5.7,6~~Results~,1,2~A,-1,-2"
      })
  void eachColumnIsACurve(String table) {
    String settings = table.endsWith("!columns") ? "layout = columns" : "";
    assertThat(read(settings, table.replace("!columns", "")).described()).isEqualTo(TWO);
  }

  @ParameterizedTest
  @ValueSource(strings = {"x", "Wavelength", "t", "anything", ""})
  void numbersMayNameTheSamples(String corner) {
    Reading read = read("", corner + ",10,20,50~0,9,8,7~1,6,6,5~2,4,5,4~3,3,4,3~4,2,4,3~");
    assertThat(read.ids()).containsExactly("10", "20", "50");
    assertThat(read.observations().get(0).y()).containsExactly(9, 6, 4, 3, 2);
    assertThat(read.doubts).hasSize(corner.equals("x") ? 0 : 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"id", "Voxel", "Subject's ID", "anything", ""})
  void numberedRowsOfUnrelatedCurvesStayWide(String corner) {
    Reading read = read("", corner + ",0,10,50~1,9,5,1~2,3,2,1~3,8,7,4~4,2,1,0~5,9,6,3~");
    assertThat(read.ids()).containsExactly("1", "2", "3", "4", "5");
  }

  @Test
  void dosesMayNameTheSamplesAndTimesTheirPoints() {
    assertThat(read("", "time,10 nM,1 µM~0,9,8~1,5,6~").ids()).containsExactly("1 µM", "10 nM");
    assertThat(read("", "Dose (uM),Ctrl,1 uM,Blank~0,9,8,7~1,5,6,7~").ids()).hasSize(3);
    assertThat(read("", "Time (h),0,10~0,9,8~1,5,6~2,3,4~").ids()).containsExactly("0", "10");
    assertThat(read("", "time,0,10~0s,9,8~30s,5,6~60s,3,4~").ids()).containsExactly("0", "10");
    assertThat(read("", "Time [s],0,1,2~A,9,5,3~B,8,6,4~").described()).isEqualTo(TWO);
    assertThat(read("x = time", "time,10,20~0,9,8~1,5,6~2,3,4~").ids()).containsExactly("10", "20");
    assertThat(read("", "well,0,30s,1min~A,9,5,3~").described())
        .containsExactly("A x[0.0, 30.0, 60.0] y[9.0, 5.0, 3.0]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "X,A,A,B,B~0,9,10,8,9~1,5,6,6,7~",
        "X,A,B,A,B~0,9,8,10,9~1,5,6,6,7~",
        "X,A,,B,~0,9,10,8,9~1,5,6,6,7~",
        "X,A,X,A,X,B,X,B~0,9,0,10,0,8,0,9~1,5,1,6,1,6,1,7~",
        "X,A,B~0,9,8~0,10,9~1,5,6~1,6,7~"
      })
  void equalHeadingsAreReplicates(String table) {
    assertThat(read("", table).described())
        .containsExactly(
            "A x[0.0, 0.0, 1.0, 1.0] y[9.0, 10.0, 5.0, 6.0]",
            "B x[0.0, 0.0, 1.0, 1.0] y[8.0, 9.0, 6.0, 7.0]");
  }

  @Test
  void equalHeadingsOfOtherGroupsFilesOrTablesAreNotPooled() {
    assertThat(read("", ",Ctrl,,Drug,~t,r1,r2,r1,r2~0,9,8,7,6~1,5,4,3,2~").ids())
        .containsExactly("Ctrl/r1", "Ctrl/r2", "Drug/r1", "Drug/r2");
    assertThat(read("", "x,y,x,y~0,9,0,8~1,5,1,6~").ids()).hasSize(2);
    String plate = "x,A,B\n0,9,8\n1,5,6\n";
    assertThat(read("", plate + "~Read 2~" + plate).ids()).containsExactly("A", "A", "B", "B");
    assertThat(new Reading("").file("p", plate).file("q", plate).ids()).hasSize(4);
    assertThat(
            new Reading("files-apart = true").file("p", plate).file("q", "id,x,y\nA,1,2\n").ids())
        .containsExactly("p/A", "p/B", "q/A");
  }

  @Test
  void pairsMayDifferInLength() {
    for (String last : List.of("2,3,,~", "2,3~")) {
      assertThat(read("", "x,A,x,B~0,9,5,8~1,5,7,6~" + last).described())
          .containsExactly(TWO.get(0), "B x[5.0, 7.0] y[8.0, 6.0]");
    }
  }

  @Test
  void columnsMayHaveErrorsAndShareFurtherColumns() {
    assertThat(read("", "x,A,A SD,B,B SD~0,9,1,8,2~1,5,3,6,4~").described())
        .containsExactly(
            "A x[0.0, 1.0] y[9.0, 5.0] sigma[1.0, 3.0]",
            "B x[0.0, 1.0] y[8.0, 6.0] sigma[2.0, 4.0]");
    assertThat(new Reading("", "t", "T").file("t,T,A,B\n0,20,9,8\n1,21,5,6\n").described())
        .first()
        .isEqualTo("A x[0.0, 1.0] y[9.0, 5.0] t[0.0, 1.0] T[20.0, 21.0]");
  }

  @Test
  void ignoredColumnsAreLeftOutInAnyLayout() {
    assertThat(read("ignore = [temp]", "x,Temp (C),A,B~0,37,9,8~1,37,5,6~2,37,3,4~").described())
        .isEqualTo(TWO);
    assertThat(read("ignore = [3]", "id,0,3,1,2~A,9,7,5,3~B,8,7,6,4~").described()).isEqualTo(TWO);
  }

  @Test
  void namedXMayStandAnywhere() {
    for (String settings : List.of("ignore = [plate]", "layout = columns, x = t")) {
      assertThat(read(settings, "plate,t,A,B~p,0,9,8~p,1,5,6~p,2,3,4~").described()).isEqualTo(TWO);
    }
    assertThat(read("x = time", "B,Time,A~8,0,9~6,1,5~4,2,3~").described()).isEqualTo(TWO);
  }

  @Test
  void curveMayBeCalledMean() {
    assertThat(read("", "id,x,y~A,0,1~Mean,0,2~A,1,3~Mean,1,4~").described())
        .endsWith("Mean x[0.0, 1.0] y[2.0, 4.0]");
  }

  @Test
  void wordCostsOnlyItsColumn() {
    assertThat(read("", "x,A,B~0,9,OVRFLW~1,5,6~2,3,4~").described())
        .containsExactly(
            TWO.get(0), "B invalid: data.csv, line 2: in column 'B', 'OVRFLW' is not a number.");
    assertThat(read("", "x\tA\tB~0\t9\tabout 8~1\t5\t6~2\t3\t4~").described()).contains(TWO.get(0));
    assertThat(read("", "x,A,B~0,9,OVER~1,5,OVER~2,3,OVER~").ids()).containsExactly("A", "B");
  }

  @Test
  void typedTableIsReadInColumnsWhenAsked() {
    Reading read = new Reading("layout = columns");
    Assembler rows = Assembler.of(read.format, "table", List.of("A", "x", "B"), read);
    List.of(new Object[] {9, 0, 8}, new Object[] {5, 1, 6}, new Object[] {3, 2, 4})
        .forEach(rows::add);
    rows.finish();
    assertThat(read.described()).isEqualTo(TWO);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0 9~1 5~2 3~",
        "  0.000   9.0~  1.000   5.0~  2.000   3.0",
        "# sample 7~# 2theta counts~0 9~1 5~2 3~",
        "# y versus x~0 9~1 5~2 3~",
        "Wavelength,Abs~0,9~1,5~2,3~",
        "dose,y~0,9~1,5~2,3~",
        "Spectrum~Exposure: 50~3 1 1~>>>Begin<<<~2,0\t3,0~1,0\t5,0~0,0\t9,0~>>>End<<<~",
        "X,Y~1.5,2.5~~Wavelength,Counts~0,9~1,5~2,3~",
        "0 9~1 5~2 3~~Peaks found~0.1 9.2~",
        "x,y~0,9~1,5~2,3~END"
      })
  void twoColumnsAreTheFilesCurve(String table) {
    assertThat(read("", table).described()).isEqualTo(ONE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "END",
        "Exported by the reader~",
        "Points,6~Operator,Ann~",
        "~Total rows: 6",
        "Total,6,35~Mean,,5.8~",
        "~Summary~id,mean,sd~A,5.7,3.1~"
      })
  void preambleAndFooterAreNoDamage(String footer) {
    String rows = "A,0,9~A,1,5~A,2,3~B,0,8~B,1,6~B,2,4~" + footer;
    String preamble = "Reader 5\" model~Gain,1,high~~";
    assertThat(read("", preamble + "id,x,y~" + rows).described())
        .startsWith(TWO.toArray(String[]::new))
        .hasSize(2);
    assertThat(read("header = [id, x, y]", preamble + "well,t,od~" + rows).described())
        .isEqualTo(TWO);
  }

  @Test
  void lineAmongTheRowsIsStillDamageAndASecondTableIsOwedARow() {
    assertThat(read("", "0 9~oops 7~1 5~2 3~3 2~4 1~").described())
        .singleElement()
        .asString()
        .contains("invalid", "line 2");
    assertThat(read("", "0 9~1 5~2 3~Scan 2~0 8~1 6~2 4~").described())
        .hasSize(2)
        .contains(ONE.get(0))
        .anyMatch(row -> row.contains("another table follows"));
  }

  @Test
  void doubledTabsInAHeaderAreOne() {
    String map = "#X\t\t#Y\t\t#Wave\t\t#Intensity~-1\t2\t0\t9~-1\t2\t1\t5~-3\t2\t0\t8~";
    assertThat(read("id = [X, Y], x = Wave, y = Intensity", map + map).described())
        .first()
        .isEqualTo("-1/2 X=-1 Y=2 x[0.0, 0.0, 1.0, 1.0] y[9.0, 9.0, 5.0, 5.0]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "x,T,y,gain~0,9,1~1,5,1~2,3,1~|the header has 4 cells, but the rows have 3",
        "id,x,y~1,A,0,9~2,A,1,5~|the header has 3 cells, but the rows have 4",
        "id,x,y~0,9~1,5~2,3~|the header has 3 cells, but the rows have 2",
        "t,A,B,C~0,9,8~1,5,6~2,3,4~|the header has 4 cells, but the rows have 3",
        "0 9 1~1 5 1~2 3 1~|input.header",
        "t,A,B~0,9~1,5~2,3~|the header has 3 cells, but the rows have 2",
        "B,A,Time (s)~8,9,0~6,5,1~4,3,2~|x may be its first column, 'B', or 'Time (s)'",
        "t,A,t~0,9,0~1,5,1~|several columns are headed 't'",
        "x,A,,~0,9,1,3~1,5,1,3~|column 3 has numbers but no heading",
        "x,sample,od~0,a,9~0,b,8~1,a,5~1,b,6~|input.id to a column such as 'sample'",
        "x,sample,od~0,1,9~0,2,8~1,1,5~1,2,6~|input.id to a column such as 'sample'",
        "subject,wk1,wk2~1,9,8~2,5,6~3,3,4~|no column 'y'",
        "well,time,od~A,0,9~A,1,5~|input.id is 'well', input.x is 'time' and input.y is 'od'",
        "time,10,20~0,9,8~1,5,6~|input.layout = columns",
        "k,1,2,3,4,5~1,1,2,3,4,5~2,2,3,4,5,6~3,3,4,5,6,7~4,4,5,6,7,8~|wide or to columns",
        "t,A,B~0:00,9,8~0:30,5,6~|input.elapsed",
        "t,A,B~01/02/2024,9,8~02/02/2024,5,6~|input.date-order"
      })
  void unclearTableIsRefusedWithItsCause(String table, String cause) {
    assertThatThrownBy(() -> read("", table))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0:00:00|0:05:00|100:00:30.5|0 300 360030.5",
        "0:30|59:30|1:00:00|30 3570 3600",
        "0 days 00:00:01|1 day, 0:00:00|2.00:00:00|1 86400 172800",
        "0|30s|1h 30m|0 30 5400",
        "-5 min|500 ms|1,5 h|-300 0.5 5400",
        "100 pM|10 nM|1.5 µM|1e-10 1e-8 1.5e-6",
        "400 nm|500nm|600 nm|400 500 600",
        "2024-02-28|2024-03-01|2024-03-01 06:00|0 2 2.25",
        "01/02/2024|02/02/2024|13/02/2024|0 1 12"
      })
  void xMayBeATimeADateOrAnAmount(String first, String second, String third, String expected) {
    double[] x = Stream.of(expected.split(" ")).mapToDouble(Double::parseDouble).toArray();
    for (String table : List.of("t;A;B~%s;9;8~%s;5;6~%s;3;4~", "id;x;y~A;%s;9~A;%s;5~A;%s;3~")) {
      assertThat(read("", table.formatted(first, second, third)).observations().get(0).x())
          .containsExactly(x);
    }
  }

  @Test
  void shortElapsedTimeIsSettledByItsHeadingOrASetting() {
    assertThat(read("", "t (hh:mm),A~0:00,9~0:30,5~").observations().get(0).x()).endsWith(1800);
    assertThat(read("elapsed = minutes-seconds", "t,A~0:00,9~0:30,5~").observations().get(0).x())
        .endsWith(30);
  }

  @Test
  void clockTimesInColumnsCarryPastMidnight() {
    assertThat(
            read("", "t,A~22:00:00,9~23:00:00,5~00:00:00,3~01:00:00,2~").observations().get(0).x())
        .containsExactly(79_200, 82_800, 86_400, 90_000);
  }

  @Test
  void lineThatCountsTheRowsIsNoneOfThem() {
    assertThat(read("", "4 1~0 9.5~1 5.5~2 3.5~3 2.5~").observations().get(0).x())
        .containsExactly(0, 1, 2, 3);
  }

  @Test
  void dateAndClockInTwoColumnsAreOneX() {
    String log = "Date,Time,A,B~13/03/2024,12:00,9,8~13/03/2024,18:00,5,6~14/03/2024,06:00,3,4~";
    assertThat(read("", log).described())
        .startsWith("A at 2024-03-13T12:00:00Z x[0.0, 0.25, 0.75] y[9.0, 5.0, 3.0]")
        .hasSize(2);
  }

  @Test
  void unitsNeverMix() {
    assertThat(read("", "id,x,y~a,5 nm,1~a,6 nm,1~b,7 um,1~c,8,1~a,9 nm,1~").described())
        .filteredOn(row -> row.contains("is not written as"))
        .hasSize(2);
  }

  @Test
  void datesCountFromTheCurvesFirstPointInWhicheverFile() {
    Reading read = read("", "id,x,y~A,2024-01-11,5~").file("id,x,y\nA,2024-01-01,9\n");
    assertThat(read.described())
        .containsExactly("A at 2024-01-01T00:00:00Z x[0.0, 10.0] y[9.0, 5.0]");
  }

  @Test
  void strayQuotesThatSwallowRowsRaiseADoubt() {
    assertThat(read("", "id,x,y,note~A,0,9,\"~A,1,5,~B,0,8,~B,1,6,\"~").doubts)
        .singleElement()
        .asString()
        .contains("line 2", "line 5", "3 rows");
    assertThat(read("", "id,x,y,note~A,0,9,\"two~lines\"~A,1,5,~").doubts).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "x,y,od2,lot~0,9,1.1,7~1,5,1.2,7~0,8,1.3,8~1,6,1.4,8~|each 'lot' apart",
        "id,x,y,plate~A,0,9,p~A,1,5,p~A,0,8,q~A,1,6,q~|another 'plate'",
        "x,y~0,9~1,5~0,8~1,6~|4 rows with only 2 values of x",
        "x,y,B~0,9,8~1,5,6~2,3,4~|input.layout = columns"
      })
  void pooledCurvesRaiseADoubtThatHelps(String table, String advice) {
    assertThat(read("", table).doubts).singleElement().asString().contains(advice);
  }

  @Test
  void plainReplicatesRaiseNoDoubt() {
    assertThat(read("", "id,x,y,rep~A,0,9,1~A,1,5,1~A,0,8,2~A,1,6,2~").doubts).isEmpty();
  }

  @Property(tries = 150, seed = "19")
  void columnsAndLongRowsGiveTheSameCurves(@ForAll long seed) {
    Random random = new Random(seed);
    String mark = List.of(",", ";", "\t", "|", "  ").get(random.nextInt(5));
    List<String> names = random.ints(2 + random.nextInt(4), 0, 9).mapToObj(i -> "s" + i).toList();
    if (Set.copyOf(names).size() < 2) {
      return;
    }
    StringBuilder columns = new StringBuilder("Run 7~Gain 1.5 of 2~".repeat(random.nextInt(3)));
    columns.append("dose").append(mark).append(String.join(mark, names)).append('~');
    StringBuilder points = new StringBuilder("id,x,y~");
    double x = 0;
    for (int row = 3 + random.nextInt(30); row > 0; row--) {
      x += 0.25 * (1 + random.nextInt(8));
      columns.append(x);
      for (String name : names) {
        double y = random.nextGaussian();
        columns.append(mark).append(y);
        points.append(name + "," + x + "," + y + "~");
      }
      columns.append('~');
    }
    columns.append("~End of run 7~".repeat(random.nextInt(3)));
    assertThat(read("", columns.toString()).described())
        .isEqualTo(read("", points.toString()).described());
  }

  @Property(tries = 600, seed = "23")
  void corruptedColumnsAreReadOrRefusedButNeverCrash(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> tables =
        List.of(
            "Title~,G,,H,~t,A,B,A,B~0:00:01,9,8,7,6~0:00:02,5,6,4,3~0:00:03,3,4,2,1~~Mean,1,2~",
            "x A x B~30s 9 1min 8~40s 5 2min 6~x A x B~",
            "# x y~1.5\t2~2.5\t3~3.5\t4~",
            "t;10;20~2024-01-01;1,5;2~2024-01-02;2,5;3~");
    char[] text = tables.get(random.nextInt(tables.size())).toCharArray();
    for (int i = random.nextInt(5); i >= 0; i--) {
      text[random.nextInt(text.length)] = "\",;\t ~#.:-/e09".charAt(random.nextInt(14));
    }
    String settings = List.of("", "", "layout = columns", "layout = pairs").get(random.nextInt(4));
    try {
      assertThat(read(settings, new String(text)).observations()).isNotEmpty();
    } catch (InvalidInputException e) {
      assertThat(e).hasMessageStartingWith("data.csv");
    }
  }
}
