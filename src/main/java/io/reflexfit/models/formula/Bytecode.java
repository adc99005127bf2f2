package io.reflexfit.models.formula;

import io.reflexfit.models.formula.Graph.Node;
import io.reflexfit.numeric.GeneratedClasses;
import java.lang.invoke.MethodHandles;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Compiles nodes to straight-line JVM code. That code is made of arithmetic and calls of {@link Op}
 * alone: none of a formula's text reaches it.
 */
final class Bytecode {
  /** The JIT leaves methods of over 8,000 bytes to the interpreter, so the code comes in pieces. */
  private static final int PIECE = 300;

  private static final String OP = Type.getInternalName(Op.class);

  // The local variables of a piece.
  private static final int REGISTERS = 1;
  private static final int STATES = 2;
  private static final int OUT = 3;
  private static final int FIRST_VALUE = 4;

  /** A stretch of a {@link Routine}. */
  interface Piece {
    void run(double[] registers, double[] states, double[] out);
  }

  private final Node[] nodes;

  private final MethodVisitor code;
  private final Map<Integer, Integer> locals = new HashMap<>();

  private Bytecode(Node[] nodes, MethodVisitor code) {
    this.nodes = nodes;
    this.code = code;
  }

  /** The pieces that work out these steps in turn, and then write the results. */
  static Piece[] compile(Node[] nodes, int[] steps, int[] results) {
    int count = steps.length + results.length;
    Piece[] pieces = new Piece[(count + PIECE - 1) / PIECE];
    int[] lastReader = new int[nodes.length];
    for (int at = 0; at < count; at++) {
      if (at < steps.length) {
        lastReader[nodes[steps[at]].a()] = at / PIECE;
        lastReader[nodes[steps[at]].b()] = at / PIECE;
        lastReader[nodes[steps[at]].c()] = at / PIECE;
      } else {
        lastReader[results[at - steps.length]] = at / PIECE;
      }
    }
    for (int p = 0; p < pieces.length; p++) {
      int from = p * PIECE;
      pieces[p] =
          GeneratedClasses.of(
              MethodHandles.lookup(),
              Piece.class,
              code -> new Bytecode(nodes, code).piece(steps, results, from, lastReader));
    }
    return pieces;
  }

  private void piece(int[] steps, int[] results, int from, int[] lastReader) {
    int count = steps.length + results.length;
    for (int at = from; at < Math.min(count, from + PIECE); at++) {
      if (at < steps.length) {
        step(steps[at], lastReader[steps[at]] > from / PIECE);
      } else {
        store(results[at - steps.length], OUT, at - steps.length);
      }
    }
    code.visitInsn(Opcodes.RETURN);
  }

  private void step(int i, boolean forLaterPieces) {
    Node node = nodes[i];
    int instruction =
        switch (node.op()) {
          case ADD -> Opcodes.DADD;
          case SUBTRACT -> Opcodes.DSUB;
          case MULTIPLY -> Opcodes.DMUL;
          case DIVIDE -> Opcodes.DDIV;
          case NEGATE -> Opcodes.DNEG;
          case CHAIN -> Opcodes.INVOKESTATIC;
          default -> Opcodes.INVOKEVIRTUAL;
        };
    boolean general = instruction == Opcodes.INVOKEVIRTUAL;
    if (general) {
      code.visitFieldInsn(Opcodes.GETSTATIC, OP, node.op().name(), Type.getDescriptor(Op.class));
    }
    IntStream.of(node.a(), node.b(), node.c())
        .limit(general ? 3 : node.op().arity)
        .forEach(this::load);
    if (general) {
      code.visitMethodInsn(instruction, OP, "apply", "(DDD)D", false);
    } else if (node.op() == Op.CHAIN) {
      code.visitMethodInsn(instruction, OP, "chain", "(DD)D", false);
    } else {
      code.visitInsn(instruction);
    }
    int local = FIRST_VALUE + 2 * locals.size();
    locals.put(i, local);
    code.visitVarInsn(Opcodes.DSTORE, local);
    if (forLaterPieces) {
      store(i, REGISTERS, i);
    }
  }

  private void load(int i) {
    Integer local = locals.get(i);
    if (local != null) {
      code.visitVarInsn(Opcodes.DLOAD, local);
    } else if (nodes[i].op() == Op.CONSTANT) {
      code.visitLdcInsn(nodes[i].value());
    } else {
      boolean state = nodes[i].op() == Op.STATE;
      code.visitVarInsn(Opcodes.ALOAD, state ? STATES : REGISTERS);
      code.visitLdcInsn(state ? (int) nodes[i].value() : i);
      code.visitInsn(Opcodes.DALOAD);
    }
  }

  private void store(int i, int array, int index) {
    code.visitVarInsn(Opcodes.ALOAD, array);
    code.visitLdcInsn(index);
    load(i);
    code.visitInsn(Opcodes.DASTORE);
  }
}
