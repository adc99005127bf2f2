package io.reflexfit.numeric;

import static io.reflexfit.numeric.LaneKernels.WIDTH;
import static io.reflexfit.numeric.Polynomials.E10;
import static io.reflexfit.numeric.Polynomials.E11;
import static io.reflexfit.numeric.Polynomials.E2;
import static io.reflexfit.numeric.Polynomials.E3;
import static io.reflexfit.numeric.Polynomials.E4;
import static io.reflexfit.numeric.Polynomials.E5;
import static io.reflexfit.numeric.Polynomials.E6;
import static io.reflexfit.numeric.Polynomials.E7;
import static io.reflexfit.numeric.Polynomials.E8;
import static io.reflexfit.numeric.Polynomials.E9;
import static io.reflexfit.numeric.Polynomials.LN_2;
import static io.reflexfit.numeric.Polynomials.LOG2_E;
import static io.reflexfit.numeric.Polynomials.MANTISSA_BITS;
import static io.reflexfit.numeric.Polynomials.ROUNDER;
import static io.reflexfit.numeric.ScalarLaneKernels.GREATEST_EXPONENT;
import static io.reflexfit.numeric.ScalarLaneKernels.LEAST_EXPONENT;
import static io.reflexfit.numeric.ScalarLaneKernels.MANTISSA;
import static io.reflexfit.numeric.ScalarLaneKernels.ONE_BITS;
import static io.reflexfit.numeric.ScalarLaneKernels.ROOT_HALF_BITS;
import static io.reflexfit.numeric.ScalarLaneKernels.ROUNDER_BITS;

import io.reflexfit.Internal;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Writes one loop of Vector API calls over the rows of {@link LaneKernels}' curves, which sums
 * products of values that stay in registers. It gives the bits that those kernels give. A value is
 * known by the number that the call which made it returns.
 */
@Internal
public final class LaneCode {
  /** Beyond so many operations the JIT leaves some uninlined, and the loop is slower than none. */
  private static final int MOST_VALUES = 220;

  /** It is named and not loaded, as the JVM may lack its module. */
  private static final String KERNELS =
      LaneCode.class.getPackageName().replace('.', '/') + "/VectorLaneKernels";

  private static final String PACKAGE = "jdk/incubator/vector/";
  private static final String DOUBLES = PACKAGE + "DoubleVector";
  private static final String LONGS = PACKAGE + "LongVector";
  private static final String VECTOR = "L" + PACKAGE + "Vector;";
  private static final String MASK = "L" + PACKAGE + "VectorMask;";
  private static final String SPECIES = "L" + PACKAGE + "VectorSpecies;";
  private static final String GIVES_DOUBLES = ")L" + DOUBLES + ";";
  private static final String GIVES_LONGS = ")L" + LONGS + ";";

  // The loop's local variables.
  private static final int INPUTS = 1;
  private static final int COUNT = 2;
  private static final int SUMS = 3;
  private static final int LANE = 4;
  private static final int AT = 5;
  private static final int FIRST_VALUE = 6;

  /** A compiled loop. */
  @Internal
  public interface Loop {
    /**
     * Sums over {@code count} values, in one vector's lanes from {@code lane} on. Returns its
     * length.
     */
    int run(double[][] inputs, int count, double[] sums, int lane);
  }

  private final List<Consumer<MethodVisitor>> before = new ArrayList<>();
  private final List<Consumer<MethodVisitor>> body = new ArrayList<>();
  private final List<Consumer<MethodVisitor>> after = new ArrayList<>();
  private final Map<Double, Integer> constants = new HashMap<>();
  private int next = FIRST_VALUE;

  /** The first row of an input, for every row. */
  public int uniform(int input) {
    return read(before, input, LANE);
  }

  /** An input's own row. */
  public int row(int input) {
    return read(body, input, AT);
  }

  public int constant(double value) {
    return constants.computeIfAbsent(value, this::broadcast);
  }

  /** A method of {@code DoubleVector} that takes vectors and gives one, such as {@code mul}. */
  public int call(String method, int receiver, int... others) {
    return invoke(
        DOUBLES, method, "(" + VECTOR.repeat(others.length) + GIVES_DOUBLES, receiver, others);
  }

  /** A product that is 0 if a factor is, even where the other is not finite. */
  public int guardedProduct(int a, int b) {
    int zero = constant(0);
    int product = call("mul", a, b);
    int vanishing =
        where(compare("eq", b, zero), zero, where(compare("eq", a, zero), zero, product));
    return where(compare("eq", product, product), product, vanishing);
  }

  public int exp(int x) {
    int low = compare("lt", x, constant(LEAST_EXPONENT));
    int cut = where(low, constant(LEAST_EXPONENT), x);
    int rounded = call("fma", cut, constant(LOG2_E), constant(ROUNDER));
    int r = call("fma", call("sub", rounded, constant(ROUNDER)), constant(-LN_2), cut);
    int p = polynomial(r, E11, E10, E9, E8, E7, E6, E5, E4, E3, E2, 1, 1);
    int power = doubles(shifted("LSHL", withLong("add", longs(rounded), 1023)));
    int high = compare("lt", constant(GREATEST_EXPONENT), x);
    return where(
        high, constant(Double.POSITIVE_INFINITY), where(low, constant(0), call("mul", p, power)));
  }

  public int log(int x) {
    int bits = withLong("add", longs(x), ONE_BITS - ROOT_HALF_BITS);
    int power =
        call(
            "sub",
            doubles(withLong("add", shifted("LSHR", bits), ROUNDER_BITS)),
            constant(ROUNDER + 1023));
    int mantissa = doubles(withLong("add", withLong("and", bits, MANTISSA), ROOT_HALF_BITS));
    int r = call("div", call("sub", mantissa, constant(1)), call("add", mantissa, constant(1)));
    int p =
        polynomial(
            call("mul", r, r),
            IntStream.range(0, 10).mapToDouble(k -> 2.0 / (19 - 2 * k)).toArray());
    int finite =
        where(
            compare("lt", x, constant(Double.POSITIVE_INFINITY)),
            call("fma", power, constant(LN_2), call("mul", p, r)),
            x);
    return where(
        compare("eq", x, constant(0)),
        constant(Double.NEGATIVE_INFINITY),
        where(compare("lt", x, constant(0)), constant(Double.NaN), finite));
  }

  /** Sums the product of two values over the rows, into a row of the loop's sums. */
  public void sumProduct(int a, int b, int row) {
    int sum = broadcast(0);
    int more = call("fma", a, b, sum);
    body.add(
        code -> {
          code.visitVarInsn(Opcodes.ALOAD, more);
          code.visitVarInsn(Opcodes.ASTORE, sum);
        });
    after.add(
        code -> {
          code.visitVarInsn(Opcodes.ALOAD, sum);
          code.visitVarInsn(Opcodes.ALOAD, SUMS);
          code.visitVarInsn(Opcodes.ILOAD, LANE);
          code.visitLdcInsn(row * WIDTH);
          code.visitInsn(Opcodes.IADD);
          code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, DOUBLES, "intoArray", "([DI)V", false);
        });
  }

  /** The loop, unless it is too long or this JVM lacks the Vector API. */
  public Optional<Loop> compile() {
    if (next > MOST_VALUES || !VectorModule.isPresent()) {
      return Optional.empty();
    }
    return Optional.of(GeneratedClasses.of(MethodHandles.lookup(), Loop.class, this::writeLoop));
  }

  private void writeLoop(MethodVisitor code) {
    Label test = new Label();
    Label end = new Label();
    before.forEach(step -> step.accept(code));
    code.visitVarInsn(Opcodes.ILOAD, LANE);
    code.visitVarInsn(Opcodes.ISTORE, AT);
    code.visitLabel(test);
    code.visitVarInsn(Opcodes.ILOAD, AT);
    code.visitVarInsn(Opcodes.ILOAD, COUNT);
    code.visitJumpInsn(Opcodes.IF_ICMPGE, end);
    body.forEach(step -> step.accept(code));
    code.visitIincInsn(AT, WIDTH);
    code.visitJumpInsn(Opcodes.GOTO, test);
    code.visitLabel(end);
    after.forEach(step -> step.accept(code));
    pushSpecies(code);
    code.visitMethodInsn(Opcodes.INVOKEINTERFACE, PACKAGE + "VectorSpecies", "length", "()I", true);
    code.visitInsn(Opcodes.IRETURN);
  }

  /** By Horner's rule, from the highest power. */
  private int polynomial(int x, double... coefficients) {
    int p = constant(coefficients[0]);
    for (int k = 1; k < coefficients.length; k++) {
      p = call("fma", p, x, constant(coefficients[k]));
    }
    return p;
  }

  private int compare(String method, int a, int b) {
    return invoke(DOUBLES, method, "(" + VECTOR + ")" + MASK, a, b);
  }

  private int where(int mask, int then, int otherwise) {
    return invoke(DOUBLES, "blend", "(" + VECTOR + MASK + GIVES_DOUBLES, otherwise, then, mask);
  }

  private int longs(int value) {
    return invoke(DOUBLES, "reinterpretAsLongs", "(" + GIVES_LONGS, value);
  }

  private int doubles(int bits) {
    return invoke(LONGS, "reinterpretAsDoubles", "(" + GIVES_DOUBLES, bits);
  }

  private int withLong(String method, int bits, long operand) {
    return value(
        body,
        code -> {
          code.visitVarInsn(Opcodes.ALOAD, bits);
          code.visitLdcInsn(operand);
          code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, LONGS, method, "(J" + GIVES_LONGS, false);
        });
  }

  /** By the width of a mantissa. */
  private int shifted(String operator, int bits) {
    String type = "L" + PACKAGE + "VectorOperators$Binary;";
    return value(
        body,
        code -> {
          code.visitVarInsn(Opcodes.ALOAD, bits);
          code.visitFieldInsn(Opcodes.GETSTATIC, PACKAGE + "VectorOperators", operator, type);
          code.visitLdcInsn((long) MANTISSA_BITS);
          code.visitMethodInsn(
              Opcodes.INVOKEVIRTUAL, LONGS, "lanewise", "(" + type + "J" + GIVES_LONGS, false);
        });
  }

  private int invoke(String owner, String method, String signature, int receiver, int... others) {
    return value(
        body,
        code -> {
          code.visitVarInsn(Opcodes.ALOAD, receiver);
          IntStream.of(others).forEach(other -> code.visitVarInsn(Opcodes.ALOAD, other));
          code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, owner, method, signature, false);
        });
  }

  private int broadcast(double value) {
    return value(
        before,
        code -> {
          pushSpecies(code);
          code.visitLdcInsn(value);
          code.visitMethodInsn(
              Opcodes.INVOKESTATIC,
              DOUBLES,
              "broadcast",
              "(" + SPECIES + "D" + GIVES_DOUBLES,
              false);
        });
  }

  private int read(List<Consumer<MethodVisitor>> part, int input, int offset) {
    return value(
        part,
        code -> {
          pushSpecies(code);
          code.visitVarInsn(Opcodes.ALOAD, INPUTS);
          code.visitLdcInsn(input);
          code.visitInsn(Opcodes.AALOAD);
          code.visitVarInsn(Opcodes.ILOAD, offset);
          code.visitMethodInsn(
              Opcodes.INVOKESTATIC,
              DOUBLES,
              "fromArray",
              "(" + SPECIES + "[DI" + GIVES_DOUBLES,
              false);
        });
  }

  /** Adds code that leaves a value on the stack, and gives that a variable. */
  private int value(List<Consumer<MethodVisitor>> part, Consumer<MethodVisitor> maker) {
    int local = next++;
    part.add(maker.andThen(code -> code.visitVarInsn(Opcodes.ASTORE, local)));
    return local;
  }

  private static void pushSpecies(MethodVisitor code) {
    code.visitFieldInsn(Opcodes.GETSTATIC, KERNELS, "SPECIES", SPECIES);
  }
}
