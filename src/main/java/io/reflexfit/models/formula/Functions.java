package io.reflexfit.models.formula;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Every function that a formula can call, and the operations that it stands for. */
final class Functions {
  /**
   * Below this ratio of the Gaussian width to the rest, two terms of a series give a Voigt line.
   */
  private static final double NEARLY_LORENTZIAN = 1e-4;

  private static final Map<String, Definition> ALL = new TreeMap<>();

  /** A function's body gives nothing for a complex argument that it cannot take. */
  record Definition(int arity, boolean takesMore, Function<Call, Optional<Value>> body) {}

  /** One use of a function. */
  record Call(Scope scope, FormulaText.Mention mention, List<Value> arguments) {
    Arithmetic arithmetic() {
      return new Arithmetic(scope.graph());
    }

    Value first() {
      return arguments.get(0);
    }
  }

  /** A function of real numbers only. */
  private interface Real {
    int apply(Graph graph, int[] arguments);
  }

  static {
    for (Op op : Op.values()) {
      boolean takesMore = op == Op.MIN || op == Op.MAX;
      op.names()
          .forEach(
              name -> ALL.put(name, new Definition(op.arity, takesMore, call -> plain(op, call))));
    }
    any("real", 1, call -> Value.real(call.first().re()));
    any("imag", 1, call -> Value.real(call.arithmetic().im(call.first())));
    any("conj", 1, call -> call.arithmetic().conjugate(call.first()));
    any("arg", 1, call -> Value.real(call.arithmetic().argument(call.first())));
    any("convolve", 2, KernelForms::convolve);
    real("voigt", 3, (graph, u) -> voigt(graph, u[0], u[1], u[2]));
    real("erfcx", 1, (graph, u) -> ordered(graph, Op.ERFCX, u[0], 0));
    real(
        "sinc",
        1,
        (graph, u) -> ordered(graph, Op.SINC, graph.times(graph.constant(Math.PI), u[0]), 0));
    real("lgamma", 1, (graph, u) -> ordered(graph, Op.LOG_GAMMA, u[0], 0));
    // As products with an exponential, these keep their ratios where they overflow.
    real(
        "gamma",
        1,
        (graph, u) ->
            graph.times(
                graph.of(Op.GAMMA_SIGN, u[0]),
                graph.of(Op.EXP, ordered(graph, Op.LOG_GAMMA, u[0], 0))));
    for (int n : new int[] {0, 1}) {
      real("j" + n, 1, (graph, u) -> ordered(graph, Op.BESSEL_J, u[0], n));
      real("y" + n, 1, (graph, u) -> ordered(graph, Op.BESSEL_Y, u[0], n));
      real("i" + n + "e", 1, (graph, u) -> ordered(graph, Op.SCALED_I, u[0], n));
      real("k" + n + "e", 1, (graph, u) -> ordered(graph, Op.SCALED_K, u[0], n));
      real("i" + n, 1, (graph, u) -> unscaled(graph, Op.SCALED_I, Op.ABS, u[0], n));
      real("k" + n, 1, (graph, u) -> unscaled(graph, Op.SCALED_K, Op.NEGATE, u[0], n));
    }
  }

  private Functions() {}

  static @Nullable Definition named(String name) {
    return ALL.get(name);
  }

  static Set<String> names() {
    return ALL.keySet();
  }

  private static Optional<Value> plain(Op op, Call call) {
    List<Value> arguments = call.arguments();
    Optional<Value> result = call.arithmetic().apply(op, arguments.subList(0, op.arity));
    for (Value further : arguments.subList(op.arity, arguments.size())) {
      result = result.flatMap(sofar -> call.arithmetic().apply(op, List.of(sofar, further)));
    }
    return result;
  }

  private static void any(String name, int arity, Function<Call, Value> body) {
    ALL.put(name, new Definition(arity, false, body.andThen(Optional::of)));
  }

  private static void real(String name, int arity, Real body) {
    Function<Call, Optional<Value>> guarded =
        call ->
            call.arguments().stream().anyMatch(Value::isComplex)
                ? Optional.empty()
                : Optional.of(
                    Value.real(
                        body.apply(
                            call.scope().graph(),
                            call.arguments().stream().mapToInt(Value::re).toArray())));
    ALL.put(name, new Definition(arity, false, guarded));
  }

  private static int ordered(Graph graph, Op op, int u, int order) {
    return graph.of(op, u, graph.constant(order));
  }

  private static int unscaled(Graph graph, Op scaled, Op exponent, int u, int order) {
    return graph.times(graph.of(Op.EXP, graph.of(exponent, u)), ordered(graph, scaled, u, order));
  }

  /** Either width may be 0, and their signs do not count. */
  private static int voigt(Graph graph, int x, int signedSigma, int signedGamma) {
    int sigma = graph.of(Op.MAX, signedSigma, graph.of(Op.NEGATE, signedSigma));
    int gamma = graph.of(Op.MAX, signedGamma, graph.of(Op.NEGATE, signedGamma));
    int scale = graph.of(Op.DIVIDE, graph.constant(Math.sqrt(0.5)), sigma);
    int w =
        graph.of(
            Op.FADDEEVA_RE, graph.times(x, scale), graph.times(gamma, scale), graph.constant(0));
    int line = graph.times(graph.times(graph.constant(1 / Math.sqrt(Math.PI)), scale), w);

    // The Lorentzian, plus σ²/2 times its curvature.
    int squares = graph.plus(graph.times(x, x), graph.times(gamma, gamma));
    int spread = graph.of(Op.DIVIDE, graph.times(sigma, sigma), squares);
    int bend =
        graph.minus(
            graph.of(Op.DIVIDE, graph.times(graph.constant(4), graph.times(x, x)), squares),
            graph.constant(1));
    int series =
        graph.times(
            graph.of(Op.DIVIDE, graph.times(graph.constant(1 / Math.PI), gamma), squares),
            graph.plus(graph.constant(1), graph.times(spread, bend)));
    int narrow = graph.of(Op.SEAM, spread, graph.constant(NEARLY_LORENTZIAN * NEARLY_LORENTZIAN));
    return graph.of(Op.IF, narrow, series, line);
  }
}
