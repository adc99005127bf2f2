package io.reflexfit.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ColumnsTest {
  @Test
  void usersNameTheirColumnsAndGroupBySeveral() {
    String text =
        """
        Plate,Well,Drug,Dose (uM),Response,SD,Temp C
        p/1,A1,aspirin,2,0.5,0.1,20
        p,1/A1,water,1,0.9,0.1,21
        p/1,A1,aspirin,1,0.7,0.2,20
        """;
    String input =
        "id = [plate, well], labels = drug, x = dose, y = response, sigma = sd,"
            + " columns { T = temp_c }";
    Reading read = new Reading(input, "x", "T").file(text);
    assertThat(read.format.labels()).containsExactly("plate", "well", "drug");
    assertThat(read.described())
        .containsExactly(
            "p/1\\/A1 plate=p well=1/A1 drug=water x[1.0] y[0.9] sigma[0.1] T[21.0]",
            "p\\/1/A1 plate=p/1 well=A1 drug=aspirin x[1.0, 2.0] y[0.7, 0.5] sigma[0.2, 0.1] T[20.0]");
  }

  @Test
  void unitsAndTotalsAreSkippedWithADoubt() {
    Reading read = new Reading("id = [p, w]").file("p,w,x,y\n,,-,-\n1,A,1,2\nTotal,,1,2\n");
    assertThat(read.ids()).containsExactly("1/A");
    assertThat(read.doubts).hasSize(2);
  }

  @Test
  void timeMayBePartOfTheId() {
    String text = "site,time,x,y\nA,2020-01-01 10:00,1,2\nA,2020-01-01T11:00Z,1,2\n";
    assertThat(new Reading("id = [site, time]").file(text).ids())
        .containsExactly("A/2020-01-01T10:00:00Z", "A/2020-01-01T11:00:00Z");
  }

  @Test
  void curveTakesItsEarliestTime() {
    String text = "id,time,x,y\na,2020-01-02,1,2\na,2020-01-01,2,2\na,,3,2\n";
    assertThat(Reading.of(text).get(0).time()).contains(Instant.parse("2020-01-01T00:00:00Z"));
  }

  @Test
  void severalTimesUnderOneIdRaiseADoubt() {
    assertThat(new Reading("").file("id,time,x,y\na,2020-01-02,1,2\na,2020-01-01,1,2\n").doubts)
        .singleElement()
        .asString()
        .contains("different times", "input.id");
  }

  @Test
  void cellMayRepeatItsColumnsUnitButNoOther() {
    assertThat(new Reading("x = range_km").file("id,range_km,y\na,5 km,1\nb,5 m,1\n").described())
        .containsExactly(
            "a x[5.0] y[1.0]",
            "b invalid: data.csv, line 3: in column 'range_km', '5 m' is not a number.");
  }

  @Test
  void gateWithAMistypedHeadingRaisesADoubt() {
    assertThat(new Reading("").file("id,1,2o,3\na,1,2,3\n").doubts)
        .singleElement()
        .asString()
        .contains("'2o'");
  }

  @Test
  void timeThatAFormulaUsesIsANumber() {
    assertThat(new Reading("", "time").file("id,time,y\na,5,1\na,0,2\n").described())
        .containsExactly("a x[0.0, 5.0] y[2.0, 1.0] time[0.0, 5.0]");
  }

  @Test
  void elapsedTimeBesideAnIdIsIgnoredWithADoubt() {
    Reading read = new Reading("").file("id,time,x,y\na,0.5,1,2\n");
    assertThat(read.described()).containsExactly("a x[1.0] y[2.0]");
    assertThat(read.doubts).singleElement().asString().contains("get no time");
  }

  @Test
  void inputNeedsNoXIfTheModelUsesNone() {
    assertThat(new Reading("", "x1", "x2").file("id,y,x1,x2\n0,5,2,9\n0,6,1,8\n").described())
        .containsExactly("0 x[1.0, 2.0] y[6.0, 5.0] x1[1.0, 2.0] x2[8.0, 9.0]");
  }

  @Test
  void columnsThatDifferOnlyInCaseStayDistinct() {
    assertThat(new Reading("", "t", "T").file("id,T,t,y\na,300,1,2\n").described())
        .containsExactly("a x[1.0] y[2.0] t[1.0] T[300.0]");
    assertThatThrownBy(() -> new Reading("", "t", "T").file("id,t,y\na,1,2\n"))
        .hasMessageContaining("no column 'T'");
  }

  @Test
  void wideRowCarriesStartAndOptionalColumnsBesideItsGates() {
    Model model =
        new Model() {
          @Override
          public List<Parameter> parameters() {
            return List.of(Parameter.of("a", 1).startingFrom("a0"));
          }

          @Override
          public List<String> optionalColumns() {
            return List.of("pulse_us", "absent");
          }

          @Override
          public Forward forward(Observation observation) {
            throw new UnsupportedOperationException();
          }
        };
    InputFormat format = InputFormat.of(Reading.settings(""), model);
    List<String> wide = new Reading(format).file("id,Pulse us,10,20,a0\nc,200,1,2,7\n").described();
    assertThat(wide)
        .containsExactly("c x[10.0, 20.0] y[1.0, 2.0] a0[7.0] pulse_us[200.0]")
        .isEqualTo(
            new Reading(format)
                .file("id,x,y,a0,pulse_us\nc,20,2,7,200\nc,10,1,7,200\n")
                .described());
  }

  @Test
  void emptySigmaColumnIsNoSigmaButANamedOneMustExist() {
    assertThat(Reading.of("id,x,y,sigma\na,1,2,\na,2,3,\n").get(0).sigma()).isEmpty();
    assertThatThrownBy(() -> new Reading("sigma = err").file("id,x,y,error\na,1,2,1\n"))
        .hasMessageContainingAll("no column 'err'", "Did you mean 'error'", "input.sigma");
  }

  @Test
  void fileWithoutIdOrTimeIsOneCurve() {
    assertThat(new Reading("header = [x, y]").file("runs/a.xy", "1 2\n2 4\n").described())
        .containsExactly("runs/a.xy x[1.0, 2.0] y[2.0, 4.0]");
    assertThat(new Reading("").file("sample,x,y\na,1,2\nb,1,2\n").doubts)
        .singleElement()
        .asString()
        .contains("'sample'", "input.id");
  }

  @Test
  void filesOfOneNameInDifferentFoldersStayApart() {
    Reading read =
        new Reading("").file("/a/out/data.csv", "x,y\n1,2\n").file("/b/out/data.csv", "x,y\n1,3\n");
    assertThat(read.described())
        .containsExactly("/a/out/data.csv x[1.0] y[2.0]", "/b/out/data.csv x[1.0] y[3.0]");
  }

  @Test
  void fillValueIsMissingInSinglePrecisionToo() {
    Reading read = new Reading("missing = [-999.9, 9.96921e36, 1e-60]");
    Assembler rows = Assembler.of(read.format, "table", List.of("id", "x", "y"), read);
    rows.add(new Object[] {"a", List.of(1, 2, 3), List.of(-999.9f, 9.96921e36f, 0f)});
    rows.add(new Object[] {"b", 1, -999.9f});
    rows.finish();
    assertThat(read.described())
        .containsExactly("a x[1.0, 2.0, 3.0] y[NaN, NaN, 0.0]", "b x[1.0] y[NaN]");
  }

  @Test
  void firstColumnOfAWideFileIsItsId() {
    assertThat(new Reading("").file("Voxel,0,10,50\n007,3,2,1\n7,6,5,4\n").ids())
        .containsExactly("007", "7");
  }

  @Test
  void observationsShareTheirGates() {
    for (String text : List.of("id,1,2\na,1,2\nb,3,4\n", "id,x,y\na,1,1\na,2,2\nb,1,3\nb,2,4\n")) {
      List<Observation> read = Reading.of(text);
      assertThat(read.get(0).x()).isSameAs(read.get(1).x());
    }
  }

  @Test
  void typedRowsArraysAndTextAgree() {
    Instant time = Instant.parse("2014-06-14T10:00:00Z");
    List<String> names = List.of("time", "note", "x", "y");
    Reading points = new Reading("missing = [-99]");
    Assembler assembler = Assembler.of(points.format, "table", names, points);
    assembler.add(new Object[] {Timestamp.from(time), "", (short) 3, null});
    assembler.add(new Object[] {time, "", new BigDecimal("1.0"), 2.5f});
    assembler.add(new Object[] {LocalDateTime.parse("2014-06-14T10:00"), "", "2", -99L});
    assembler.finish();
    Reading arrays = new Reading("missing = [-99]");
    Assembler.of(arrays.format, "table", names, arrays)
        .add(new Object[] {time, "", new double[] {3, 2, 1}, Arrays.asList(null, -99, 2.5)});

    assertThat(assembler.usedColumns()).containsExactly("time", "x", "y");
    assertThat(points.described())
        .isEqualTo(arrays.described())
        .isEqualTo(new Reading("").file("time,1,2,3\n2014-06-14 10:00,2.5,,\n").described());
  }

  @Test
  void arraysOfUnequalLengthCostTheirRow() {
    Reading read = new Reading("");
    Assembler.of(read.format, "table", List.of("id", "x", "y"), read)
        .add(new Object[] {7, List.of(1, 2), List.of(1)});
    assertThat(read.described())
        .containsExactly("7 invalid: table: column 'x' has 2 values, but 'y' has 1.");
  }

  @Test
  void oneHugeCurveAmongManySmallOnesIsKeptWhole() {
    StringBuilder text = new StringBuilder("id,x,y\n");
    for (int i = 0; i < 200_000; i++) {
      text.append("huge,").append(i).append(",1\n");
      if (i % 20 == 0) {
        text.append("s").append(i).append(",1,1\ns").append(i).append(",2,1\n");
      }
    }
    List<Observation> read = Reading.of(text.toString());
    assertThat(read).hasSize(10_001);
    assertThat(read.get(0).x()).hasSize(200_000).isSorted();
  }

  @Property(tries = 100, seed = "4")
  void orderOfRowsAndFilesChangesNothing(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> rows = new ArrayList<>();
    String[] values = {"1", "2", "2.5", ""};
    for (int i = 0; i < 30; i++) {
      StringBuilder row = new StringBuilder("c" + random.nextInt(3));
      random.ints(4, 0, values.length).forEach(k -> row.append(',').append(values[k]));
      rows.add(row + "\n");
    }
    String header = "id,x,y,sigma,t\n";
    List<String> inOne = new Reading("", "x", "t").file(header + String.join("", rows)).described();
    Collections.shuffle(rows, random);
    int cut = 1 + random.nextInt(rows.size() - 1);
    Reading inTwo =
        new Reading("", "x", "t")
            .file(header + String.join("", rows.subList(cut, rows.size())))
            .file(header + String.join("", rows.subList(0, cut)));
    assertThat(inTwo.described()).isEqualTo(inOne);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "separator = colon",
        "encoding = \"no such\"",
        "time-zone = Mars",
        "date = \"03/04/2015\"",
        "y = []",
        "time = [a, b, c, d, e, f, g]",
        "columns { dose = d }"
      })
  void badSettingIsRefusedByName(String setting) {
    assertThatThrownBy(() -> new Reading(setting))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("input." + setting.substring(0, setting.indexOf(' ')));
  }
}
