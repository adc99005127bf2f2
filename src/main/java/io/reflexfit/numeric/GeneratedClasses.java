package io.reflexfit.numeric;

import io.reflexfit.Internal;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Loads code that is written at run time. */
@Internal
public final class GeneratedClasses {
  private static final int MOST_KEPT = 2000;
  private static final String OBJECT = Type.getInternalName(Object.class);

  /** The code holds no state, so every thread and task shares it, and the JIT's work on it. */
  private static final Map<String, Object> KEPT = new ConcurrentHashMap<>();

  private GeneratedClasses() {}

  /** An instance, in the caller's package, of an interface whose one method has this body. */
  public static <T> T of(MethodHandles.Lookup caller, Class<T> type, Consumer<MethodVisitor> body) {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
    String name = Type.getInternalName(caller.lookupClass()) + type.getSimpleName();
    writer.visit(
        Opcodes.V17,
        Opcodes.ACC_FINAL,
        name,
        null,
        OBJECT,
        new String[] {Type.getInternalName(type)});
    MethodVisitor constructor = writer.visitMethod(Opcodes.ACC_PUBLIC, "<init>", "()V", null, null);
    constructor.visitVarInsn(Opcodes.ALOAD, 0);
    constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, OBJECT, "<init>", "()V", false);
    constructor.visitInsn(Opcodes.RETURN);
    constructor.visitMaxs(0, 0);
    Method method = type.getMethods()[0];
    MethodVisitor code =
        writer.visitMethod(
            Opcodes.ACC_PUBLIC, method.getName(), Type.getMethodDescriptor(method), null, null);
    body.accept(code);
    code.visitMaxs(0, 0);
    byte[] bytes = writer.toByteArray();
    if (KEPT.size() > MOST_KEPT) {
      KEPT.clear();
    }
    return type.cast(
        KEPT.computeIfAbsent(
            new String(bytes, StandardCharsets.ISO_8859_1), key -> define(caller, bytes)));
  }

  private static Object define(MethodHandles.Lookup caller, byte[] bytes) {
    try {
      Constructor<?> constructor =
          caller.defineHiddenClass(bytes, true).lookupClass().getConstructor();
      constructor.setAccessible(true);
      return constructor.newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("A compiled formula cannot be loaded", e);
    }
  }
}
