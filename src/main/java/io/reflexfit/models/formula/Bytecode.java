package io.reflexfit.models.formula;

import io.reflexfit.models.formula.Graph.Node;
import java.lang.invoke.MethodHandles;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Compiles nodes to straight-line JVM code. That code is made of arithmetic and calls of {@link Op}
 * alone: none of a formula's text reaches it.
 */
final class Bytecode {
  /** The JIT leaves methods of over 8,000 bytes to the interpreter, so the code comes in pieces. */
  private static final int PIECE = 200;

  private static final int MOST_KEPT = 2000;
  private static final String OP = Type.getInternalName(Op.class);
  private static final String OBJECT = Type.getInternalName(Object.class);

  // The local variables of a piece.
  private static final int REGISTERS = 1;
  private static final int STATES = 2;
  private static final int OUT = 3;
  private static final int FIRST_VALUE = 4;

  /** Pieces hold no state, so every thread and task shares them, and the JIT's work on them. */
  private static final Map<String, Piece> KEPT = new ConcurrentHashMap<>();

  /** A stretch of a {@link Routine}. */
  interface Piece {
    void run(double[] registers, double[] states, double[] out);
  }

  private final Node[] nodes;
  private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
  private final MethodVisitor code;
  private final Map<Integer, Integer> locals = new HashMap<>();

  private Bytecode(Node[] nodes) {
    this.nodes = nodes;
    writer.visit(
        Opcodes.V17,
        Opcodes.ACC_FINAL,
        Type.getInternalName(Bytecode.class) + "Piece",
        null,
        OBJECT,
        new String[] {Type.getInternalName(Piece.class)});
    MethodVisitor constructor = writer.visitMethod(0, "<init>", "()V", null, null);
    constructor.visitVarInsn(Opcodes.ALOAD, 0);
    constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, OBJECT, "<init>", "()V", false);
    constructor.visitInsn(Opcodes.RETURN);
    constructor.visitMaxs(0, 0);
    code = writer.visitMethod(Opcodes.ACC_PUBLIC, "run", "([D[D[D)V", null, null);
  }

  /** The pieces that work out these steps in turn, and then write the results. */
  static Piece[] compile(Node[] nodes, int[] steps, int[] results) {
    int count = steps.length + results.length;
    Piece[] pieces = new Piece[(count + PIECE - 1) / PIECE];
    for (int p = 0; p < pieces.length; p++) {
      Bytecode piece = new Bytecode(nodes);
      for (int at = p * PIECE; at < Math.min(count, (p + 1) * PIECE); at++) {
        if (at < steps.length) {
          piece.step(steps[at], p + 1 < pieces.length);
        } else {
          piece.store(results[at - steps.length], OUT, at - steps.length);
        }
      }
      pieces[p] = piece.finish();
    }
    return pieces;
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

  private Piece finish() {
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(0, 0);
    byte[] bytes = writer.toByteArray();
    if (KEPT.size() > MOST_KEPT) {
      KEPT.clear();
    }
    return KEPT.computeIfAbsent(
        new String(bytes, StandardCharsets.ISO_8859_1), key -> define(bytes));
  }

  private static Piece define(byte[] bytes) {
    try {
      Class<?> type = MethodHandles.lookup().defineHiddenClass(bytes, true).lookupClass();
      return type.asSubclass(Piece.class).getDeclaredConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("A compiled formula cannot be loaded", e);
    }
  }
}
