package io.reflexfit.settings;

import io.reflexfit.InvalidInputException;
import java.lang.reflect.Array;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Puts a Java value in the forms that HOCON has. */
final class PlainValues {
  private PlainValues() {}

  /** The value with lists for its arrays. Throws, naming the key, if HOCON has no form for it. */
  static @Nullable Object of(String key, @Nullable Object value) {
    if (value == null
        || value instanceof Number
        || value instanceof String
        || value instanceof Boolean
        || value instanceof Duration) {
      return value;
    }
    if (value instanceof Map<?, ?> map) {
      Map<String, @Nullable Object> block = new LinkedHashMap<>();
      map.forEach((name, inner) -> block.put(String.valueOf(name), of(key, inner)));
      return block;
    }
    List<@Nullable Object> list = new ArrayList<>();
    if (value instanceof Collection<?> elements) {
      elements.forEach(element -> list.add(of(key, element)));
    } else if (value.getClass().isArray()) {
      for (int i = 0; i < Array.getLength(value); i++) {
        list.add(of(key, Array.get(value, i)));
      }
    } else {
      throw new InvalidInputException(
          "Setting '%s' cannot hold a %s: give a number, text, a boolean, or a list, array or map of those."
              .formatted(key, value.getClass().getName()));
    }
    return list;
  }
}
