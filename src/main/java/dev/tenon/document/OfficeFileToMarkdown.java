package dev.tenon.document;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tenon.document.convert.UnreadableDocumentErrors;
import dev.tenon.document.word.WordToMarkdown;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.apache.poi.openxml4j.exceptions.InvalidFormatException;
import org.apache.poi.openxml4j.opc.OPCPackage;
import org.apache.poi.openxml4j.opc.PackageRelationshipTypes;
import org.apache.poi.openxml4j.util.ZipFileZipEntrySource;

/**
 * Converts a DOCX or PPTX file to Markdown. It opens the ZIP archive, checks its size and
 * integrity, and passes it to the Word or PowerPoint converter.
 */
final class OfficeFileToMarkdown {
  private static final long MAX_UNPACKED = 250L << 20;
  // XML has a lower limit, because it needs many times its size in memory once it is parsed.
  private static final long MAX_XML = 50L << 20;
  private static final int MAX_PARTS = 20_000;
  private static final Pattern STRICT_NAMESPACE =
      Pattern.compile("http://purl\\.oclc\\.org/ooxml/(\\w+)/");

  private OfficeFileToMarkdown() {}

  static String toMarkdown(DocumentBytes documentBytes) throws IOException {
    String name = documentBytes.name();
    try (ZipFile zip = open(documentBytes)) {
      List<ZipArchiveEntry> parts = Collections.list(zip.getEntries());
      Predicate<String> holds =
          prefix -> parts.stream().anyMatch(part -> part.getName().startsWith(prefix));
      if (holds.test("xl/") || documentBytes.asLatin1().contains("opendocument.spreadsheet")) {
        throw DocumentFileType.spreadsheetError(name);
      }
      if (holds.test("content.xml")) {
        throw DocumentFileType.unsupported(name, "an OpenDocument file", "save it as DOCX or PPTX");
      }
      if (!holds.test("word/") && !holds.test("ppt/")) {
        throw DocumentFileType.unsupported(
            name,
            "a ZIP archive with no Word or PowerPoint document at its top level",
            "unpack it, and pass the folder");
      }
      verify(zip, parts, name);
      OPCPackage opened = openPackage(zip, parts);
      try {
        String text =
            holds.test("word/")
                ? WordToMarkdown.toMarkdown(opened)
                : PowerPointToMarkdown.toMarkdown(opened, name);
        if (text.isBlank() && (holds.test("word/media/") || holds.test("ppt/media/"))) {
          throw UnreadableDocumentErrors.scanned(name);
        }
        return text;
      } finally {
        opened.revert();
      }
    } catch (InvalidFormatException e) {
      throw new IOException(e);
    }
  }

  /**
   * Opens the archive with POI. POI rejects files saved as "Strict Open XML", so their namespaces
   * are first replaced with the usual ones.
   */
  private static OPCPackage openPackage(ZipFile zip, List<ZipArchiveEntry> parts)
      throws IOException, InvalidFormatException {
    OPCPackage opened = OPCPackage.open(new ZipFileZipEntrySource(zip));
    if (opened.getRelationshipsByType(PackageRelationshipTypes.STRICT_CORE_DOCUMENT).isEmpty()) {
      return opened;
    }
    var copy = new ByteArrayOutputStream();
    try (var out = new ZipOutputStream(copy)) {
      for (ZipArchiveEntry part : parts) {
        out.putNextEntry(new ZipEntry(part.getName()));
        try (InputStream in = zip.getInputStream(part)) {
          if (isMarkup(part)) {
            String xml = new String(in.readAllBytes(), ISO_8859_1);
            out.write(
                STRICT_NAMESPACE
                    .matcher(xml)
                    .replaceAll("http://schemas.openxmlformats.org/$1/2006/")
                    .getBytes(ISO_8859_1));
          } else {
            in.transferTo(out);
          }
        }
      }
    }
    opened.revert();
    return OPCPackage.open(new ZipFileZipEntrySource(inMemory(copy.toByteArray())));
  }

  private static boolean isMarkup(ZipArchiveEntry part) {
    return part.getName().endsWith(".xml") || part.getName().endsWith(".rels");
  }

  private static ZipFile inMemory(byte[] bytes) throws IOException {
    return ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes)).get();
  }

  private static ZipFile open(DocumentBytes documentBytes) {
    try {
      return inMemory(documentBytes.bytes());
    } catch (IOException e) {
      String raw = documentBytes.asLatin1();
      if (documentBytes.hasExtension("docx|pptx")
          || Stream.of("[Content_Types]", "_rels/", "word/", "ppt/").anyMatch(raw::contains)) {
        throw UnreadableDocumentErrors.damaged(
            documentBytes.name(), "its list of parts is missing");
      }
      throw new InputException(
          ErrorCode.NOT_TEXT,
          documentBytes.name() + " is binary data, not a document",
          "pass a Markdown, text, PDF, DOCX, PPTX or HTML file");
    }
  }

  /**
   * Checks the size and checksum of every part. It unpacks each part and discards the data, because
   * the sizes that an archive declares can be false.
   */
  private static void verify(ZipFile zip, List<ZipArchiveEntry> parts, String name)
      throws IOException {
    if (parts.size() > MAX_PARTS) {
      throw UnreadableDocumentErrors.tooLarge(name, "it has more than " + MAX_PARTS + " parts");
    }
    long all = 0;
    long xml = 0;
    byte[] buffer = new byte[1 << 16];
    for (ZipArchiveEntry part : parts) {
      if (part.getGeneralPurposeBit().usesEncryption()) {
        throw UnreadableDocumentErrors.passwordProtected(name);
      }
      boolean markup = isMarkup(part);
      try (var in = new CheckedInputStream(zip.getInputStream(part), new CRC32())) {
        for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
          all += count;
          xml += markup ? count : 0;
          if (all > MAX_UNPACKED || xml > MAX_XML) {
            throw UnreadableDocumentErrors.tooLarge(
                name,
                "it unpacks to more than "
                    + (xml > MAX_XML ? "50 MB of XML" : "250 MB")
                    + ", as a zip bomb does");
          }
        }
        if (in.getChecksum().getValue() != part.getCrc()) {
          throw UnreadableDocumentErrors.damaged(
              name, "the checksum of " + part.getName() + " is wrong");
        }
      }
    }
  }
}
