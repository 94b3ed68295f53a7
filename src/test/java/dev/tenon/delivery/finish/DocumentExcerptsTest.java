package dev.tenon.delivery.finish;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.List;
import org.junit.jupiter.api.Test;

class DocumentExcerptsTest {
  @Test
  void aLargeManualGivesThePagesThatNameAChangedFileAndListsTheRest() {
    String filler = "Some prose.\n".repeat(500);
    var documents = new LinkedHashMap<String, String>();
    documents.put("README.md", "The readme.\n" + filler);
    for (int page = 1; page <= 20; page++) {
      documents.put("docs/a" + page + ".md", "An unrelated page.\n" + filler);
    }
    documents.put("docs/pricing.md", "The PriceList holds prices.\n" + filler);
    documents.put("docs/cart.md", "Its name matches.\n" + filler);

    DocumentExcerpts excerpts =
        DocumentExcerpts.choose(
            documents, List.of("src/PriceList.java", "web/cart.ts", ".env"), 60_000);

    assertThat(excerpts.text())
        .containsSubsequence("The readme.", "The PriceList holds prices.", "Its name matches.")
        .doesNotContain("An unrelated page.");
    assertThat(excerpts.leftOut()).hasSize(20).allMatch(path -> path.startsWith("docs/a"));
  }
}
