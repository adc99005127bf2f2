package io.reflexfit.run;

import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;
import org.apache.spark.TaskContext;

/**
 * The local disk as {@code faulty:}, without a rename. It can fail tasks, or die with the driver.
 */
public final class FaultyFileSystem extends RawLocalFileSystem {
  private static final AtomicInteger CHANGES_LEFT = new AtomicInteger(Integer.MAX_VALUE);
  private static final AtomicInteger TASK_FAILURES = new AtomicInteger();
  private static final AtomicInteger READS_TO_FAIL = new AtomicInteger();
  private static final AtomicLong BYTES_READ = new AtomicLong();
  private static final Configuration HADOOP = new Configuration();
  private static volatile boolean failsTasks;

  static {
    HADOOP.setClass("fs.faulty.impl", FaultyFileSystem.class, FileSystem.class);
  }

  public static Configuration hadoop() {
    return HADOOP;
  }

  /** The driver's next change after this many is cut short, and none follows it. */
  public static void dieAfter(int changes) {
    CHANGES_LEFT.set(changes);
  }

  /** Every task's first attempt fails as it writes the last kind of file that it would. */
  public static void failFirstAttempts() {
    failsTasks = true;
  }

  /** So many reads fail, of those that ask for more than a file's first few bytes. */
  public static void failReads(int count) {
    READS_TO_FAIL.set(count);
  }

  /** The bytes read since the last call. */
  public static long bytesRead() {
    return BYTES_READ.getAndSet(0);
  }

  /** Returns the number of tasks that it failed. */
  public static int heal() {
    dieAfter(Integer.MAX_VALUE);
    failsTasks = false;
    failReads(0);
    return TASK_FAILURES.getAndSet(0);
  }

  @Override
  public URI getUri() {
    return URI.create("faulty:///");
  }

  @Override
  public String getScheme() {
    return "faulty";
  }

  @Override
  public FSDataOutputStream create(
      Path path,
      boolean overwrite,
      int buffer,
      short replication,
      long block,
      Progressable progress)
      throws IOException {
    TaskContext task = TaskContext.get();
    int left = task == null ? CHANGES_LEFT.getAndDecrement() : Integer.MAX_VALUE;
    if (left < 0) {
      throw new IOException("dead");
    }
    boolean failsTask =
        task != null
            && failsTasks
            && task.attemptNumber() == 0
            && path.getName().matches("staged.*|.*digest");
    FSDataOutputStream out = super.create(path, overwrite, buffer, replication, block, progress);
    TASK_FAILURES.addAndGet(failsTask ? 1 : 0);
    return left > 0 && !failsTask ? out : new FSDataOutputStream(new Torn(out), null);
  }

  @Override
  public FSDataInputStream open(Path path, int buffer) throws IOException {
    return new FSDataInputStream(new Flaky(super.open(path, buffer)));
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    if (TaskContext.get() == null && CHANGES_LEFT.getAndDecrement() <= 0) {
      throw new IOException("dead");
    }
    return super.delete(path, recursive);
  }

  @Override
  public boolean rename(Path from, Path to) {
    throw new UnsupportedOperationException("An object store has no atomic rename.");
  }

  @Override
  public void setPermission(Path path, FsPermission permission) {}

  private static final class Flaky extends org.apache.hadoop.fs.FSInputStream {
    private final FSDataInputStream in;

    Flaky(FSDataInputStream in) {
      this.in = in;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      if (length > 100 && READS_TO_FAIL.getAndDecrement() > 0) {
        throw new EOFException("connection reset");
      }
      int count = in.read(bytes, offset, length);
      BYTES_READ.addAndGet(Math.max(0, count));
      return count;
    }

    @Override
    public int read() throws IOException {
      return in.read();
    }

    @Override
    public void seek(long position) throws IOException {
      in.seek(position);
    }

    @Override
    public long getPos() throws IOException {
      return in.getPos();
    }

    @Override
    public boolean seekToNewSource(long position) {
      return false;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }

  private static final class Torn extends java.io.FilterOutputStream {
    Torn(OutputStream out) {
      super(out);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      out.write(bytes, offset, length / 2);
      throw new IOException("torn");
    }
  }
}
