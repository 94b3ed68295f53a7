package dev.tenon.document.pdf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.document.convert.MarkdownWriter;
import dev.tenon.document.convert.UnreadableDocumentErrors;
import dev.tenon.system.Strings;
import dev.tenon.text.TextFile;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.common.PDStream;
import org.apache.pdfbox.pdmodel.encryption.InvalidPasswordException;
import org.apache.pdfbox.pdmodel.interactive.documentnavigation.outline.PDOutlineItem;
import org.apache.pdfbox.pdmodel.interactive.documentnavigation.outline.PDOutlineNode;
import org.jspecify.annotations.Nullable;

/**
 * Converts a PDF to Markdown. It refuses a damaged file, which would yield only a part of its text.
 */
public final class PdfFileToMarkdown {
  private static final int MAX_BOOKMARKS = 10_000;

  private PdfFileToMarkdown() {}

  public static String toMarkdown(byte[] bytes, String name) throws IOException {
    String raw = new String(bytes, ISO_8859_1);
    // PDFBox would silently read the remaining pages of a truncated file.
    if (raw.lastIndexOf("%%EOF") <= raw.lastIndexOf("endobj")) {
      throw UnreadableDocumentErrors.damaged(name, "its end is missing");
    }
    PdfFallbackFonts.useBuiltIn();
    try (PDDocument document = Loader.loadPDF(bytes)) {
      UnreadableDocumentErrors.checkPageLimit(name, document.getNumberOfPages(), "page");
      verify(document, name);
      List<PdfTextRun> runs =
          PdfHeaderFooterFilter.removeHeadersAndFooters(
              PdfTextRunExtractor.extract(document, name));
      if (runs.isEmpty()) {
        throw UnreadableDocumentErrors.scanned(name);
      }
      var bookmarks = new HashMap<String, Integer>();
      collect(document.getDocumentCatalog().getDocumentOutline(), 1, bookmarks, new HashSet<>());
      var out = new MarkdownWriter();
      new PdfTextRunsToMarkdown(runs, bookmarks, out).write();
      noteScannedPages(document, runs, name, out);
      return out.text();
    } catch (InvalidPasswordException e) {
      throw UnreadableDocumentErrors.passwordProtected(name);
    }
  }

  /**
   * Checks that all pages are intact. PDFBox reads a broken page as far as it can, so the page
   * would only seem to be short.
   */
  private static void verify(PDDocument document, String name) throws IOException {
    int number = 0;
    for (PDPage page : document.getPages()) {
      number++;
      if (page.getCOSObject().containsKey(COSName.CONTENTS)
          && page.getCOSObject().getDictionaryObject(COSName.CONTENTS) == null) {
        throw UnreadableDocumentErrors.damaged(name, "page " + number + " is missing");
      }
      for (var streams = page.getContentStreams(); streams.hasNext(); ) {
        PDStream stream = streams.next();
        if (stream.getFilters().equals(List.of(COSName.FLATE_DECODE))) {
          try (var in = new InflaterInputStream(stream.getCOSObject().createRawInputStream())) {
            if (in.skip(TextFile.MAX_BYTES + 1L) > TextFile.MAX_BYTES) {
              throw UnreadableDocumentErrors.tooLarge(
                  name, "page " + number + " unpacks to more than 50 MB");
            }
          } catch (ZipException e) {
            throw UnreadableDocumentErrors.damaged(name, "page " + number + " cannot be unpacked");
          } catch (EOFException e) {
            // Some programs omit the checksum at the end of the stream, which is harmless.
          }
        }
      }
    }
    if (number == 0 || number < document.getNumberOfPages()) {
      throw UnreadableDocumentErrors.damaged(name, "pages are missing");
    }
  }

  private static void collect(
      @Nullable PDOutlineNode parent, int depth, Map<String, Integer> bookmarks, Set<Object> seen) {
    if (parent == null) {
      return;
    }
    for (PDOutlineItem item : parent.children()) {
      // A damaged outline can contain a cycle.
      if (seen.size() >= MAX_BOOKMARKS || !seen.add(item.getCOSObject())) {
        return;
      }
      bookmarks.putIfAbsent(PdfHeadingLevels.key(requireNonNullElse(item.getTitle(), "")), depth);
      collect(item, depth + 1, bookmarks, seen);
    }
  }

  private static void noteScannedPages(
      PDDocument document, List<PdfTextRun> runs, String name, MarkdownWriter out) {
    var withText = new BitSet();
    runs.forEach(run -> withText.set(run.page()));
    var scanned = new ArrayList<String>();
    int number = 0;
    for (PDPage page : document.getPages()) {
      number++;
      if (!withText.get(number)
          && page.getResources() != null
          && page.getResources().getXObjectNames().iterator().hasNext()) {
        scanned.add(String.valueOf(number));
      }
    }
    if (!scanned.isEmpty()) {
      out.closeItems(Integer.MIN_VALUE);
      out.quote(
          "Tenon skipped pages that are scanned or contain only pictures: "
              + (scanned.size() == 1 ? "page " : "pages ")
              + Strings.list(scanned)
              + " of "
              + name
              + ".");
    }
  }
}
