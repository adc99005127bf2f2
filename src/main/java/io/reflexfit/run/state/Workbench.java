package io.reflexfit.run.state;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.joint.Consensus;
import io.reflexfit.joint.Instruments;
import io.reflexfit.memory.Memory;
import io.reflexfit.memory.Population;
import io.reflexfit.numeric.KernelWarmUp;
import io.reflexfit.problem.ComplexData;
import io.reflexfit.search.Engine;
import io.reflexfit.settings.Settings;
import io.reflexfit.storage.Locations;
import io.reflexfit.table.TableLayout;
import io.reflexfit.text.InputFormat;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * An engine on loan to one thread. Engines are costly to make and gather caches, so each process
 * keeps those of its latest few settings for the next task.
 */
@Internal
public final class Workbench implements AutoCloseable {
  private static final int SETTINGS_KEPT = 4;
  private static final Map<List<Object>, Deque<Workbench>> IDLE = new LinkedHashMap<>();

  private final List<Object> shelf;
  private final Settings settings;
  private final Engine engine;
  private final InputFormat format;
  private final JobSettings job;
  private byte @Nullable [] encoded;
  private @Nullable Population population;
  private byte @Nullable [] encodedConsensus;
  private @Nullable Consensus consensus;

  /** A notebook can load another class under the same name, so the loader is part of the key. */
  private static List<Object> shelfOf(byte[] settings) {
    return List.of(
        ByteBuffer.wrap(settings),
        Optional.ofNullable(Thread.currentThread().getContextClassLoader()));
  }

  private Workbench(List<Object> shelf, Settings settings) {
    this.shelf = shelf;
    this.settings = settings;
    this.job = JobSettings.of(settings);
    this.engine = Engine.of(settings);
    if (!engine.model().functions().isEmpty()) {
      KernelWarmUp.beginMatrices();
    }
    this.format = InputFormat.of(settings, engine.model());
    Instruments.requireLabels(settings, format.labels());
    engine.pooling().ifPresent(pooling -> pooling.sharing().requireLabels(format.labels()));
  }

  /** An engine for resolved settings, with the files that they name. */
  public static Workbench borrow(Settings resolved, Configuration hadoop) {
    return borrow(
        resolved
            .withFiles(
                path ->
                    Locations.read(path, hadoop)
                        .orElseThrow(
                            () ->
                                new InvalidInputException(
                                    "The settings name the file '"
                                        + path
                                        + "', which does not exist.")))
            .toBytes());
  }

  public static Workbench borrow(byte[] settings) {
    List<Object> shelf = shelfOf(settings);
    synchronized (IDLE) {
      Deque<Workbench> idle = IDLE.get(shelf);
      if (idle != null && !idle.isEmpty()) {
        return idle.pop();
      }
    }
    return new Workbench(shelf, Settings.fromBytes(settings));
  }

  public Settings settings() {
    return settings;
  }

  public Engine engine() {
    return engine;
  }

  public InputFormat format() {
    return format;
  }

  public JobSettings job() {
    return job;
  }

  /** How many observations on each side a finished fit depends on. */
  public int reach() {
    return engine.fitMargin() + engine.readingMargin();
  }

  /** Decodes a broadcast once, for all the tasks that it reaches in this process. */
  public Population population(byte[] bytes) {
    if (population == null || !Arrays.equals(encoded, bytes)) {
      population = Population.fromBytes(bytes);
      encoded = bytes;
    }
    return population;
  }

  /** Likewise. It must not be changed. */
  public Consensus consensus(byte[] bytes) {
    if (consensus == null || !Arrays.equals(encodedConsensus, bytes)) {
      consensus = Consensus.fromBytes(bytes);
      encodedConsensus = bytes;
    }
    return consensus;
  }

  public TableLayout layout() {
    return TableLayout.of(
        engine.schema(),
        format.labels(),
        job.singlePrecision(),
        format.channel().isPresent() || ComplexData.isFittedBy(engine.model()));
  }

  boolean canUse(Memory memory) {
    try {
      engine.requireCompatible(memory);
      return true;
    } catch (InvalidInputException e) {
      return false;
    }
  }

  @Override
  public void close() {
    synchronized (IDLE) {
      IDLE.computeIfAbsent(shelf, s -> new ArrayDeque<>()).push(this);
      if (IDLE.size() > SETTINGS_KEPT) {
        IDLE.remove(IDLE.keySet().iterator().next());
      }
    }
  }
}
