package io.reflexfit.cli;

import io.reflexfit.Internal;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.slf4j.bridge.SLF4JBridgeHandler;

/** Sends what the engine logs to the {@link JobLog}. Java makes one when something first logs. */
@Internal
public final class EngineLog {
  public EngineLog() {
    Logger.getLogger("")
        .addHandler(
            new SLF4JBridgeHandler() {
              @Override
              public void publish(LogRecord record) {
                JobLog.open();
                super.publish(record);
              }
            });
  }
}
