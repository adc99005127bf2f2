package io.reflexfit.text.cell;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A header, in which a column is found however its name was typed. */
@Internal
public final class Names {
  private static final Pattern BRACKETED_UNIT = Pattern.compile("[(\\[（][^(\\[（]*[)\\]）]$");
  private static final Pattern LAST_WORD = Pattern.compile("[_ (\\[]([\\p{L}%]{1,4})[)\\]]?$");

  private final String source;
  private final List<String> header;
  private final List<String> folded;
  private final List<String> unitless;

  public Names(String source, List<String> header) {
    this.source = source;
    this.header = header;
    folded = header.stream().map(Names::fold).toList();
    unitless = header.stream().map(name -> fold(withoutUnit(name))).toList();
  }

  /** Only the letters and digits, in lower case: {@code Range (km)} and {@code range_km} agree. */
  static String fold(String name) {
    StringBuilder kept = new StringBuilder();
    for (char c : Normalizer.normalize(name, Normalizer.Form.NFKC).toCharArray()) {
      if (Character.isLetterOrDigit(c)) {
        kept.append(c);
      }
    }
    return kept.toString().toLowerCase(Locale.ROOT);
  }

  public static String withoutUnit(String name) {
    return endsInADigit(name) ? name : BRACKETED_UNIT.matcher(name).replaceFirst("");
  }

  /** A cell such as {@code 160 km} without its unit, if the name ends in it, as range_km does. */
  public static String withoutUnitOf(String name, String cell) {
    Matcher unit = LAST_WORD.matcher(name);
    if (endsInADigit(cell) || !unit.find()) {
      return cell;
    }
    int length = unit.group(1).length();
    int start = cell.length() - length;
    return cell.regionMatches(true, start, unit.group(1), 0, length)
        ? cell.substring(0, start).strip()
        : cell;
  }

  public int find(String name) {
    return find(List.of(name), Set.of());
  }

  /**
   * The column with the first of the accepted names, or -1. A column spelt exactly as one of {@code
   * reserved} answers to no other name, so that {@code t} does not stand in for {@code T}.
   */
  public int find(List<String> accepted, Collection<String> reserved) {
    for (String name : accepted) {
      String key = fold(name);
      int column = only(name, i -> header.get(i).equals(name));
      for (List<String> spellings : List.of(folded, unitless)) {
        if (column < 0 && !key.isEmpty()) {
          column =
              only(name, i -> spellings.get(i).equals(key) && !reserved.contains(header.get(i)));
        }
      }
      if (column >= 0) {
        return column;
      }
    }
    return -1;
  }

  /** Every column that answers to one of these names. As in {@link #find}, an exact match wins. */
  public List<Integer> all(List<String> accepted) {
    List<Integer> found = new ArrayList<>();
    for (String name : accepted) {
      // Folded, the doses 1.0 and 10 would agree.
      String key = header.contains(name) || Numbers.isNumber(name) ? "" : fold(name);
      for (int i = 0; i < header.size(); i++) {
        boolean alike =
            !key.isEmpty() && (folded.get(i).equals(key) || unitless.get(i).equals(key));
        if (alike || header.get(i).equals(name)) {
          found.add(i);
        }
      }
    }
    return found;
  }

  private int only(String name, IntPredicate matches) {
    int found = -1;
    for (int i = 0; i < header.size(); i++) {
      if (matches.test(i)) {
        if (found >= 0) {
          throw new InvalidInputException(
              "%s: columns %d and %d are both called %s. Rename one."
                  .formatted(source, found + 1, i + 1, Cells.quoted(name)));
        }
        found = i;
      }
    }
    return found;
  }

  /** It then has no unit, which spares a wide header's many numbers the search for one. */
  private static boolean endsInADigit(String text) {
    return !text.isEmpty() && Character.isDigit(text.charAt(text.length() - 1));
  }
}
