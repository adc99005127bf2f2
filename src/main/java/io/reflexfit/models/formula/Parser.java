package io.reflexfit.models.formula;

import io.reflexfit.InvalidInputException;
import io.reflexfit.models.formula.Tokens.Kind;
import io.reflexfit.models.formula.Tokens.Token;
import io.reflexfit.settings.Suggestions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Recursive descent, with one method for each level of precedence, the loosest first. */
final class Parser {
  static final int MAX_NESTING = 100;

  private static final List<String> COMPARISONS = List.of("<", "<=", ">", ">=", "==", "!=");

  /**
   * A real formula as a graph.
   *
   * @param columns the names of its columns, in the order of their numbers
   */
  record Parsed(Graph graph, int root, Map<String, FormulaText.Mention> columns) {}

  private final FormulaText source;
  private final Scope scope;
  private final Tokens tokens;
  private final Graph graph;
  private final Arithmetic arithmetic;
  private int nesting;

  private Parser(FormulaText source, Scope scope) {
    this.source = source;
    this.scope = scope;
    tokens = new Tokens(source);
    graph = scope.graph();
    arithmetic = new Arithmetic(graph);
  }

  /** A formula that stands alone, in parameters and columns. */
  static Parsed parse(String text, List<String> parameters) {
    Scope scope = new Scope(parameters, Map.of(), List.of());
    return new Parsed(scope.graph(), scope.readReal(FormulaText.of(text)), scope.columns());
  }

  /** Adds an expression to a scope that has read the definitions in it. */
  static Value read(FormulaText source, Scope scope) {
    Parser parser = new Parser(source, scope);
    Value root = parser.conditional();
    if (parser.tokens.peek().kind() != Kind.END) {
      throw parser.unexpected("an operator");
    }
    return root;
  }

  private Value conditional() {
    Value condition = either();
    if (!tokens.sees("?")) {
      return condition;
    }
    Token symbol = tokens.take();
    Value then = nested(this::conditional);
    expect(":");
    return apply(symbol, Op.IF, condition, then, nested(this::conditional));
  }

  private Value either() {
    Value left = both();
    while (tokens.sees("||")) {
      left = apply(tokens.take(), Op.OR, left, both());
    }
    return left;
  }

  private Value both() {
    Value left = comparison();
    while (tokens.sees("&&")) {
      left = apply(tokens.take(), Op.AND, left, comparison());
    }
    return left;
  }

  private Value comparison() {
    Value left = sum();
    if (COMPARISONS.stream().noneMatch(tokens::sees)) {
      return left;
    }
    Token symbol = tokens.take();
    Value right = sum();
    if (COMPARISONS.stream().anyMatch(tokens::sees)) {
      throw mistake(tokens.peek(), "comparisons cannot be chained. Join them with '&&'.");
    }
    return switch (symbol.text()) {
      case "<" -> apply(symbol, Op.LESS, left, right);
      case "<=" -> apply(symbol, Op.AT_MOST, left, right);
      case ">" -> apply(symbol, Op.LESS, right, left);
      case ">=" -> apply(symbol, Op.AT_MOST, right, left);
      case "==" -> apply(symbol, Op.EQUAL, left, right);
      default -> apply(symbol, Op.NOT, apply(symbol, Op.EQUAL, left, right));
    };
  }

  private Value sum() {
    Value left = product();
    while (tokens.sees("+") || tokens.sees("-")) {
      Op op = tokens.sees("+") ? Op.ADD : Op.SUBTRACT;
      left = apply(tokens.take(), op, left, product());
    }
    return left;
  }

  private Value product() {
    Value left = signed();
    while (tokens.sees("*") || tokens.sees("/")) {
      Op op = tokens.sees("*") ? Op.MULTIPLY : Op.DIVIDE;
      left = apply(tokens.take(), op, left, signed());
    }
    return left;
  }

  private Value signed() {
    if (tokens.sees("-") || tokens.sees("!")) {
      Op op = tokens.sees("-") ? Op.NEGATE : Op.NOT;
      return apply(tokens.take(), op, nested(this::signed));
    }
    return tokens.skip("+") ? nested(this::signed) : power();
  }

  private Value power() {
    Value base = operand();
    return tokens.sees("^") || tokens.sees("**")
        ? apply(tokens.take(), Op.POWER, base, nested(this::signed))
        : base;
  }

  private Value operand() {
    if (tokens.skip("(")) {
      Value inner = nested(this::conditional);
      expect(")");
      return inner;
    }
    Token token = tokens.peek();
    if (token.kind() == Kind.SYMBOL || token.kind() == Kind.END) {
      throw mistake(token, "expected a number, a name or '(', but found " + token.shown() + ".");
    }
    tokens.take();
    if (token.kind() != Kind.NAME) {
      return number(token);
    }
    return tokens.skip("(")
        ? call(token)
        : scope.valueOf(token.text(), source.text().charAt(token.at()) == '`', mention(token));
  }

  private Value number(Token token) {
    boolean imaginary = token.kind() == Kind.IMAGINARY;
    double value =
        Double.parseDouble(token.text().substring(0, token.text().length() - (imaginary ? 1 : 0)));
    if (Double.isInfinite(value)) {
      throw mistake(token, "the number is too large.");
    }
    return imaginary
        ? new Value(graph.constant(0), graph.constant(value))
        : Value.real(graph.constant(value));
  }

  private Value call(Token name) {
    Functions.Definition function = Functions.named(name.text());
    if (function == null) {
      boolean isValue = scope.declares(name.text()) || List.of("x", "pi").contains(name.text());
      String advice =
          isValue ? " To multiply, write '*'." : Suggestions.hint(name.text(), Functions.names());
      throw mistake(name, "there is no function " + name.shown() + "." + advice);
    }
    List<Value> arguments = new ArrayList<>();
    do {
      arguments.add(nested(this::conditional));
    } while (tokens.skip(","));
    expect(")");
    int arity = function.arity();
    if (function.takesMore() ? arguments.size() < arity : arguments.size() != arity) {
      String wanted = arity == 1 ? "1 argument" : arity + " arguments";
      throw mistake(
          name,
          "%s takes %s%s, not %s."
              .formatted(
                  name.shown(), wanted, function.takesMore() ? " or more" : "", arguments.size()));
    }
    return orRefuse(
        name, function.body().apply(new Functions.Call(scope, mention(name), arguments)));
  }

  private Value apply(Token symbol, Op op, Value... operands) {
    return orRefuse(symbol, arithmetic.apply(op, List.of(operands)));
  }

  private Value orRefuse(Token symbol, Optional<Value> result) {
    return result.orElseThrow(() -> mistake(symbol, symbol.shown() + " takes no complex number."));
  }

  private FormulaText.Mention mention(Token token) {
    return new FormulaText.Mention(source, token.at());
  }

  private Value nested(Supplier<Value> level) {
    if (++nesting > MAX_NESTING) {
      throw mistake(tokens.peek(), "the nesting is deeper than the limit of " + MAX_NESTING + ".");
    }
    Value node = level.get();
    nesting--;
    return node;
  }

  private void expect(String symbol) {
    if (!tokens.skip(symbol)) {
      throw unexpected("'" + symbol + "'");
    }
  }

  private InvalidInputException unexpected(String wanted) {
    Token found = tokens.peek();
    boolean juxtaposed = found.kind() == Kind.NAME || tokens.sees("(");
    return mistake(
        found,
        "expected %s, but found %s.%s"
            .formatted(wanted, found.shown(), juxtaposed ? " To multiply, write '*'." : ""));
  }

  private InvalidInputException mistake(Token token, String complaint) {
    return source.mistake(token.at(), complaint);
  }
}
