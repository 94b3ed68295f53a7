package dev.tenon.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A file's decoded text, with its charset and byte order mark, so that writing it back changes only
 * the bytes that were edited. {@code content} keeps the file's original line ends.
 */
public record TextFile(String content, Charset charset, boolean byteOrderMark) {
  public static final int MAX_BYTES = 50 * 1024 * 1024;

  private static final Set<Charset> DECLARED_BY_DEFAULT =
      Set.of(UTF_8, UTF_16, UTF_16LE, UTF_16BE, US_ASCII, ISO_8859_1);

  public static TextFile of(String content) {
    return new TextFile(content, UTF_8, false);
  }

  /** Reads and decodes a user's file. Error messages refer to it as {@code name}. */
  public static TextFile read(Path file, String name) {
    if (!Files.isRegularFile(file)) {
      throw new InputException(
          ErrorCode.NOT_FOUND,
          name + (Files.exists(file) ? " is not a file" : " does not exist"),
          "give the path of a text file");
    }
    try {
      refuseLarge(Files.size(file), name);
      return decode(Files.readAllBytes(file), name);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads a file's bytes, and throws if the file is larger than {@link #MAX_BYTES}. */
  public static byte[] readBytes(Path file) {
    refuseLarge(file.toFile().length(), file.toString());
    return FileOperations.unchecked(() -> Files.readAllBytes(file));
  }

  public static TextFile read(InputStream in, String name) {
    try {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      refuseLarge(bytes.length, name);
      return decode(bytes, name);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Decodes a user's file, and throws if it is damaged or binary. */
  public static TextFile decode(byte[] bytes, String name) {
    TextFile text =
        identify(bytes)
            .orElseThrow(
                () ->
                    new InputException(
                        ErrorCode.ENCODING,
                        name,
                        1,
                        "the file is not valid in the encoding that its byte order mark names",
                        "save it again as UTF-8"));
    int zero = text.content.indexOf('\0');
    if (zero >= 0) {
      throw new InputException(
          ErrorCode.NOT_TEXT,
          name,
          lineOf(text.content, zero),
          "this is binary data, not text",
          "save the file as UTF-8 text or Markdown");
    }
    return text;
  }

  /**
   * Decodes bytes that will only be searched or displayed. Unlike {@link #decode}, it never fails.
   */
  public static String decodeLeniently(byte[] bytes) {
    return identify(bytes).map(TextFile::content).orElseGet(() -> new String(bytes, UTF_8));
  }

  /**
   * Decodes a document whose server or markup declares a charset. The declaration is ignored if the
   * bytes have a byte order mark, or if it names a charset that servers and editors declare by
   * default, since such a declaration is often wrong.
   */
  public static String decodeDeclared(byte[] bytes, String name, Charset declared) {
    return DECLARED_BY_DEFAULT.contains(declared) || byteOrderMarkOf(bytes) != null
        ? decode(bytes, name).content()
        : new String(bytes, declared);
  }

  public TextFile withContent(String newContent) {
    return new TextFile(newContent, charset, byteOrderMark);
  }

  /**
   * Writes the text in the encoding that it was read in. Error messages refer to the file as {@code
   * name}.
   */
  public void write(Path file, String name) {
    FileOperations.write(file, encode(name));
  }

  public byte[] encode(String name) {
    String stored = byteOrderMark ? '\uFEFF' + content : content;
    if (!charset.equals(UTF_8) && !charset.newEncoder().canEncode(stored)) {
      throw new InputException(
          ErrorCode.ENCODING,
          name + " is stored as " + charset + ", which cannot encode the new text",
          "save the file as UTF-8 and try again");
    }
    return stored.getBytes(charset);
  }

  private static void refuseLarge(long size, String name) {
    if (size > MAX_BYTES) {
      throw new InputException(
          ErrorCode.TOO_LARGE, name + " is over the limit of 50 MB", "split it into smaller files");
    }
  }

  /**
   * Decodes with the charset that the byte order mark names, or else with the first charset that
   * can encode the text back to the same bytes. A charset detection library is not used, because
   * its statistics misread short files, such as one with "Größe" or "5 €".
   */
  private static Optional<TextFile> identify(byte[] bytes) {
    ByteOrderMark mark = byteOrderMarkOf(bytes);
    if (mark != null) {
      return decodeWithoutLoss(bytes, mark.length(), Charset.forName(mark.getCharsetName()));
    }
    // UTF-16 is recognised by the zero bytes in its first characters. This must be tested first,
    // because such bytes are also valid UTF-8.
    boolean wide =
        bytes.length >= 4 && (bytes[0] == 0) != (bytes[1] == 0) && (bytes[2] == 0 || bytes[3] == 0);
    Charset unicode = !wide ? UTF_8 : bytes[0] == 0 ? UTF_16BE : UTF_16LE;
    return decodeWithoutLoss(bytes, 0, unicode)
        .or(() -> decodeWithoutLoss(bytes, 0, Charset.forName("windows-1252")))
        // Windows-1252 leaves five bytes undefined, whereas ISO-8859-1 accepts all.
        .or(() -> decodeWithoutLoss(bytes, 0, ISO_8859_1));
  }

  private static @Nullable ByteOrderMark byteOrderMarkOf(byte[] bytes) {
    // No byte order mark starts with an ASCII byte, so most commands need not load the library.
    if (bytes.length == 0 || bytes[0] >= 0) {
      return null;
    }
    try (var in =
        BOMInputStream.builder()
            .setByteArray(bytes)
            .setByteOrderMarks(ByteOrderMark.UTF_8, ByteOrderMark.UTF_16LE, ByteOrderMark.UTF_16BE)
            .get()) {
      return in.getBOM();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static int lineOf(String text, int offset) {
    return (int) text.substring(0, offset + 1).lines().count();
  }

  private static Optional<TextFile> decodeWithoutLoss(byte[] bytes, int from, Charset charset) {
    String content = new String(bytes, from, bytes.length - from, charset);
    if (content.indexOf('\uFFFD') >= 0) {
      byte[] back = content.getBytes(charset);
      if (!Arrays.equals(back, 0, back.length, bytes, from, bytes.length)) {
        return Optional.empty();
      }
    }
    return Optional.of(new TextFile(content, charset, from > 0));
  }
}
