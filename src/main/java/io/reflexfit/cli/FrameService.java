package io.reflexfit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.reflexfit.Internal;
import io.reflexfit.run.FinishedRun;
import io.reflexfit.run.FitJob;
import io.reflexfit.run.FrameCalls;
import io.reflexfit.run.RunQuestions;
import io.reflexfit.run.staging.Input;
import io.reflexfit.run.state.Workbench;
import io.reflexfit.run.task.JobListener;
import io.reflexfit.run.task.ThreadRunner;
import io.reflexfit.search.Engine;
import io.reflexfit.settings.Settings;
import io.reflexfit.storage.Locations;
import io.reflexfit.storage.Mapper;
import io.reflexfit.table.TableFormat;
import io.reflexfit.table.TableLayout;
import io.reflexfit.text.InputFormat;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * The process behind the Python package's calls on pandas. It reads one request as a line of JSON,
 * and writes lines of JSON: progress, and then an answer or a refusal. It stops when its input is
 * closed, as it is by an interrupt or by Python's end.
 */
@Internal
public final class FrameService {
  /** Marks its lines among any that the JVM or a plug-in prints. */
  private static final String MARK = "reflexfit:";

  private final PrintWriter out;
  private final Configuration hadoop = Locations.hadoop();

  /**
   * To fit {@code frame} into {@code run}, or else to answer one of {@link RunQuestions} about it.
   */
  record Request(
      String run,
      @Nullable String frame,
      List<String> settings,
      @Nullable String memory,
      boolean overwrite,
      @Nullable String question) {}

  private FrameService(PrintWriter out) {
    this.out = out;
  }

  public static void main(String[] args) {
    JobLog.silence();
    HeadStart.begin();
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    FrameService service = new FrameService(new PrintWriter(System.out, true, UTF_8));
    try {
      Request request = Mapper.JSON.readValue(in.readLine(), Request.class);
      stopAtEndOf(in, Thread.currentThread());
      service.say("answer", service.answer(request));
    } catch (IOException | RuntimeException | Error e) {
      StringWriter reason = new StringWriter();
      boolean refused = Failures.explain(e, new PrintWriter(reason, true)) == 2;
      service.say(
          refused ? "refusal" : "failure",
          reason.toString().strip().replaceFirst("^reflexfit: ", ""));
    }
    Runtime.getRuntime().halt(0); // An exit would wait for the thread that reads the input.
  }

  private static void stopAtEndOf(BufferedReader in, Thread worker) {
    Thread watcher =
        new Thread(
            () -> {
              try {
                in.transferTo(java.io.Writer.nullWriter());
              } catch (IOException e) {
                // That too is its end.
              }
              worker.interrupt();
            });
    watcher.setDaemon(true);
    watcher.start();
  }

  private Object answer(Request request) throws IOException {
    return request.frame() == null
        ? RunQuestions.answer(
            FinishedRun.open(request.run(), hadoop), requireNonNull(request.question()))
        : fit(request, request.frame());
  }

  private ObjectNode fit(Request request, String location) throws IOException {
    Settings settings = FrameCalls.layered(request.settings());
    if (FrameFile.holdsColumns(location, formatOf(settings), hadoop)) {
      settings = settings.with("input.layout", "columns");
    }
    FrameFile frame = new FrameFile(location, formatOf(settings), hadoop);
    FitJob job =
        new FitJob(request.run(), hadoop, ThreadRunner::new)
            .format(TableFormat.PARQUET)
            .memory(request.memory())
            .overwrite(request.overwrite())
            .listener(
                new JobListener() {
                  @Override
                  public void progress(String pass, String things, long done, long total) {
                    say("progress", List.of(pass, things, done, total));
                  }
                });
    FrameCalls.fit(job, settings, Input.table(FrameCalls.FRAME, () -> frame));
    return describe(FinishedRun.open(request.run(), hadoop)).putPOJO("ids", frame.idColumns());
  }

  private InputFormat formatOf(Settings settings) {
    try (Workbench bench = Workbench.borrow(Engine.resolve(settings), hadoop)) {
      return bench.format();
    }
  }

  private static ObjectNode describe(FinishedRun run) {
    ObjectNode facts = Mapper.JSON.createObjectNode();
    facts.putPOJO("columns", run.layout().columnNames(TableLayout.FITS));
    facts.putPOJO("warnings", run.summary().warnings());
    ObjectNode statuses = facts.putObject("statuses");
    run.summary().statuses().forEach((status, count) -> statuses.put(status.label(), count));
    ObjectNode tables = facts.putObject("tables");
    for (String table : run.layout().tables()) {
      tables.putPOJO(table, run.files(table).stream().map(file -> file.toUri().getPath()).toList());
    }
    return facts.putPOJO("labels", run.layout().labels());
  }

  private synchronized void say(String kind, Object content) {
    out.println(MARK + Mapper.JSON.createObjectNode().putPOJO(kind, content));
  }
}
