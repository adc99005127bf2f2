package io.reflexfit.cli;

import io.reflexfit.Internal;
import org.apache.logging.slf4j.SLF4JServiceProvider;
import org.slf4j.ILoggerFactory;
import org.slf4j.IMarkerFactory;
import org.slf4j.helpers.BasicMDCAdapter;
import org.slf4j.helpers.BasicMarkerFactory;
import org.slf4j.helpers.SubstituteLoggerFactory;
import org.slf4j.spi.MDCAdapter;

/**
 * Loggers that drop everything until {@link #begin} hands them to Log4j. Starting Log4j takes a
 * quarter of a small job's time, and such a job has nothing to log.
 */
@Internal
public final class LateLogging implements org.slf4j.spi.SLF4JServiceProvider {
  private static final SubstituteLoggerFactory EARLY = new SubstituteLoggerFactory();
  private static volatile ILoggerFactory current = EARLY;

  private final IMarkerFactory markers = new BasicMarkerFactory();
  private final MDCAdapter contexts = new BasicMDCAdapter();

  static void begin() {
    SLF4JServiceProvider log4j = new SLF4JServiceProvider();
    log4j.initialize();
    current = log4j.getLoggerFactory();
    EARLY.getLoggers().forEach(logger -> logger.setDelegate(current.getLogger(logger.getName())));
  }

  @Override
  public void initialize() {
    EARLY.postInitialization(); // or they would keep every event, to replay it
  }

  @Override
  public ILoggerFactory getLoggerFactory() {
    return current;
  }

  @Override
  public IMarkerFactory getMarkerFactory() {
    return markers;
  }

  @Override
  public MDCAdapter getMDCAdapter() {
    return contexts;
  }

  @Override
  public String getRequestedApiVersion() {
    return "2.0";
  }
}
