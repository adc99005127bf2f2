package io.reflexfit.text.dialect;

import io.reflexfit.Internal;
import java.util.Locale;

/** What stands between cells, in the order in which they are tried. */
@Internal
public enum Separator {
  TAB('\t'),
  SEMICOLON(';'),
  COMMA(','),
  PIPE('|'),
  SPACES(' '),
  /** Two spaces or more, so that a cell may hold single ones. */
  WIDE_SPACES(' ');

  final char character;

  Separator(char character) {
    this.character = character;
  }

  public boolean isAligned() {
    return character == ' ';
  }

  public String label() {
    return isAligned() ? "spaces" : name().toLowerCase(Locale.ROOT);
  }
}
