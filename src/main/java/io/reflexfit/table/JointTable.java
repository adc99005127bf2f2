package io.reflexfit.table;

import io.reflexfit.Internal;
import io.reflexfit.joint.Consensus;
import io.reflexfit.storage.Folder;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** The shared values and populations of a run, as a small CSV table. */
@Internal
public final class JointTable {
  private JointTable() {}

  public static ColumnTable of(List<Consensus.Line> lines) {
    return new ColumnTable(
        lines.stream().mapToInt(line -> 1).toArray(),
        List.of(
            texts("group", lines, Consensus.Line::group),
            texts("parameter", lines, Consensus.Line::parameter),
            texts("quantity", lines, Consensus.Line::quantity),
            texts("other", lines, Consensus.Line::other),
            numbers("value", ColumnTable.Kind.DOUBLE, lines, Consensus.Line::value),
            numbers("error", ColumnTable.Kind.DOUBLE, lines, Consensus.Line::error),
            numbers("curves", ColumnTable.Kind.WHOLE, lines, line -> (double) line.curves())));
  }

  public static byte[] csv(List<Consensus.Line> lines) {
    return Folder.io(
        () -> {
          ByteArrayOutputStream out = new ByteArrayOutputStream();
          CsvOutput.write(of(lines), out);
          return out.toByteArray();
        });
  }

  private static ColumnTable.Column texts(
      String name, List<Consensus.Line> lines, Function<Consensus.Line, String> cell) {
    return new ColumnTable.Texts(name, lines.stream().map(cell).toArray(String[]::new));
  }

  private static ColumnTable.Column numbers(
      String name,
      ColumnTable.Kind kind,
      List<Consensus.Line> lines,
      ToDoubleFunction<Consensus.Line> cell) {
    return new ColumnTable.Numbers(
        name, kind, new double[][] {lines.stream().mapToDouble(cell).toArray()});
  }
}
