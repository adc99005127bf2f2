package io.reflexfit.text;

import io.reflexfit.text.cell.BadCell;
import io.reflexfit.text.cell.Names;
import io.reflexfit.text.cell.Numbers;
import io.reflexfit.text.dialect.Row;

/**
 * Reads a row's cells as numbers: with the file's decimal mark, its fill values and its kind of x.
 */
record NumberCells(InputFormat format, Roles roles, Numbers style, XValues xValues) {
  /** NaN if the cell is missing. */
  double read(Row row, int column) throws BadCell {
    try {
      return xValues.kind != XValues.Kind.NUMBER && roles.holdsX(column)
          ? xValues.read(roles.xText(row::text, column), style)
          : format.unlessMissing(row.number(column, style));
    } catch (BadCell e) {
      String bare = Names.withoutUnitOf(roles.header.get(column), row.text(column));
      if (xValues.kind == XValues.Kind.NUMBER
          && Numbers.isNumber(bare)
          && !Numbers.isNumber(row.text(column))) {
        return format.unlessMissing(style.parse(bare));
      }
      throw new BadCell("in column " + roles.heading(column) + ", " + e.getMessage());
    }
  }

  boolean areDated() {
    return xValues.kind == XValues.Kind.DATE;
  }
}
