package dev.tenon.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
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
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A decoded file that remembers how it was stored, so that writing it back changes no other byte.
 * Line ends stay in {@code content} as they were.
 */
public record TextFile(String content, Charset charset, boolean byteOrderMark) {
  public static final int MAX_BYTES = 50 * 1024 * 1024;

  public static TextFile of(String content) {
    return new TextFile(content, UTF_8, false);
  }

  /** Reads a user's file, which messages call {@code name}. */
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

  /** A file's bytes, unless there are too many. */
  public static byte[] bytes(Path file) {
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

  public static TextFile decode(byte[] bytes, String name) {
    TextFile text = guess(bytes, name);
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

  public TextFile with(String newContent) {
    return new TextFile(newContent, charset, byteOrderMark);
  }

  public byte[] encode(String name) {
    String stored = byteOrderMark ? '\uFEFF' + content : content;
    if (!charset.equals(UTF_8) && !charset.newEncoder().canEncode(stored)) {
      throw new InputException(
          ErrorCode.ENCODING,
          name + " is stored as " + charset + ", which cannot hold the new text",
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

  private static TextFile guess(byte[] bytes, String name) {
    for (Charset charset : List.of(UTF_8, UTF_16LE, UTF_16BE)) {
      byte[] mark = "\uFEFF".getBytes(charset);
      if (bytes.length >= mark.length
          && Arrays.equals(bytes, 0, mark.length, mark, 0, mark.length)) {
        return exactly(bytes, mark.length, charset)
            .orElseThrow(
                () ->
                    new InputException(
                        ErrorCode.ENCODING,
                        name,
                        1,
                        "the file starts as " + charset + " but is not valid " + charset,
                        "save it again as UTF-8"));
      }
    }
    // Without a mark, UTF-16 shows in the zero half of its first characters.
    if (bytes.length >= 4
        && (bytes[0] == 0) != (bytes[1] == 0)
        && (bytes[2] == 0 || bytes[3] == 0)) {
      Optional<TextFile> wide = exactly(bytes, 0, bytes[0] == 0 ? UTF_16BE : UTF_16LE);
      if (wide.isPresent()) {
        return wide.get();
      }
    }
    return exactly(bytes, 0, UTF_8).orElseGet(() -> western(bytes, name));
  }

  /** Any bytes can be read as Windows-1252, so what would come out as nonsense is refused. */
  private static TextFile western(byte[] bytes, String name) {
    String asUtf8 = new String(bytes, UTF_8);
    long broken = asUtf8.chars().filter(c -> c == '\uFFFD').count();
    if (asUtf8.chars().filter(c -> c > 127).count() >= 2 * broken) {
      throw new InputException(
          ErrorCode.ENCODING,
          name,
          lineOf(asUtf8, asUtf8.indexOf('\uFFFD')),
          "this line has a byte that is not valid in the UTF-8 around it",
          "retype the damaged character, and save the file as UTF-8");
    }
    String latin = new String(bytes, ISO_8859_1);
    // Western text hardly has four accented letters in a row. Other scripts have little else.
    Matcher foreign = Pattern.compile("([\\xA1-\\xFF])(?!\\1)[\\xA1-\\xFF]{3}").matcher(latin);
    if (foreign.find()) {
      throw new InputException(
          ErrorCode.ENCODING,
          name,
          lineOf(latin, foreign.start()),
          "this text is not in UTF-8, UTF-16 or Windows-1252, and its code page cannot be told",
          "save the file as UTF-8");
    }
    return exactly(bytes, 0, Charset.forName("windows-1252"))
        .orElseGet(() -> new TextFile(latin, ISO_8859_1, false));
  }

  private static int lineOf(String text, int offset) {
    return (int) text.substring(0, offset + 1).lines().count();
  }

  private static Optional<TextFile> exactly(byte[] bytes, int from, Charset charset) {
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
