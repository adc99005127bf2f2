package io.reflexfit.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/** Builds the HTML. Tags come only from the code, and every text is escaped here. */
final class Page {
  private static final String ECHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";

  /** Hashing its megabyte would take a twentieth of a small job. */
  private static final String ECHARTS_HASH = "up/VQ00XWfwfCN9hDtxDmZk9PgDVs83dQvTPRnWK0p4=";

  private final StringBuilder body = new StringBuilder();
  private final List<ChartData> charts = new ArrayList<>();

  /** The same for every page, and a megabyte to unpack. */
  static final class Script {
    static final String LIBRARY = resource(ECHARTS);
    static final String OWN = resource("report.js");
    static final String HASHES = "'sha256-" + ECHARTS_HASH + "' 'sha256-" + hash(OWN) + "'";

    private Script() {}
  }

  /** Writes an element, whose tag may have attributes, around what {@code content} adds. */
  void within(String tag, Runnable content) {
    body.append('<').append(tag).append('>');
    content.run();
    body.append("</").append(tag.split(" ", 2)[0]).append(">\n");
  }

  void text(String tag, String text) {
    within(tag, () -> body.append(escaped(text)));
  }

  void section(String heading, String note, Runnable content) {
    within(
        "section",
        () -> {
          text("h2", heading);
          text("p class=note", note);
          content.run();
        });
  }

  /** {@code classes} has a letter for each column: n for numbers, t for text, c for code. */
  void table(String classes, List<String> headings, List<List<String>> rows) {
    within(
        "table",
        () -> {
          row("th", classes, headings);
          rows.forEach(cells -> row("td", classes, cells));
        });
  }

  /** A chart that the script's function of this name draws from the data. */
  void chart(String kind, ChartData data) {
    body.append("<div class=\"chart ").append(kind).append("\"></div>\n");
    charts.add(data.with("kind", kind));
  }

  String finish(String title) {

    return "<!doctype html>\n<html lang=en>\n<meta charset=utf-8>\n"
        + "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; "
        + ("style-src 'unsafe-inline'; img-src data:; script-src " + Script.HASHES + "\">\n")
        + "<meta name=viewport content=\"width=device-width, initial-scale=1\">\n"
        + ("<link rel=icon href=\"data:,\">\n<title>" + escaped(title) + "</title>\n")
        + ("<style>\n" + resource("report.css") + "</style>\n<main>\n" + body + "</main>\n")
        + "<script id=data type=application/json>"
        + new ChartData()
            .with("shades", ColourMap.SHADES)
            .with("palette", ColourMap.palette())
            .with("charts", charts)
        + ("</script>\n<script>" + Script.LIBRARY + "</script>\n<script>" + Script.OWN)
        + "</script>\n</html>\n";
  }

  private void row(String tag, String classes, List<String> cells) {
    within(
        "tr",
        () -> {
          for (int i = 0; i < cells.size(); i++) {
            text(tag + " class=" + classes.charAt(i), cells.get(i));
          }
        });
  }

  private static String escaped(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }

  private static String resource(String name) {
    try (InputStream in = Page.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new IllegalStateException("The jar lacks " + name);
      }
      // A browser reads any line end as LF before it checks the script's hash.
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String hash(String script) {
    try {
      return Base64.getEncoder()
          .encodeToString(MessageDigest.getInstance("SHA-256").digest(script.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
