package io.reflexfit.run.task;

import io.reflexfit.Internal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;

/** What a driver and its tasks tell each other, as bytes: Kryo cannot ship records. */
@Internal
public final class Messages {
  private static final Map<byte[], Object> DECODED =
      Collections.synchronizedMap(new WeakHashMap<>());

  private Messages() {}

  /** For bytes that many tasks of a process share. They must not change what they get. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // as below
  public static <T> T decodeOnce(byte[] shared) {
    return (T) DECODED.computeIfAbsent(shared, Messages::decode);
  }

  public static byte[] encode(Object message) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(message);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // both ends are one job's code
  public static <T> T decode(byte[] bytes) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return (T) in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("The driver and an executor run different versions.", e);
    }
  }
}
