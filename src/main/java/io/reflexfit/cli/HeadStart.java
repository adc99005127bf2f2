package io.reflexfit.cli;

import io.reflexfit.report.Report;
import io.reflexfit.run.state.EpochLog;
import io.reflexfit.run.state.Manifest;
import io.reflexfit.run.state.Recipe;
import io.reflexfit.run.state.Segment;
import io.reflexfit.run.state.Slice;
import io.reflexfit.run.state.Source;
import io.reflexfit.search.Schema;
import io.reflexfit.storage.FileMark;
import io.reflexfit.storage.Folder;
import io.reflexfit.storage.Locations;
import io.reflexfit.storage.Mapper;
import io.reflexfit.table.TableLayout;
import java.util.stream.Stream;

/** A job begins on one thread, so another core loads meanwhile what it is about to need. */
final class HeadStart {
  private HeadStart() {}

  static void begin() {
    Thread spare = new Thread(HeadStart::load, "head-start");
    spare.setDaemon(true);
    spare.setUncaughtExceptionHandler(
        (thread, failure) -> {}); // the job will meet it too, and tell
    spare.start();
  }

  /** In the order of need. */
  private static void load() {
    Folder.at("file:/", Locations.hadoop()).exists();
    Folder.unique("");
    ProcessHandle.current().info();
    Stream.of(
            Manifest.class,
            Recipe.class,
            Recipe.Version.class,
            TableLayout.class,
            Schema.Column.class,
            Source.class,
            Segment.class,
            Slice.class,
            FileMark.class,
            EpochLog.class)
        .forEach(Mapper.JSON::writerFor);
    new Manifest().toJson();
    Report.prepare();
  }
}
