package io.reflexfit.text;

import io.reflexfit.text.cell.BadCell;
import io.reflexfit.text.cell.Names;
import io.reflexfit.text.cell.Numbers;
import io.reflexfit.text.dialect.DecimalVote;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The numbers in a wide header. They are judged apart from the data where they can be, because a
 * spreadsheet may have left them as text.
 */
final class AxisHeadings {
  /** An axis that passes 1,000 from below comes this near it. With less, 1, 2, 1.125 would too. */
  private static final double NEAR_A_THOUSAND = 100;

  private final List<String> bare = new ArrayList<>();
  private final List<String> twoWay;
  private final @Nullable Numbers settled;

  /** How the headings give x: as plain numbers, unless they are such as {@code 30s}. */
  final XValues spelt;

  /** A heading may carry the unit that x's name ends in, as in {@code 160 km}. */
  AxisHeadings(InputFormat format, List<String> header) {
    DecimalVote vote = new DecimalVote();
    for (String heading : header) {
      String number = heading;
      for (String name : format.x) {
        number = Names.withoutUnitOf(name, number);
      }
      bare.add(number);
      vote.see(number);
    }
    spelt = spelling(format, bare);
    Numbers shown = vote.shown().orElse(format.numbers);
    twoWay = shown == null ? bare.stream().filter(Numbers::hasTwoReadings).toList() : List.of();
    settled = twoWay.isEmpty() ? shown : styleThatOrdersThem();
  }

  /** After a first column of times, {@code 10 nM} names a curve, and is no x. */
  private static XValues spelling(InputFormat format, List<String> header) {
    if (header.size() < 3
        || header.stream().filter(Numbers::isNumber).count() > 1
        || (format.isAuto() && HeadingWords.AXIS.areIn(header.get(0)))) {
      return XValues.PLAIN;
    }
    XValues spelt = XValues.of(format, "", header);
    return spelt.kind == XValues.Kind.DATE ? XValues.PLAIN : spelt;
  }

  /** The headings, such as {@code 1,100}, that only the data's decimal mark can settle. */
  List<String> open() {
    return settled == null ? twoWay : List.of();
  }

  /** Each column's number, or NaN, in a file whose data are written in this style. */
  double[] values(Numbers data) {
    return read(settled != null ? settled : data == Numbers.UNKNOWN ? Numbers.EITHER : data);
  }

  private @Nullable Numbers styleThatOrdersThem() {
    Numbers grouping = twoWay.get(0).contains(",") ? Numbers.POINT : Numbers.COMMA;
    double[] decimal = read(Numbers.EITHER);
    boolean asDecimals = isMonotonic(decimal);
    if (asDecimals == isMonotonic(read(grouping))) {
      return null;
    }
    if (asDecimals) {
      return Numbers.EITHER;
    }
    return Arrays.stream(decimal).anyMatch(x -> x >= NEAR_A_THOUSAND) ? grouping : null;
  }

  private static boolean isMonotonic(double[] values) {
    return Points.isMonotonic(Arrays.stream(values).filter(Double::isFinite).toArray());
  }

  private double[] read(Numbers style) {
    double[] values = new double[bare.size()];
    for (int i = 0; i < values.length; i++) {
      try {
        values[i] = spelt.read(bare.get(i), style);
      } catch (BadCell e) {
        values[i] = Double.NaN;
      }
    }
    return values;
  }
}
