package dev.tenon.document;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import dev.tenon.document.convert.UnreadableDocumentErrors;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * A document's file format, detected from its bytes. The name and media type are used only when the
 * bytes are ambiguous.
 */
enum DocumentFileType {
  TEXT,
  HTML,
  PDF,
  ZIP;

  private static final Pattern IMAGE =
      Pattern.compile(
          "(?s)\\x89PNG|\\xFF\\xD8\\xFF|GIF8[79]a|II\\*\\x00|MM\\x00\\*|RIFF.{4}WEBP|BM.{4}\\x00{4}"
              + "|.{4}ftyp(hei|avif|mif1)|(<\\?xml[^>]*>\\s*)?(<svg\\b|<!DOCTYPE svg)");
  private static final Pattern PAGE =
      Pattern.compile(
          "(?is)(?>\\s+|<\\?xml.*?>|<!--.*?-->){0,50}+<(!doctype\\s+html|html|head|body|meta)[\\s>]");
  private static final Pattern BLOCK_TAG =
      Pattern.compile("(?i)<(h[1-6]|p|div|[ou]l|table|section|article|main)[\\s>]");
  private static final Pattern MARKDOWN_LINE = Pattern.compile("(?m)^(#{1,6}|[-*]|1\\.) ");

  /** Detects the format. It throws for a format that Tenon recognises but cannot read. */
  static DocumentFileType of(DocumentBytes documentBytes) {
    String raw = documentBytes.asLatin1();
    String head = raw.substring(0, Math.min(raw.length(), 4096));
    if (head.startsWith("PK\3\4") || head.startsWith("PK\5\6")) {
      return ZIP;
    }
    if (head.startsWith("%PDF-")
        || (head.contains("%PDF-") && raw.stripTrailing().endsWith("%%EOF"))) {
      return PDF;
    }
    refuseUnsupported(documentBytes, head, raw);
    // Removing zero bytes and the byte order mark makes the tags of UTF-16 text match too.
    String start = head.replace("\0", "").replaceFirst("^[\\xEF\\xBB\\xBF\\xFE\\xFF]+", "").strip();
    if (PAGE.matcher(start).lookingAt()) {
      return HTML;
    }
    if (head.contains("\0\0") && documentBytes.hasExtension("pdf|docx|pptx")) {
      throw UnreadableDocumentErrors.damaged(
          documentBytes.name(), "its first bytes do not match its file type");
    }
    boolean named =
        documentBytes.hasExtension("x?html?") || documentBytes.mediaType().contains("html");
    boolean tagged = named ? BLOCK_TAG.matcher(start).find() : BLOCK_TAG.matcher(start).lookingAt();
    return tagged && ((named && start.startsWith("<")) || !MARKDOWN_LINE.matcher(raw).find())
        ? HTML
        : TEXT;
  }

  private static void refuseUnsupported(DocumentBytes documentBytes, String head, String raw) {
    String name = documentBytes.name();
    if (head.startsWith("\u00D0\u00CF\u0011\u00E0")) {
      throw compoundFileError(name, raw);
    }
    if (head.startsWith("{\\rtf")) {
      throw unsupported(name, "an RTF file", "save it as DOCX");
    }
    if (IMAGE.matcher(head).lookingAt()) {
      throw unsupported(name, "an image", "run it through OCR, or write down what it shows");
    }
    if (head.matches(
        "(?is)(From|Date|MIME-Version|Message-ID):.*Content-Type: multipart/related.*")) {
      throw unsupported(name, "a web archive (MHTML)", "save it as HTML, DOCX or PDF");
    }
  }

  /**
   * Returns the error for an OLE2 compound file. Old Office formats and password-protected new ones
   * all use this container, and the names of its streams tell them apart.
   */
  private static InputException compoundFileError(String name, String raw) {
    Predicate<String> holds = part -> raw.contains(new String(part.getBytes(UTF_16LE), ISO_8859_1));
    if (holds.test("EncryptedPackage")) {
      return UnreadableDocumentErrors.passwordProtected(name);
    }
    if (holds.test("PowerPoint Document")) {
      return unsupported(name, "in PowerPoint's old .ppt format", "save it as PPTX");
    }
    if (holds.test("WordDocument")) {
      return unsupported(name, "in Word's old .doc format", "save it as DOCX");
    }
    return holds.test("Workbook")
        ? spreadsheetError(name)
        : unsupported(
            name, "an old Office file (.doc, .ppt), or a damaged one", "save it as DOCX or PPTX");
  }

  static InputException spreadsheetError(String name) {
    return unsupported(name, "a spreadsheet", "copy its table into a Markdown or DOCX file");
  }

  static InputException unsupported(String name, String what, String remedy) {
    return new InputException(
        ErrorCode.UNSUPPORTED_FORMAT, name + " is " + what + ", which Tenon does not read", remedy);
  }
}
