package dev.tenon.verification.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HtmlBacklogStatusFilesTest {
  private static final String FEATURE = ".project/features/cart/feature.json";
  private static final String PROJECT = ".project/project.json";
  private static final String BACKLOG = ".project/backlog.html";
  private static final String ENTRIES =
      "\"features\": [{\"name\": \"cart\", \"status\": \"DOING\", \"stage\": \"built\"}, {\"name\": \"tax\", \"status\": \"TODO\"}]";

  @TempDir Path dir;

  private Sandbox builtCart() {
    Sandbox repo =
        Sandbox.init(dir)
            .commit(".tenon/config.yaml", "gates: [test ! -e broken]\n")
            .commit(PROJECT, "{\"stack\": {\"framework\": \"Svelte\"}, " + ENTRIES + "}\n")
            .commit(BACKLOG, "<script id=\"backlog-data\">{" + ENTRIES + "}</script>\n");
    repo.sh("git switch -qc feat/cart");
    return repo.commit(
            FEATURE,
            """
        {
          "name": "cart",
          "status": "DOING",
          "stage": "built",
          "requirements": [{ "id": "REQ-001", "description": "Shows the total", "status": "built" }],
          "files": [{ "path": "src/forgotten.js" }, "cart.js"],
          "testStrategy": [{ "action": "Put in two socks" }]
        }
        """)
        .commit("cart.js", "total\n");
  }

  @Test
  void theVerdictReachesEveryFileThatRepeatsTheStatus() {
    Sandbox repo = builtCart();
    repo.tenon("verify", "cart", "--yes").exits(0).says("src/forgotten.js");
    assertThat(repo.read(FEATURE))
        .contains("\"status\": \"DONE\",\n  \"requirements\"", "\"pass\"");
    assertThat(List.of(repo.read(PROJECT), repo.read(BACKLOG)))
        .allMatch(text -> text.contains("\"DONE\"}, {\"name\": \"tax\", \"status\": \"TODO\"}"));
    assertThat(repo.sh("git status --porcelain")).isEmpty();
    // The commit with these statuses has the verdict too.
    repo.tenon("finish", "cart", "--yes", "--keep").exits(0);

    repo.commit("broken", "").tenon("verify", "cart", "--yes").exits(1);
    assertThat(repo.read(FEATURE)).contains("DOING", "\"stage\": \"built\"").doesNotContain("pass");
    assertThat(repo.read(PROJECT)).doesNotContain("DONE");
  }

  @Test
  void aPassIsSpelledAsInTheProjectsOtherFeatures() {
    Sandbox repo =
        builtCart()
            .commit(
                FEATURE.replace("cart", "tax"),
                "{\"name\": \"tax\", \"requirements\": [{\"id\": \"REQ-001\", \"status\": \"PASS\"}]}\n");
    repo.tenon("verify", "cart", "--yes").exits(0);
    assertThat(repo.read(FEATURE)).contains("\"PASS\"");
  }

  @Test
  void theModelIsToldWhatWasPlanned() {
    assertThat(builtCart().tenon("verify", "cart", "--yes", "--host", "--json").exits(3).requests())
        .anySatisfy(
            request ->
                assertThat(request.string("prompt"))
                    .contains("src/forgotten.js", "Put in two socks", "Svelte"));
  }
}
