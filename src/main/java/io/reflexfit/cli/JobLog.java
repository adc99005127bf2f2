package io.reflexfit.cli;

import io.reflexfit.run.state.RunFolder;
import io.reflexfit.storage.Folder;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Optional;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.FileAppender;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.logging.log4j.core.layout.PatternLayout;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The launcher's log, which keeps Spark's chatter and every trace off the terminal. Its file is
 * made only when Spark starts or something fails. Under {@code spark-submit} the log is Spark's
 * own.
 */
final class JobLog {
  private static final String PROPERTY = "log4j2.configurationFile";
  private static final String SILENT = "classpath:io/reflexfit/cli/log4j2-silent.properties";
  private static final String APPENDER = "reflexfit";

  private static @Nullable Folder output;
  private static @Nullable File file;

  private JobLog() {}

  /** Whether this process was started by {@code spark-submit}, which then owns its log and exit. */
  static boolean submitted() {
    return System.getProperty("spark.submit.deployMode") != null;
  }

  /** Works only before anything has logged, and yields to a configuration that the user gave. */
  static void silence() {
    if (submitted() || System.getProperty(PROPERTY) != null) {
      return;
    }
    System.setProperty(PROPERTY, SILENT);
    System.setProperty("slf4j.provider", LateLogging.class.getName());
    System.setProperty("slf4j.internal.verbosity", "warn");
    // Setting java.util.logging up now would open every jar, before the job has begun.
    System.setProperty("java.util.logging.config.class", EngineLog.class.getName());
  }

  /** Names the run's folder, which gets the log if it is local. */
  static synchronized void belongsTo(Folder folder) {
    output = folder;
    file = null;
  }

  /** Logs a trace, and says where it went. */
  static String record(Throwable failure) {
    Optional<File> log = open();
    LoggerFactory.getLogger("reflexfit").error("The command failed.", failure);
    return log.filter(written -> written.length() > 0)
        .map(written -> " The trace is in " + written + ".")
        .orElse("");
  }

  /** Sends the log to its file from now on. Empty if the log is not ours, or has nowhere to go. */
  static synchronized Optional<File> open() {
    if (file == null && SILENT.equals(System.getProperty(PROPERTY))) {
      LateLogging.begin();
      try {
        boolean inRun =
            output != null && output.isLocal() && output.child(RunFolder.STATE).exists();
        File chosen =
            output != null && inRun
                ? new File(output.path(RunFolder.LOG).toUri().getPath())
                : Files.createTempFile("reflexfit-", ".log").toFile();
        attach(chosen);
        file = chosen;
      } catch (IOException | RuntimeException nowhere) {
        // A full disk, perhaps. The message on the terminal must do.
      }
    }
    return Optional.ofNullable(file);
  }

  private static void attach(File target) {
    Appender appender =
        FileAppender.newBuilder()
            .setName(APPENDER)
            .withFileName(target.getPath())
            .setLayout(
                PatternLayout.newBuilder().withPattern("%d{ISO8601} %p %c{1}: %m%n%ex").build())
            .build();
    appender.start();
    LoggerContext context = LoggerContext.getContext(false);
    LoggerConfig root = context.getConfiguration().getRootLogger();
    Appender earlier = root.getAppenders().get(APPENDER);
    if (earlier != null) {
      root.removeAppender(APPENDER);
      earlier.stop();
    }
    root.addAppender(appender, null, null);
    root.setLevel(Level.INFO);
    context.updateLoggers();
  }
}
