package io.reflexfit.text.cell;

import io.reflexfit.Internal;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Users' text, made fit to show. */
@Internal
public final class Cells {
  private static final Pattern FORMULA =
      Pattern.compile(
          "'*+(?![-+]?(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?\\z)"
              + "(?:[\\t\\r]|\\p{javaWhitespace}*+[-=+@＝＋－＠])");

  /** A regular expression for the apostrophe that {@link #inert} adds. */
  public static final String INERT_MARK = "^'(?=" + FORMULA.pattern() + ")";

  private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");
  private static final int LONGEST_QUOTED = 40;
  private static final int MOST_LISTED = 12;

  private Cells() {}

  /**
   * The text, behind an apostrophe if a spreadsheet would take it for a formula. Such a text that
   * has apostrophes already gets one more, so that no two texts become the same.
   */
  public static String inert(String text) {
    boolean plain = text.isEmpty() || Character.isLetterOrDigit(text.charAt(0));
    return !plain && FORMULA.matcher(text).lookingAt() ? "'" + text : text;
  }

  /** As one part of an id, escaped so that (a/b, c) and (a, b/c) stay distinct. */
  public static String partOfId(String text) {
    return text.replace("\\", "\\\\").replace("/", "\\/");
  }

  /** In quotes, shortened, and with nothing that a terminal would act on. */
  public static String quoted(String text) {
    String shown =
        text.length() > LONGEST_QUOTED ? text.substring(0, LONGEST_QUOTED) + "..." : text;
    return "'" + CONTROL.matcher(shown).replaceAll("?") + "'";
  }

  public static String listed(List<String> names) {
    String first =
        names.stream().limit(MOST_LISTED).map(Cells::quoted).collect(Collectors.joining(", "));
    return names.size() > MOST_LISTED
        ? first + " and " + (names.size() - MOST_LISTED) + " more"
        : first;
  }

  /** Whether a character is padding: any space, a control character or a byte-order mark. */
  public static boolean isPadding(char c) {
    return c <= ' ' || (c >= '\u00a0' && (Character.isSpaceChar(c) || c == '\ufeff'));
  }
}
