package io.reflexfit.reproduce;

import io.reflexfit.Internal;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;

/**
 * Published figures beside measured ones. A figure that does not exist is NaN, and written empty.
 */
@Internal
public final class Comparison {
  static final double UNPUBLISHED = Double.NaN;
  private static final MathContext DIGITS = new MathContext(7);

  record Row(
      String paper,
      String problem,
      String method,
      String quantity,
      double published,
      double measured) {}

  /** The rows of one method on one case. */
  final class Run {
    private final Paper paper;
    private final String problem;
    private final String method;

    private Run(Paper paper, String problem, String method) {
      this.paper = paper;
      this.problem = problem;
      this.method = method;
    }

    void add(String quantity, double published, double measured) {
      rows.add(new Row(paper.toString(), problem, method, quantity, published, measured));
    }

    void add(String quantity, double measured) {
      add(quantity, UNPUBLISHED, measured);
    }
  }

  private final List<Row> rows = new ArrayList<>();

  Run run(Paper paper, String problem, String method) {
    return new Run(paper, problem, method);
  }

  List<Row> rows() {
    return List.copyOf(rows);
  }

  public int size() {
    return rows.size();
  }

  /** The table as CSV. No cell needs quotes, since every name is one of this package's. */
  public String toCsv() {
    StringBuilder csv = new StringBuilder("paper,case,method,quantity,published,measured\n");
    for (Row row : rows) {
      csv.append(
              String.join(
                  ",",
                  row.paper,
                  row.problem,
                  row.method,
                  row.quantity,
                  cell(row.published),
                  cell(row.measured)))
          .append('\n');
    }
    return csv.toString();
  }

  static String cell(double value) {
    if (!Double.isFinite(value)) {
      return "";
    }
    BigDecimal rounded = new BigDecimal(value, DIGITS).stripTrailingZeros();
    return Math.abs(value) >= 1 ? rounded.toPlainString() : rounded.toString();
  }
}
