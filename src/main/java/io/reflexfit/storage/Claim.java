package io.reflexfit.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The right to write a run. A live process on the same machine is respected. Any other claim is
 * taken over, so a killed job blocks nothing; if its job is in fact alive on another machine, that
 * job stops at its next commit.
 */
@Internal
public final class Claim {
  static final String FILE = "claim";
  private static final Set<String> HELD_HERE = ConcurrentHashMap.newKeySet();
  private static final Pattern FORM = Pattern.compile("(\\d{1,18}) (\\d+) \\S+");

  private final Folder state;
  private final String token;

  private Claim(Folder state) {
    ProcessHandle self = ProcessHandle.current();
    this.state = state;
    this.token = self.pid() + " " + started(self) + " " + UUID.randomUUID();
  }

  public static Claim take(Folder output, Folder state) {
    return Uninterrupted.get(() -> takeIfFree(output, state));
  }

  private static synchronized Claim takeIfFree(Folder output, Folder state) {
    String held = holder(state);
    Matcher form = FORM.matcher(held);
    if (form.matches()) {
      long pid = Long.parseLong(form.group(1));
      boolean alive =
          pid == ProcessHandle.current().pid()
              ? HELD_HERE.contains(held)
              : ProcessHandle.of(pid).map(Claim::started).equals(Optional.of(form.group(2)));
      if (alive) {
        throw new InvalidInputException(
            "Another job (process %d) is writing to '%s'. Wait for it, or stop it."
                .formatted(pid, output.shown()));
      }
    }
    Claim claim = new Claim(state);
    try {
      if (state.child(FILE).exists() && holder(state).equals(held)) {
        state.delete(FILE);
      }
      if (!state.writeIfAbsent(FILE, claim.token.getBytes(UTF_8))) {
        throw new InvalidInputException(
            "Another job has just begun to write to '" + output.shown() + "'.");
      }
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof AccessDeniedException || !state.exists()) {
        throw new InvalidInputException(
            "Cannot write to '" + output.shown() + "': " + e.getCause(), e);
      }
      throw e;
    }
    HELD_HERE.add(claim.token);
    return claim;
  }

  private boolean held() {
    return holder(state).equals(token);
  }

  public void require() {
    if (!held()) {
      throw lost();
    }
  }

  public InvalidInputException lost() {
    return new InvalidInputException(
        "Another job has taken over '" + state.shown() + "', so this one stops.");
  }

  /** Gives the claim up, and says whether it was still held. */
  public boolean release() {
    HELD_HERE.remove(token);
    return Uninterrupted.get(
        () -> {
          boolean held = held();
          if (held) {
            state.delete(FILE);
          }
          return held;
        });
  }

  private static String holder(Folder state) {
    return state.child(FILE).exists() ? new String(state.read(FILE), UTF_8) : "";
  }

  private static String started(ProcessHandle process) {
    return String.valueOf(process.info().startInstant().map(Instant::toEpochMilli).orElse(0L));
  }
}
