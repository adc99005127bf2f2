package io.reflexfit.report;

import java.lang.reflect.Array;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A JSON object for the page's script. No character of it can end the element that holds it. */
final class ChartData {
  private final Map<String, Object> members = new LinkedHashMap<>();

  /** For an axis, or a chart with one that matters. */
  static ChartData range(String label, double low, double high) {
    return new ChartData().with("label", label).with("low", low).with("high", high);
  }

  /** Bytes become Base64, a number that is not finite null, and an unknown object its text. */
  ChartData with(String name, Object value) {
    members.put(name, value);
    return this;
  }

  @Override
  public String toString() {
    StringBuilder out = new StringBuilder();
    write(this, out);
    return out.toString();
  }

  private static void write(Object value, StringBuilder out) {
    if (value instanceof ChartData object) {
      int start = out.append('{').length();
      object.members.forEach(
          (name, member) -> {
            quote(name, out.append(out.length() > start ? "," : ""));
            write(member, out.append(':'));
          });
      out.append('}');
    } else if (value instanceof byte[] bytes) {
      quote(Base64.getEncoder().encodeToString(bytes), out);
    } else if (value instanceof List<?> list) {
      write(list.toArray(), out);
    } else if (value.getClass().isArray()) {
      out.append('[');
      for (int i = 0; i < Array.getLength(value); i++) {
        write(Array.get(value, i), out.append(i > 0 ? "," : ""));
      }
      out.append(']');
    } else if (value instanceof Double number && !Double.isFinite(number)) {
      out.append("null");
    } else if (value instanceof Number || value instanceof Boolean) {
      out.append(value);
    } else {
      quote(value.toString(), out);
    }
  }

  private static void quote(String text, StringBuilder out) {
    out.append('"');
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c == '"' || c == '\\' || c == '<') {
        out.append("\\u00").append(Character.forDigit(c >> 4, 16));
        out.append(Character.forDigit(c & 15, 16));
      } else {
        out.append(c);
      }
    }
    out.append('"');
  }
}
