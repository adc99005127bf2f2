package io.reflexfit.problem;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * What a model's own code threw. It costs one observation's row, where any other exception is a
 * fault of the engine and ends the job. So every call into a model must be guarded by this class.
 */
@Internal
public final class ModelFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private static final String LOG = "io.reflexfit.search.Engine";

  /** The places whose trace is in the log. A million rows may fail on one line. */
  private static final Set<String> LOGGED = ConcurrentHashMap.newKeySet();

  private final String place;

  /** {@code method} is the one that the engine called, such as {@code Forward.predict}. */
  private ModelFailure(String method, Throwable cause) {
    super("the model failed in " + method + ": " + cause + origin(cause), cause, false, false);
    place = method + " " + cause.getClass().getName() + origin(cause);
  }

  /** What to throw for something caught from a model. A refusal of the input stays as it is. */
  public static RuntimeException in(String method, Throwable cause) {
    return cause instanceof InvalidInputException || cause instanceof ModelFailure
        ? (RuntimeException) cause
        : new ModelFailure(method, cause);
  }

  /** Calls a model's method, which must not return null. */
  public static <T> T call(String method, Supplier<T> code) {
    try {
      return Objects.requireNonNull(code.get(), "it returned null");
    } catch (RuntimeException | AssertionError | StackOverflowError e) {
      throw in(method, e);
    }
  }

  public static void run(String method, Runnable code) {
    try {
      code.run();
    } catch (RuntimeException | AssertionError | StackOverflowError e) {
      throw in(method, e);
    }
  }

  /** Logs the trace, after what it led to, unless this line of the model has failed so before. */
  public void logOnce(String consequence) {
    if (LOGGED.add(place)) {
      System.getLogger(LOG)
          .log(
              System.Logger.Level.WARNING,
              consequence + ", since " + getMessage() + ". Further failures there are not logged.",
              getCause());
    }
  }

  /** The innermost line that is the model's: not the JDK's, nor that of a helper that it called. */
  private static String origin(Throwable cause) {
    for (StackTraceElement frame : cause.getStackTrace()) {
      if (frame.getClassName().equals(ModelFailure.class.getName())) {
        break;
      }
      if (frame.getModuleName() == null
          && !frame.getClassName().startsWith(ModelFailure.class.getPackageName())
          && frame.getFileName() != null) {
        return " (" + frame.getFileName() + ":" + frame.getLineNumber() + ")";
      }
    }
    return "";
  }
}
