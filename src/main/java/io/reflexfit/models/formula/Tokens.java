package io.reflexfit.models.formula;

import io.reflexfit.InvalidInputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a formula's text one token at a time, and words the errors in it. */
final class Tokens {
  /** What a token is. A name in backquotes may hold any character. */
  enum Kind {
    NUMBER,
    IMAGINARY,
    NAME,
    SYMBOL,
    END
  }

  /** A token, and the index in the text at which it starts. */
  record Token(Kind kind, String text, int at) {
    String shown() {
      return kind == Kind.END ? "the end" : "'" + text + "'";
    }
  }

  static final int MAX_LENGTH = 10_000;
  private static final Pattern BLANK = Pattern.compile("[\\s\\h]*+");
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?<number>(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?)"
              + "(?<imaginary>[ij](?![\\p{L}\\p{N}_]))?"
              + "|(?<name>[\\p{L}_][\\p{L}\\p{N}_]*+)"
              + "|`(?<quoted>[^`]++)`"
              + "|\\*\\*|[<>=!]=|&&|\\|\\||[-+*/^(),<>!?:]");

  private final FormulaText source;
  private final String text;
  private final Matcher blank;
  private final Matcher token;
  private Token next;

  Tokens(FormulaText source) {
    this.source = source;
    text = source.text();
    if (text.length() > MAX_LENGTH) {
      throw new InvalidInputException(
          "There are %d characters in %s; the limit is %d."
              .formatted(text.length(), source.place(), MAX_LENGTH));
    }
    blank = BLANK.matcher(text);
    token = TOKEN.matcher(text);
    next = read(0);
  }

  Token peek() {
    return next;
  }

  Token take() {
    Token taken = next;
    if (taken.kind() != Kind.END) {
      next = read(token.end());
    }
    return taken;
  }

  boolean sees(String symbol) {
    return next.kind() == Kind.SYMBOL && next.text().equals(symbol);
  }

  /** Takes the next token if it is this symbol. */
  boolean skip(String symbol) {
    boolean seen = sees(symbol);
    if (seen) {
      take();
    }
    return seen;
  }

  private Token read(int from) {
    int at = blank.region(from, text.length()).lookingAt() ? blank.end() : from;
    if (at == text.length()) {
      return new Token(Kind.END, "", at);
    }
    if (!token.region(at, text.length()).lookingAt()) {
      int found = text.codePointAt(at);
      throw source.mistake(
          at, "'" + Character.toString(found) + "' cannot stand here." + advice(found));
    }
    if (token.group("quoted") != null) {
      return new Token(Kind.NAME, token.group("quoted"), at);
    }
    if (token.group("imaginary") != null) {
      return new Token(Kind.IMAGINARY, token.group(), at);
    }
    Kind kind =
        token.group("number") != null
            ? Kind.NUMBER
            : token.group("name") != null ? Kind.NAME : Kind.SYMBOL;
    return new Token(kind, token.group(), at);
  }

  private static String advice(int character) {
    return switch (character) {
      case '=' -> " Give only the right-hand side, and compare with '=='.";
      case '[', ']', '{', '}' -> " Use round brackets.";
      case '`' -> " Put a name between two backquotes.";
      case '−', '–' -> " Use the plain minus sign '-'.";
      case '×', '·' -> " Multiply with '*'.";
      case '.' -> " Call a function by its bare name, as in exp(x).";
      default -> "";
    };
  }
}
