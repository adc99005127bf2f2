package io.reflexfit.models.formula;

import io.reflexfit.InvalidInputException;

/** The text of one expression, and what messages call it. */
record FormulaText(String place, String text) {
  private static final int CONTEXT = 30;

  /** The expression that is fitted. */
  static FormulaText of(String text) {
    return new FormulaText("the formula", text);
  }

  /** An error that shows the text around an index. Positions count from 1. */
  InvalidInputException mistake(int at, String complaint) {
    int from = Math.max(0, at - CONTEXT);
    String excerpt = text.substring(from, Math.min(text.length(), at + CONTEXT));
    return new InvalidInputException(
        "Mistake in %s at position %s: %s\n  %s\n  %s^"
            .formatted(
                place,
                at + 1,
                complaint,
                excerpt.replaceAll("[\\s\\p{Cc}]", " "),
                " ".repeat(at - from)));
  }

  /** Its tokens, so that a change of spacing alone keeps a memory usable. */
  String identity() {
    StringBuilder identity = new StringBuilder();
    Tokens tokens = new Tokens(this);
    while (tokens.peek().kind() != Tokens.Kind.END) {
      identity.append(tokens.take().text().replace("**", "^"));
    }
    return identity.toString();
  }

  /** Where a name stands. */
  record Mention(FormulaText source, int at) {
    InvalidInputException mistake(String complaint) {
      return source.mistake(at, complaint);
    }
  }
}
