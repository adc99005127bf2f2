package io.reflexfit.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reflexfit.InvalidInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkbookTest {
  private static byte[] book(Map<String, Consumer<Worksheet>> sheets) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (var book = new org.dhatim.fastexcel.Workbook(out, "test", "1.0")) {
      new TreeMap<>(sheets).forEach((name, fill) -> fill.accept(book.newWorksheet(name)));
    }
    return out.toByteArray();
  }

  /** A title, and from B4 on a table of two curves whose x is written by {@code x}. */
  private static Consumer<Worksheet> plate(BiConsumer<Worksheet, Integer> x) {
    return sheet -> {
      sheet.value(0, 0, "Growth, \"plate\"\t1");
      sheet.value(3, 1, "Time");
      sheet.value(3, 2, "A");
      sheet.value(3, 3, "B");
      for (int row = 4; row < 7; row++) {
        x.accept(sheet, row);
        sheet.value(row, 2, 1.125 * row);
        if (row < 6) {
          sheet.value(row, 3, "1," + row);
        }
      }
    };
  }

  private static Consumer<Worksheet> plate() {
    return plate((sheet, row) -> sheet.value(row, 1, row));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "decimal = comma, separator = semicolon", "sheet = 2", "sheet = b"})
  void tableIsFoundAmongTheSheets(String settings) throws IOException {
    byte[] book = book(Map.of("About", sheet -> sheet.value(0, 0, "Notes"), "B", plate()));
    assertThat(new Reading(settings).file("p.xlsx", book).described())
        .containsExactly(
            "A x[4.0, 5.0, 6.0] y[4.5, 5.625, 6.75]", "B x[4.0, 5.0, 6.0] y[1.4, 1.5, NaN]");
  }

  @Test
  void cellsFormatSaysWhetherItIsElapsedTimeOrADate() throws IOException {
    for (var format :
        Map.of("[h]:mm:ss", 21_600.0, "yyyy-mm-dd hh:mm", 0.25, "0.0 \"days\"", 0.25).entrySet()) {
      Consumer<Worksheet> plate =
          plate(
              (sheet, row) -> {
                sheet.value(row, 1, 100 + row / 4.0);
                sheet.style(row, 1).format(format.getKey()).set();
              });
      double[] x =
          new Reading("").file("p.xlsx", book(Map.of("S", plate))).observations().get(0).x();
      assertThat(x[1] - x[0]).isEqualTo(format.getValue());
    }
  }

  @Test
  void severalTablesNeedAChoice() throws IOException {
    byte[] book = book(Map.of("P1", plate(), "P2", plate()));
    assertThatThrownBy(() -> new Reading("").file("p.xlsx", book))
        .hasMessageContainingAll("'P1', 'P2'", "input.sheet");
    assertThatThrownBy(() -> new Reading("sheet = P3").file("p.xlsx", book))
        .hasMessageContainingAll("no sheet 'P3'", "'P1', 'P2'");
    assertThat(new Reading("sheet = \"*\", files-apart = true").file("p.xlsx", book).ids())
        .containsExactly("p.xlsx [P1]/A", "p.xlsx [P1]/B", "p.xlsx [P2]/A", "p.xlsx [P2]/B");
  }

  @Test
  void cutOrOversizedWorkbookIsRefused() throws IOException {
    byte[] book = book(Map.of("S", plate()));
    assertThatThrownBy(() -> new Reading("").file("p.xlsx", Arrays.copyOf(book, 900)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("p.xlsx cannot be read as an Excel workbook");
    assertThatThrownBy(() -> Workbook.measure("p.xlsx", book, 1000))
        .hasMessageContaining("unpacks to more than the limit");
  }

  @Test
  void textUnderAWorkbooksEndingIsText() {
    assertThat(new Reading("").file("p.xls", "x\ty\n1\t2\n").ids()).containsExactly("p.xls");
  }
}
