package io.reflexfit.numeric;

import io.reflexfit.Internal;

/** Whether this JVM has the Vector API. Classes that use it are loaded only by name, from here. */
@Internal
public final class VectorModule {
  private static final boolean PRESENT =
      ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();

  static {
    if (!PRESENT) {
      System.err.println(
          "reflexfit: warning: this JVM lacks the Vector API, so slower scalar code runs. The"
              + " answers are the same. Start Java with --add-modules=jdk.incubator.vector.");
    }
  }

  private VectorModule() {}

  static boolean isPresent() {
    return PRESENT;
  }

  /** A new instance of the named vector class, or else its scalar twin. */
  public static <T> T choose(String vectorClass, Class<T> type, T scalarTwin) {
    try {
      return PRESENT
          ? type.cast(Class.forName(vectorClass).getConstructor().newInstance())
          : scalarTwin;
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("The jar lacks " + vectorClass, e);
    }
  }
}
