package dev.tenon.document;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.document.convert.UnreadableDocumentErrors;
import dev.tenon.document.pdf.PdfFileToMarkdown;
import dev.tenon.system.InputException;
import dev.tenon.text.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A document's bytes, with its name and the media type that its server reported. */
final class DocumentBytes {
  private static final Pattern CHARSET = Pattern.compile("(?i)charset\\s*=\\s*[\"']?([\\w.:-]+)");

  private final String name;
  private final byte[] bytes;
  private final String mediaType;

  /**
   * @param name the name of the document in messages
   * @param mediaType the Content-Type of a download, or "" for other documents
   */
  DocumentBytes(String name, byte[] bytes, String mediaType) {
    if (bytes.length > TextFile.MAX_BYTES) {
      throw UnreadableDocumentErrors.tooManyBytes(name);
    }
    this.name = name;
    this.bytes = bytes;
    this.mediaType = mediaType;
  }

  static DocumentBytes of(Path file, String name) {
    if (file.toFile().length() > TextFile.MAX_BYTES) {
      throw UnreadableDocumentErrors.tooManyBytes(name);
    }
    try (InputStream in = Files.newInputStream(file)) {
      return of(in, name);
    } catch (IOException e) {
      throw UnreadableDocumentErrors.unreadable(name, e);
    }
  }

  static DocumentBytes of(InputStream in, String name) {
    try {
      return new DocumentBytes(name, in.readNBytes(TextFile.MAX_BYTES + 1), "");
    } catch (IOException e) {
      throw UnreadableDocumentErrors.unreadable(name, e);
    }
  }

  String name() {
    return name;
  }

  byte[] bytes() {
    return bytes;
  }

  String mediaType() {
    return mediaType;
  }

  boolean hasExtension(String pattern) {
    return name.matches("(?is).*\\.(" + pattern + ")");
  }

  /** Returns the bytes as a string with one character per byte, to search for file signatures. */
  String asLatin1() {
    return new String(bytes, ISO_8859_1);
  }

  /**
   * Converts the document to Markdown. Each format has its own converter class, so a library is
   * loaded only when its format is read.
   */
  String toMarkdown() {
    DocumentFileType documentType = DocumentFileType.of(this);
    try {
      return switch (documentType) {
        case TEXT -> PlainTextToMarkdown.toMarkdown(text(UTF_8), name);
        case HTML -> WebPageToMarkdown.toMarkdown(this);
        case PDF -> PdfFileToMarkdown.toMarkdown(bytes, name);
        case ZIP -> OfficeFileToMarkdown.toMarkdown(this);
      };
    } catch (InputException e) {
      throw e;
    } catch (IOException | RuntimeException | StackOverflowError e) {
      // The parser libraries throw all kinds of exceptions for a broken file.
      throw UnreadableDocumentErrors.damaged(name, "its contents cannot be parsed");
    } catch (OutOfMemoryError e) {
      throw UnreadableDocumentErrors.tooLarge(name, "it does not fit in memory");
    }
  }

  /** Returns the charset that a download's Content-Type names, if Java supports it. */
  private Optional<Charset> serverCharset() {
    Matcher declared = CHARSET.matcher(mediaType);
    try {
      return declared.find() ? Optional.of(Charset.forName(declared.group(1))) : Optional.empty();
    } catch (IllegalArgumentException unknownCharset) {
      return Optional.empty();
    }
  }

  /**
   * Decodes the text with the server's charset, or else with the one that the document declares.
   */
  String text(Charset declared) {
    return TextFile.decodeDeclared(bytes, name, serverCharset().orElse(declared));
  }
}
