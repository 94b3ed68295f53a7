package dev.tenon.document;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.system.FileOperations;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.encryption.AccessPermission;
import org.apache.pdfbox.pdmodel.encryption.StandardProtectionPolicy;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnreadableDocumentErrorsTest {
  private static final String PAGE =
      "72 100 16 Features\n72 130 11 • Search the catalogue\n72 150 11 • Take payments";

  @TempDir Path dir;

  @Test
  void aScanIsNamedEvenIfItsPagesAreNumbered() {
    plan(SampleDocuments.pdf("picture\n300 760 9 1", "picture\n300 760 9 2"))
        .refuses("scanned")
        .says("doc has no text", "OCR");
  }

  @Test
  void onlyAPdfThatNeedsAPasswordToOpenIsLocked() {
    plan(lockedPdf("secret")).refuses("locked").says("password");
    plan(lockedPdf("")).exits(0);
  }

  @ParameterizedTest
  @CsvSource({
    "EncryptedPackage,locked,password",
    "WordDocument,unsupported-format,old .doc",
    "PowerPoint Document,unsupported-format,old .ppt",
    "Workbook,unsupported-format,spreadsheet"
  })
  void oldAndLockedOfficeFilesAreToldApart(String part, String code, String cause)
      throws IOException {
    var out = new ByteArrayOutputStream();
    try (var file = new POIFSFileSystem()) {
      file.createDocument(new ByteArrayInputStream(new byte[8]), part);
      file.writeFilesystem(out);
    }
    plan(out.toByteArray()).refuses(code).says(cause);
  }

  @Test
  void otherFormatsAreNamed() {
    plan(SampleDocuments.zip(Map.of("xl/workbook.xml", "")))
        .refuses("unsupported-format")
        .says("spreadsheet");
    plan(SampleDocuments.zip(Map.of("prd.md", ""))).refuses("unsupported-format").says("unpack it");
    plan("{\\rtf1 Shop}".getBytes(UTF_8)).refuses("unsupported-format").says("RTF");
    plan("\u0089PNG\r\n".getBytes(ISO_8859_1)).refuses("unsupported-format").says("an image");
    plan("PK\3\4\0\0".getBytes(UTF_8)).refuses("not-text");
  }

  @ParameterizedTest
  @ValueSource(strings = {"prd.pdf", "prd.docx", "prd.pptx"})
  void aFileThatIsCutOffIsNeverReadInPart(String name) {
    byte[] whole = SampleDocuments.inEveryFormat().get(name);
    for (int percent : List.of(10, 50, 95)) {
      plan(Arrays.copyOf(whole, whole.length * percent / 100))
          .refuses("damaged")
          .says("damaged or incomplete");
    }
  }

  @Test
  void damageInTheMiddleIsFound() {
    byte[] pdf = SampleDocuments.pdf(PAGE);
    int page = new String(pdf, ISO_8859_1).indexOf("stream");
    Arrays.fill(pdf, page + 30, page + 40, (byte) 0xFF);
    plan(pdf).refuses("damaged");
    plan(SampleDocuments.docx("<p>")).refuses("damaged");
  }

  @Test
  void eachLimitIsNamed() {
    plan(SampleDocuments.zip(Map.of("word/document.xml", " ".repeat(51 << 20))))
        .refuses("too-large")
        .says("zip bomb");
    plan(SampleDocuments.pdf(
            document -> IntStream.range(0, 1001).forEach(n -> document.addPage(new PDPage()))))
        .refuses("too-large")
        .says("1001 pages");
    var folder =
        Sandbox.folder(dir)
            .write("a.md", "word\n".repeat(300_000))
            .write("b.md", "word\n".repeat(300_000));
    folder
        .tenon("plan", "--from", "a.md", "--from", "b.md", "--json")
        .refuses("too-large")
        .says("with b.md", "2,000,000 characters");
    folder.sh("dd if=/dev/null of=big.pdf bs=1048576 seek=51");
    folder.tenon("plan", "--from", "big.pdf", "--json").refuses("too-large").says("50 MB");
  }

  private static byte[] lockedPdf(String password) {
    return SampleDocuments.pdf(
        document ->
            document.protect(
                new StandardProtectionPolicy("owner", password, new AccessPermission())),
        PAGE);
  }

  private CommandOutcome plan(byte[] bytes) {
    var folder = Sandbox.folder(dir);
    FileOperations.write(folder.root().resolve("doc"), bytes);
    return folder.tenon("plan", "--from", "doc", "--dry-run", "--json");
  }

  @Test
  void conflictMarkersMayBeShownInAnyCodeBlock() {
    String shown = "~~~\n```\n<<<<<<< HEAD\n~~~\n";
    assertThat(PlainTextToMarkdown.toMarkdown(shown, "doc")).isEqualTo(shown);
    assertThatThrownBy(() -> PlainTextToMarkdown.toMarkdown(shown + ">>>>>>> theirs\n", "doc"))
        .hasMessageContaining("merge conflict");
  }
}
