package dev.tenon.document;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.project.Project;
import dev.tenon.testing.Sandbox;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SourceDocumentReaderTest {
  private Sandbox repo;

  @BeforeEach
  void start(@TempDir Path dir) {
    repo = Sandbox.init(dir);
  }

  @Test
  void aFolderGivesItsOwnDocumentsInNameOrder() {
    for (String path :
        List.of(
            "b.md",
            "a/z.txt",
            "c.html",
            ".hidden/x.md",
            "node_modules/x.md",
            "out/x.md",
            "~$open.docx",
            "logo.png")) {
      repo.write("docs/" + path, "Text");
    }
    repo.write(".gitignore", "out/\n").write("docs/empty.md", "");
    repo.sh(
        "echo x > \"$SIDE/x.md\"; ln -s \"$SIDE\" docs/away; ln -s \"$SIDE/x.md\" docs/link.md; ln -s . docs/loop");
    assertThat(read("docs"))
        .extracting(SourceDocument::path)
        .containsExactly("docs/a/z.txt", "docs/b.md", "docs/c.html");
    assertThat(read("docs/out")).extracting(SourceDocument::path).containsExactly("docs/out/x.md");
  }

  @Test
  void everyFileOfAFolderThatCannotBeReadIsNamed() {
    repo.write("docs/a.md", "Text")
        .write("docs/b.pdf", "%PDF-1.7")
        .write("docs/c.rtf", "{\\rtf1}")
        .write("src/A.java", "");
    repo.tenon("plan", "--from", "docs", "--json")
        .refuses("damaged")
        .says("docs/b.pdf is damaged", "docs/c.rtf is an RTF");
    repo.tenon("plan", "--from", "src", "--json")
        .refuses("empty-source")
        .says("contains no documents");
    repo.tenon("plan", "--from", "", "--json").refuses("not-found");
  }

  @Test
  void aFileIsReadOnceHoweverItIsNamed() {
    repo.write("docs/a.md", "Text").sh("ln -s docs/a.md link.md");
    assertThat(read("docs/a.md", "./docs/../docs/a.md", "link.md", "docs")).hasSize(1);
  }

  @Test
  void aFeaturesNameStandsForItsDocumentsWithoutTheirFrontMatter() {
    repo.write(".tenon/features/cart/spec.md", "---\r\ntenon: 1\r\nid: cart\r\n---\r\n# Spec\r\n")
        .write(".tenon/features/cart/design.md", "---\ntitle: Kept\n---\n# Design\n");
    assertThat(read("cart"))
        .extracting(SourceDocument::text)
        .containsExactly("---\ntitle: Kept\n---\n# Design", "# Spec");
  }

  @Test
  void aNewerTenonsFileIsRefused() {
    repo.write(".tenon/concept.md", "---\ntenon: 2\n---\n# Concept\n")
        .tenon("plan", "--from", ".tenon/concept.md", "--json")
        .refuses("newer-format")
        .says("concept.md:2:");
  }

  private List<SourceDocument> read(String... arguments) {
    return SourceDocumentReader.read(
        Project.find(repo.environment(), repo.root()),
        List.of(arguments),
        InputStream.nullInputStream());
  }
}
