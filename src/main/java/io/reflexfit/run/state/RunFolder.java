package io.reflexfit.run.state;

import static java.util.Objects.requireNonNull;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.input.InputListing;
import io.reflexfit.joint.Consensus;
import io.reflexfit.memory.DamagedMemoryException;
import io.reflexfit.memory.Memory;
import io.reflexfit.storage.Buffer;
import io.reflexfit.storage.Claim;
import io.reflexfit.storage.CommitLog;
import io.reflexfit.storage.Folder;
import io.reflexfit.storage.Uninterrupted;
import io.reflexfit.table.TableLayout;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;

/** An output folder while a job writes it: its claim, its manifest and its commits. */
@Internal
public final class RunFolder implements AutoCloseable {
  public static final String STATE = InputListing.RUN_STATE;
  public static final String MEMORY = "memory";
  public static final String SUMMARY = "summary.json";
  public static final String REPORT = "report.html";
  public static final String JOINT = "joint.csv";
  public static final String LOG = "spark.log";

  private static final String SET_ASIDE = "set-aside";

  private final Folder output;
  private final Configuration hadoop;
  private final Claim claim;
  private final CommitLog log;
  private final boolean existed;
  private final CommitPace pace = new CommitPace();
  private Manifest manifest = new Manifest();
  private long nextCommit;

  private RunFolder(Folder output, Configuration hadoop, Claim claim, boolean existed) {
    this.output = output;
    this.hadoop = hadoop;
    this.claim = claim;
    this.existed = existed;
    this.log = new CommitLog(state());
  }

  /** Claims the folder, unless it holds something other than a run. */
  public static RunFolder claim(Folder output, Configuration hadoop, boolean afresh) {
    if (output.isFile()) {
      throw new InvalidInputException(
          "The output '" + output.shown() + "' is a file, not a folder.");
    }
    List<String> names = output.names();
    if (!names.isEmpty() && !names.contains(STATE)) {
      throw new InvalidInputException(
          "The folder '%s' holds files that reflexfit did not write, such as '%s'. Choose a new or empty one."
              .formatted(output.shown(), names.get(0)));
    }
    boolean existed = output.exists();
    Claim claim = Claim.take(output, output.child(STATE));
    try {
      RunFolder folder = new RunFolder(output, hadoop, claim, existed);
      if (!afresh) {
        folder.manifest = Manifest.latestIn(output).orElseGet(folder::firstManifest);
      }
      return folder;
    } catch (RuntimeException | Error e) {
      claim.release();
      throw e;
    }
  }

  /** Copies a table's file to where nothing deletes it, and returns that folder. */
  static Folder setAside(Folder output, String table, String file) {
    Folder safe = output.child(SET_ASIDE).child(table);
    output.child(table).copy(file, safe);
    safe.force();
    return safe;
  }

  public Manifest manifest() {
    return manifest;
  }

  public Configuration hadoop() {
    return hadoop;
  }

  public String location() {
    return output.root().toString();
  }

  public Folder output() {
    return output;
  }

  public Folder state() {
    return output.child(STATE);
  }

  public Memory memory() {
    return memoryIn(state(), manifest);
  }

  /** A run's own copy of its memory. */
  public static Memory memoryIn(Folder state, Manifest run) {
    String file = requireNonNull(run.memoryFile);
    try {
      return Memory.fromBytes(state.stored(file, () -> state.read(file)));
    } catch (DamagedMemoryException e) {
      throw state.damaged(file);
    }
  }

  /** The bytes of a run's {@link Consensus}; none if it has none. */
  public static byte[] consensusIn(Folder state, Manifest run) {
    String file = run.consensusFile;
    if (file == null) {
      return new byte[0];
    }
    ByteBuffer in = state.readSealed(file).orElseThrow(() -> state.damaged(file));
    byte[] bytes = new byte[in.remaining()];
    in.get(bytes);
    return bytes;
  }

  /** Stores the run's copy of the memory. It counts from the next commit. */
  public void keep(Memory memory) {
    String file = Folder.unique("memory");
    state().write(file, memory.toBytes());
    manifest.memoryFile = file;
  }

  /** Stores what the curves have learned from each other. It counts from the next commit. */
  public void keep(Consensus known) {
    byte[] bytes = known.toBytes();
    Buffer out = new Buffer();
    out.room(bytes.length).put(bytes);
    String file = Folder.unique("consensus");
    state().writeSealed(file, out);
    manifest.consensusFile = file;
  }

  public void commit() {
    long started = System.nanoTime();
    claim.require();
    TableLayout.ALL_TABLES.forEach(table -> output.child(table).force());
    List.of(state(), output).forEach(Folder::force);
    manifest.format = Manifest.FORMAT;
    if (!log.append(manifest.toJson())) {
      throw claim.lost();
    }
    long now = System.nanoTime();
    nextCommit = now + pace.workAfter(now - started);
  }

  /** Whether enough work has gathered to be worth a commit in the middle of a pass. */
  public boolean commitIsDue() {
    return System.nanoTime() - nextCommit >= 0;
  }

  /** Commits work that is still to be done. Until it is, the run has no summary. */
  public void commitPlan() {
    manifest.complete = false;
    commit();
    output.delete(SUMMARY);
  }

  /** Deletes what the run wrote and no longer lists: these parts, and failed attempts. */
  public void sweep(List<Part> retired) {
    claim.require();
    new Housekeeping(output, manifest).sweep(retired);
  }

  /** Gives up the claim. A job that was refused before its first commit leaves nothing behind. */
  @Override
  public void close() {
    if (claim.release() && log.isEmpty()) {
      Uninterrupted.run(this::removeIfUnused);
    }
  }

  private void removeIfUnused() {
    if (Set.of(STATE, LOG).containsAll(output.names()) && !hasFitted()) {
      output.delete(LOG);
      output.delete(STATE);
      if (!existed) {
        output.deleteIfEmpty();
      }
    }
  }

  private Manifest firstManifest() {
    if (hasFitted()) {
      throw new InvalidInputException(
          ("'%s' holds results, but the run's manifest in %s is missing or damaged. Restore it,"
                  + " choose another output, or discard the results with --overwrite.")
              .formatted(output.shown(), STATE));
    }
    return new Manifest();
  }

  /** Whether there is anything that a job writes only after its first commit. */
  private boolean hasFitted() {
    return output.names().stream()
            .anyMatch(name -> TableLayout.ALL_TABLES.contains(name) || name.equals(SUMMARY))
        || state().names().stream().anyMatch(name -> name.startsWith(FirstFits.PREFIX));
  }
}
