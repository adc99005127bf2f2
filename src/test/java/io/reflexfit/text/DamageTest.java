package io.reflexfit.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Observation;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DamageTest {
  @Test
  void repeatedTimeKeepsBothRows() {
    assertThat(Reading.of("time,1,2\n2014-06-14,1,2\n2014-06-14,3,4\n"))
        .extracting(Observation::y)
        .containsExactly(new double[] {1, 2}, new double[] {3, 4});
  }

  @Test
  void repeatedTimeInTheLongLayoutIsSplitForTheRadar() {
    String text = "time,x,y\n2014-06-14,1,5\n2014-06-14,2,2\n2014-06-14,1,3\n2014-06-14,2,4\n";
    assertThat(new Reading(Reading.RADAR).file(text).observations())
        .extracting(Observation::y)
        .containsExactly(new double[] {5, 2}, new double[] {3, 4});
    assertThat(Reading.of(text)).singleElement().extracting(Observation::size).isEqualTo(4);
  }

  @Test
  void cutLineIsInvalidWithItsFileAndLine() {
    String text = "title\r\n\r\nid,1,2,3\r\na,1,2,3\r\nb,1\r\nc,1,2,3\r\nd,1,2,3,4,5\r\ne";
    assertThat(new Reading("").file("in/day.csv", text).described())
        .containsExactly(
            "a x[1.0, 2.0, 3.0] y[1.0, 2.0, 3.0]",
            "b invalid: in/day.csv, line 5: the line is cut off after 2 of 4 cells.",
            "c x[1.0, 2.0, 3.0] y[1.0, 2.0, 3.0]",
            "d invalid: in/day.csv, line 7: the line has 6 cells, but the header has 4.",
            "day.csv:8 invalid: in/day.csv, line 8: the line is cut off after 1 of 4 cells.");
  }

  @Test
  void lineCutInsideAQuoteDoesNotSwallowTheNext() {
    String text = "\"id\",\"1\",\"2\"\n\"a\",\"1\",\"2\n\"b\",\"3\",\"4\"\n";
    assertThat(new Reading("").file(text).described())
        .containsExactly(
            "a invalid: data.csv, line 2: the line is cut off inside a quote.",
            "b x[1.0, 2.0] y[3.0, 4.0]");
  }

  @Test
  void cutIdDoesNotSpoilTheCurveThatItResembles() {
    assertThat(Reading.of("id,x,y\nc1,1,2\nc17,1,2\nc1").get(0).defect()).isEmpty();
  }

  @Test
  void badLineSpoilsOnlyItsCurve() {
    assertThat(new Reading("").file("id,x,y\na,1,2\nb,1,2\na,2\na,3,4\nb,2,3\n").described())
        .containsExactly(
            "a invalid: data.csv, line 4: the line is cut off after 2 of 3 cells.",
            "b x[1.0, 2.0] y[2.0, 3.0]");
  }

  @Test
  void cutGzipKeepsTheRowsBeforeTheCut() {
    StringBuilder text = new StringBuilder("id,1,2\n");
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      text.append(i).append(',').append(random.nextInt()).append(",1\n");
    }
    byte[] packed = Reading.gzip(text.toString().getBytes(UTF_8));
    Reading read = new Reading("").file("a.gz", Arrays.copyOf(packed, packed.length / 2));
    assertThat(read.observations()).hasSizeBetween(9000, 11_000);
    assertThat(read.doubts).singleElement().asString().contains("a.gz, line", "cut off");
  }

  @Test
  void failingFileSystemIsNotTakenForDamage() {
    InputStream failing =
        new InputStream() {
          @Override
          public int read() throws IOException {
            throw new IOException("connection reset");
          }

          @Override
          public int read(byte[] into, int offset, int length) throws IOException {
            return read();
          }
        };
    Reading sink = new Reading("");
    assertThatThrownBy(() -> TextFile.read("a", () -> failing, sink.format, sink))
        .isInstanceOf(IOException.class);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "''|the file is empty",
        "id,x,y~|no rows below its header",
        "PK\3\4 sheet|Excel workbook",
        "Notes on the radar.~Nothing else is here at all.~|data.csv",
        "sample,dose,response~a,1,2~a,2,3~|no column 'y'",
        "id,dose,y~a,1,2~|input.x",
        "id,x,y,Y,y~a,1,2,3,4~|both called 'y'",
        "1,2,1~2,4,1~3,6,1~|input.header",
        "a,1,2,3~a,2,4,3~a,3,6,3~|input.header",
        "2014-06-14,1,2,3~2014-06-15,1,2,3~|input.header",
        "time,1,2~yesterday,1,2~|'yesterday' is not a time"
      })
  void unreadableFileIsRefusedWithItsCause(String text, String cause) {
    Reading read = new Reading("");
    assertThatThrownBy(() -> read.file(text.replace('~', '\n')))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("data.csv", cause);
    assertThat(read.observations()).isEmpty();
  }

  @Test
  void endlessLineIsGivenUpAtTheLimit() throws IOException {
    Reading read = new Reading("");
    assertThatThrownBy(() -> TextFile.read("a", () -> endlessAfter(""), read.format, read))
        .hasMessageContainingAll("a, line 1", "limit of 16 million");
    TextFile.read("a", () -> endlessAfter("id,1,2\nc,1,2\n"), read.format, read);
    assertThat(read.described()).hasSize(2).anyMatch(row -> row.contains("line 3: the line is"));
  }

  private static InputStream endlessAfter(String start) {
    return new SequenceInputStream(
        new ByteArrayInputStream(start.getBytes(UTF_8)),
        new InputStream() {
          @Override
          public int read() {
            return '7';
          }

          @Override
          public int read(byte[] into, int offset, int length) {
            Arrays.fill(into, offset, offset + length, (byte) '7');
            return length;
          }
        });
  }

  @Test
  void curveBeyondThePointLimitCostsOnlyItsRow() {
    Reading read = new Reading("");
    Assembler assembler = Assembler.of(read.format, "table", List.of("id", "x", "y"), read);
    Object[] point = {"huge", 1.0, 2.0};
    for (int i = 0; i <= Points.MOST; i++) {
      assembler.add(point);
    }
    assembler.add(new Object[] {"small", 1, 2});
    assembler.finish();
    assertThat(read.described())
        .containsExactly(
            "huge invalid: table: the observation has more than the limit of 5 million points.",
            "small x[1.0] y[2.0]");
  }

  @Property(tries = 1500, seed = "7")
  void corruptedFileIsReadOrRefusedButNeverCrashes(@ForAll long seed) {
    Random random = new Random(seed);
    String[] files = {
      "Title\ntime,1,2,3\n2014-06-14 10:00,1.5,2,3\n2014-06-14 11:00,\"4,5\",5e3,6\n",
      "id;x;y;time\na;1,5;2;03/14/2015\n\"b\";2;3;10:00\n",
      "# id  x    y\n  a   1.5  2\n  b        3\n"
    };
    byte[] bytes = files[random.nextInt(files.length)].getBytes(UTF_8);
    byte[] noise = "\",;\t \n\r#.:-/e09\0\u00ff".getBytes(ISO_8859_1);
    for (int i = random.nextInt(6); i >= 0; i--) {
      bytes[random.nextInt(bytes.length)] = noise[random.nextInt(noise.length)];
    }
    byte[] cut = Arrays.copyOf(bytes, bytes.length - random.nextInt(20));
    Reading read = new Reading("");
    try {
      assertThat(read.file("f.csv", cut).observations()).isNotEmpty();
    } catch (InvalidInputException e) {
      assertThat(e).hasMessageStartingWith("f.csv");
      assertThat(read.observations()).isEmpty();
    }
    try {
      assertThat(SmallTable.matrix("f.csv", cut)).isNotNull();
    } catch (InvalidInputException e) {
      assertThat(e).hasMessageStartingWith("f.csv");
    }
  }
}
