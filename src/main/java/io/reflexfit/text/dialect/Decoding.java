package io.reflexfit.text.dialect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.CodingErrorAction;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * A file's bytes as characters. It unpacks gzip and finds the encoding: text is UTF-8 until a byte
 * shows that it is in a Windows code page, which may be far into the file.
 */
@Internal
public final class Decoding extends Reader {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final Map<String, String> OTHER_FORMATS =
      Map.of(
          "PK\3\4",
              "a zip archive. Unpack it, or if it is an Excel workbook, end its name in .xlsx",
          "\u00d0\u00cf\21\u00e0",
              "an old or encrypted Excel workbook. Save it as .xlsx with no password, or as CSV",
          "\u0089HDF", "an HDF5 file, not text",
          "\u0089PNG", "a picture, not text",
          "%PDF-", "a PDF document, not text",
          "BZh91AY", "packed with bzip2. Unpack it, or pack it with gzip",
          "\u00fd7zXZ", "packed with xz. Unpack it, or pack it with gzip",
          "(\u00b5/\u00fd", "packed with zstd. Unpack it, or pack it with gzip");

  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER_BYTES).limit(0);
  private InputStream in;
  private CharsetDecoder decoder = UTF_8.newDecoder();
  private boolean compressed;
  private boolean guessed;
  private boolean beyondAscii;
  private boolean ended;
  private @Nullable String damage;

  private Decoding(InputStream in) {
    this.in = in;
  }

  /** Takes over the stream. A null charset is worked out. */
  public static Decoding open(String name, InputStream raw, @Nullable Charset charset)
      throws IOException {
    Decoding decoding = new Decoding(raw);
    try {
      decoding.start(name, charset);
      return decoding;
    } catch (IOException | RuntimeException e) {
      decoding.close();
      throw e;
    }
  }

  private void start(String name, @Nullable Charset charset) throws IOException {
    PushbackInputStream peeking = new PushbackInputStream(in, 2);
    byte[] magic = peeking.readNBytes(2);
    peeking.unread(magic);
    compressed = magic.length == 2 && magic[0] == 0x1f && magic[1] == (byte) 0x8b;
    try {
      in = compressed ? new GZIPInputStream(new NeverDry(peeking), BUFFER_BYTES) : peeking;
    } catch (EOFException | ZipException e) {
      throw new InvalidInputException(name + ": its gzip header is damaged.", e);
    }
    fill();
    String head = new String(bytes.array(), 0, Math.min(bytes.limit(), 512), ISO_8859_1);
    OTHER_FORMATS.forEach(
        (signature, what) -> {
          if (head.startsWith(signature)) {
            throw new InvalidInputException(name + ": it is " + what + ".");
          }
        });
    Charset unicode = unicodeOf(head);
    if (unicode != null) {
      use(unicode);
    } else if (charset != null) {
      use(charset);
    } else if (head.chars().filter(c -> c > 0 && c < '\t').count() > 4) {
      throw new InvalidInputException(name + ": it is a binary file, not text.");
    }
  }

  private static @Nullable Charset unicodeOf(String head) {
    if (head.startsWith("\u00ef\u00bb\u00bf")) {
      return UTF_8;
    }
    if (head.startsWith("\u00ff\u00fe\0\0") || head.startsWith("\0\0\u00fe\u00ff")) {
      return Charset.forName("UTF-32");
    }
    int[] zeros = new int[2];
    for (int i = 0; i < head.length(); i++) {
      zeros[i % 2] += head.charAt(i) == 0 ? 1 : 0;
    }
    int margin = head.length() / 8;
    if (head.startsWith("\u00ff\u00fe") || zeros[1] > zeros[0] + margin + 1) {
      return UTF_16LE;
    }
    return head.startsWith("\u00fe\u00ff") || zeros[0] > zeros[1] + margin + 1 ? UTF_16BE : null;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    CharBuffer out = CharBuffer.wrap(into, offset, length);
    while (true) {
      int bytesBefore = bytes.position();
      CoderResult result = decoder.decode(bytes, out, ended);
      int count = out.position() - offset;
      beyondAscii |= bytes.position() - bytesBefore > count;
      if (count > 0 || result.isOverflow()) {
        return count;
      }
      if (result.isError()) {
        fill();
        guessed = !beyondAscii;
        use(guessed ? codePage() : UTF_8);
      } else if (ended) {
        return -1;
      } else {
        fill();
      }
    }
  }

  /** Cyrillic words are runs of high bytes; Western words have one here and there. */
  private Charset codePage() {
    int high = 0;
    int adjacent = 0;
    for (int i = bytes.position(); i < bytes.limit(); i++) {
      if (isHighLetter(i)) {
        high++;
        adjacent += i + 1 < bytes.limit() && isHighLetter(i + 1) ? 1 : 0;
      }
    }
    return Charset.forName(2 * adjacent > high ? "windows-1251" : "windows-1252");
  }

  private boolean isHighLetter(int index) {
    return (bytes.get(index) & 0xc0) == 0xc0;
  }

  private void use(Charset charset) {
    decoder =
        charset
            .newDecoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .onUnmappableCharacter(CodingErrorAction.REPLACE);
  }

  private void fill() throws IOException {
    bytes.compact();
    try {
      while (!ended && bytes.hasRemaining()) {
        int count = in.read(bytes.array(), bytes.position(), bytes.remaining());
        ended = count < 0;
        bytes.position(bytes.position() + Math.max(count, 0));
      }
    } catch (EOFException | ZipException e) {
      if (!compressed) {
        throw e;
      }
      ended = true;
      damage =
          e instanceof EOFException ? "the gzip data are cut off" : "the gzip data are damaged";
    }
    bytes.flip();
  }

  public Charset charset() {
    return decoder.charset();
  }

  public boolean isGuessed() {
    return guessed;
  }

  public boolean isCompressed() {
    return compressed;
  }

  /** Why the text ends early, if it does. */
  public @Nullable String damage() {
    return damage;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  /** GZIPInputStream drops the later members of a joined file if none seem to be available. */
  private static final class NeverDry extends PushbackInputStream {
    NeverDry(InputStream in) {
      super(in);
    }

    @Override
    public int available() {
      return 1;
    }
  }
}
