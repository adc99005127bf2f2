package io.reflexfit.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.reflexfit.joint.Consensus;
import io.reflexfit.report.Digest;
import io.reflexfit.report.Report;
import io.reflexfit.run.state.EpochLog;
import io.reflexfit.run.state.Manifest;
import io.reflexfit.run.state.Part;
import io.reflexfit.run.state.RunFolder;
import io.reflexfit.run.state.Workbench;
import io.reflexfit.run.task.Tasks;
import io.reflexfit.storage.Folder;
import io.reflexfit.table.JointTable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Ends a job: makes the new rows current in one commit, then tidies up and writes what people read.
 */
final class Publisher {
  private static final int DIGESTS_A_TASK = 16;
  private static final int JOINT_LINES_SHOWN = 60;

  private Publisher() {}

  static void publish(Tasks tasks, RunFolder folder, Stopwatch watch) {
    Manifest run = folder.manifest();
    watch.time(
        "report",
        () -> {
          List<Part> parts = run.segments.stream().map(s -> requireNonNull(s.part())).toList();
          Digest digest =
              digest(tasks, folder.state(), parts.stream().map(Part::digestFile).toList());
          String file = Folder.unique("digest");
          folder.state().write(file, digest.toBytes());
          run.digestFile = file;
          List<Part> retired = run.published;
          run.published = parts;
          run.publishedLayout = null;
          List<Consensus.Line> joint = jointLines(folder);
          run.jointLines = List.copyOf(joint.subList(0, Math.min(JOINT_LINES_SHOWN, joint.size())));
          folder.commit();
          folder.sweep(retired);
          writeReport(folder.output(), run, digest);
          if (run.consensusFile != null) {
            folder.output().write(RunFolder.JOINT, JointTable.csv(joint));
          }
        });
    folder.output().write(RunFolder.SUMMARY, SummaryFile.render(run, watch.seconds()));
    run.complete = true;
    folder.commit();
  }

  private static List<Consensus.Line> jointLines(RunFolder folder) {
    byte[] stored = RunFolder.consensusIn(folder.state(), folder.manifest());
    if (stored.length == 0) {
      return List.of();
    }
    try (Workbench bench =
        Workbench.borrow(folder.manifest().recipe().versions().get(0).settings())) {
      return Consensus.fromBytes(stored).lines(bench.engine().pooling().orElseThrow().sharing());
    }
  }

  static void writeReport(Folder output, Manifest run, Digest digest) {
    String html =
        Report.html(
            output.root().getName(),
            digest,
            run.publishedLayout().schema(),
            run.recipe().settings(0),
            run.epochs.stream().map(EpochLog::epoch).toList(),
            RunSummary.flagsOf(run),
            run.jointLines,
            run.logbook.measured(run.recipe().current()),
            run.notes());
    output.write(RunFolder.REPORT, html.getBytes(UTF_8));
  }

  /** A tree whose shape depends only on the number of parts. Its root is merged on the driver. */
  private static Digest digest(Tasks tasks, Folder state, List<String> parts) {
    List<String> files = parts;
    while (files.size() > DIGESTS_A_TASK) {
      List<List<String>> groups = Tasks.pack(files, file -> 1, DIGESTS_A_TASK);
      Map<String, String> mergedByFirst = new HashMap<>();
      tasks.run(
          groups,
          (site, group) -> {
            String file = Folder.unique("digest");
            site.state().write(file, merge(site.state(), group).toBytes());
            return file;
          },
          (group, file) -> mergedByFirst.put(group.get(0), file));
      files =
          groups.stream().map(group -> requireNonNull(mergedByFirst.get(group.get(0)))).toList();
    }
    return merge(state, files);
  }

  static Digest merge(Folder state, List<String> files) {
    Digest digest = Digest.empty();
    for (String file : files) {
      digest = digest.merge(Digest.fromBytes(state.stored(file, () -> state.read(file))));
    }
    return digest;
  }
}
