package io.reflexfit.storage;

import com.sun.nio.file.ExtendedOpenOption;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A new local file that the job will not read again. Most of it goes straight to the disk, which
 * spares the system's cache and the time to fill it. The writer then waits for the disk, so a
 * process stops doing this once its disk proves slow, or refuses.
 */
final class UncachedOutput extends OutputStream {
  static final int CHUNK_BYTES = 1 << 21;

  /** A multiple of the usual disks' blocks, as the place and the length of such a write must be. */
  private static final int ALIGNMENT = 1 << 16;

  /** Less is not worth a wait. */
  private static final int LEAST_BYTES = 1 << 18;

  /** Java 17 fails later if it has to align a buffer itself, so these are aligned already. */
  private static final Queue<ByteBuffer> SPARE_CHUNKS = new ConcurrentLinkedQueue<>();

  /** The waiting that a process accepts: this much, and a nanosecond for each byte. */
  private static final AtomicLong PATIENCE_NANOS = new AtomicLong(200_000_000);

  private final Path file;
  private final ForcedOutput cached;
  private final AtomicLong patienceNanos;
  private @Nullable ByteBuffer chunk = spareChunk();
  private long position;

  UncachedOutput(Path file, ForcedOutput cached) {
    this(file, cached, PATIENCE_NANOS);
  }

  UncachedOutput(Path file, ForcedOutput cached, AtomicLong patienceNanos) {
    this.file = file;
    this.cached = cached;
    this.patienceNanos = patienceNanos;
  }

  @Override
  public void write(int value) throws IOException {
    writeIfFull(openChunk().put((byte) value));
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    ByteBuffer open = openChunk();
    for (int done = 0, part; done < length; done += part) {
      part = Math.min(length - done, open.remaining());
      writeIfFull(open.put(bytes, offset + done, part));
    }
  }

  @Override
  public void close() throws IOException {
    ByteBuffer last = chunk;
    chunk = null;
    if (last != null) {
      try (cached) {
        drain(last);
      } finally {
        SPARE_CHUNKS.add(last.clear());
      }
    }
  }

  private static ByteBuffer spareChunk() {
    ByteBuffer spare = SPARE_CHUNKS.poll();
    return spare != null
        ? spare
        : ByteBuffer.allocateDirect(CHUNK_BYTES + ALIGNMENT)
            .alignedSlice(ALIGNMENT)
            .slice(0, CHUNK_BYTES);
  }

  private ByteBuffer openChunk() throws IOException {
    if (chunk == null) {
      throw new IOException(file + " is closed");
    }
    return chunk;
  }

  private void writeIfFull(ByteBuffer open) throws IOException {
    if (!open.hasRemaining()) {
      drain(open);
    }
  }

  private void drain(ByteBuffer open) throws IOException {
    int length = open.position();
    int aligned = length - length % ALIGNMENT;
    int done = aligned >= LEAST_BYTES && wroteDirectly(open.slice(0, aligned)) ? aligned : 0;
    cached.writeAt(position + done, open.slice(done, length - done));
    open.clear();
    position += length;
  }

  private boolean wroteDirectly(ByteBuffer bytes) {
    if (patienceNanos.get() <= 0) {
      return false;
    }
    try (FileChannel direct =
        FileChannel.open(file, StandardOpenOption.WRITE, ExtendedOpenOption.DIRECT)) {
      long began = System.nanoTime();
      int written = direct.write(bytes, position);
      patienceNanos.addAndGet(written - (System.nanoTime() - began));
      return !bytes.hasRemaining();
    } catch (IOException | UnsupportedOperationException e) {
      // If the cause is more than a file system that cannot do this, the usual way meets it too.
      patienceNanos.set(0);
      return false;
    }
  }
}
