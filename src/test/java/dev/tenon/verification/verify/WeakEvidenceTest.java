package dev.tenon.verification.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WeakEvidenceTest {
  private static final String NO_TESTS = "echo 'no tests ran'\n";

  @TempDir Path dir;

  private static CommandOutcome verify(Sandbox repo) {
    return repo.tenon("verify", "plan.md", "--yes", "--json");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sh t.sh", "test -f absent || true", "test -f absent | cat"})
  void aCheckThatProvesNothingDoesNotMakeAFeatureReady(String check) {
    Sandbox repo =
        Sandbox.init(dir)
            .commit("t.sh", NO_TESTS)
            .plan("- [x] T1 Note\n  - check: `" + check + "`\n");
    CommandOutcome outcome = verify(repo).exits(1).says("nothing is proved");
    assertThat(outcome.ids("weak")).containsExactly("T1");
    assertThat(repo.tenon("trace", "plan.md", "--json").ids("weak")).containsExactly("T1");

    repo.config("gates: [sh t.sh]\n");
    verify(repo).exits(1).says("The gate `sh t.sh` proves nothing");
    repo.config("gates: [test -f README]\n");
    assertThat(verify(repo).exits(0).ids("weak")).containsExactly("T1");
  }

  @Test
  void aWeakCheckDoesNotSpeakForAnOpenTask() {
    Sandbox repo =
        Sandbox.init(dir)
            .config("gates: [test -f README]\n")
            .plan("- [ ] T1 Note\n  - check: `true`\n");
    assertThat(verify(repo).exits(1).ids("reasons")).containsExactly("T1 is not done");
  }

  @Test
  void testsThatRanCountHoweverMuchOutputFollows() {
    Sandbox repo =
        Sandbox.init(dir)
            .commit("t.sh", "echo '5 passed'; seq 3000; echo 'running 0 tests'\n")
            .commit(
                "go.sh",
                "echo '? a [no test files]'; echo 'ok b 0.1s coverage: 80% of statements'\n")
            .plan("- [x] T1 Note\n  - check: `sh t.sh`\n  - check: `sh go.sh`\n");
    assertThat(verify(repo).exits(0).ids("weak")).isEmpty();
  }

  @Test
  void everyReportNamesTheSameWeakChecks() {
    Sandbox repo =
        Sandbox.init(dir)
            .plan(
                "# Plan\n\n## Requirements\n\n- R1 It is one\n- R2 It is two\n\n## Tasks\n\n",
                "- [ ] T1 Old\n  - covers: R1\n  - check: `test -f README`\n",
                Sandbox.task("T2", "covers: R2"));
    assertThat(repo.run(Sandbox.TOUCH).exits(0).ids("weak")).containsExactly("T1");
    for (CommandOutcome report :
        List.of(
            verify(repo).exits(0),
            repo.tenon("trace", "plan.md", "--json").exits(0),
            repo.tenon("log", "T1", "--json"))) {
      assertThat(report.ids("weak")).containsExactly("T1");
      assertThat(report.json().objects("weakChecks").get(0).string("reason"))
          .isEqualTo("it passed before the work");
    }
    assertThat(repo.read(".tenon/features/plan/verify.md"))
        .containsOnlyOnce("weak: it passed before the work");
    repo.tenon("log", "T1").says("weak: nothing is proved by its check `test -f README`");
    repo.tenon("trace", "plan.md", "--strict")
        .exits(1)
        .says("weak   it passed before the work", "only weak checks cover R1");
    assertThat(repo.tenon("log", "T2", "--json").ids("weak")).isEmpty();
  }

  @Test
  void aCheckIsWeakOnlyWhileItRunsNoTests() {
    Sandbox repo = Sandbox.init(dir).plan("- [ ] T1 Note\n  - check: `test -f t.sh && sh t.sh`\n");
    assertThat(repo.run("echo 'echo no tests ran' > t.sh").exits(0).ids("weak"))
        .containsExactly("T1");
    verify(repo).exits(1);

    repo.commit("t.sh", "echo 1 passed\n");
    assertThat(verify(repo).exits(0).ids("weak")).isEmpty();
    assertThat(repo.tenon("log", "T1").out()).doesNotContain("nothing is proved");

    repo.commit("t.sh", NO_TESTS);
    verify(repo).exits(1);
    assertThat(repo.tenon("log", "T1", "--json").ids("weak")).containsExactly("T1");
  }

  @Test
  void aSpecKitProjectWithNoCodeIsNotReady() {
    Sandbox repo =
        Sandbox.init(dir)
            .config("gates: [test -f README]\n")
            .commit(
                "specs/001-cart/spec.md",
                "# Cart\n\n## Requirements\n\n- **FR-001**: The cart shows its total\n")
            .commit(
                "specs/001-cart/tasks.md",
                "# Tasks\n\n## Phase 1: Setup\n\n- [x] T001 Show the total\n")
            .commit(
                ".tenon/features/001-cart/scenarios.yaml",
                "scenarios:\n  S1: { command: test -f README }\n");
    CommandOutcome outcome =
        new StubAgent(repo)
            .says(
                "verify-completeness",
                StubAgent.audit(
                    StubAgent.found("FR-001", "specs/001-cart/spec.md:5", "The cart shows")))
            .proposes("verify-gaps")
            .tenon("verify", "specs/001-cart", "--yes", "--no-fix")
            .exits(1);
    assertThat(StubAgent.statuses(outcome, "requirements")).containsExactly("FR-001 missing");
  }

  @Test
  void requirementDocumentsAreNoEvidenceWhereverTheyLie() {
    Sandbox repo = GreeterFeature.in(dir);
    Map<String, String> documents =
        Map.of(
            "notes/copy.txt", "Notes\nIt greets the world\nby default. marker\n",
            "notes/other.md", "- **FR-007**: A marker\n",
            "docs/product-requirements.rst", "A marker\n",
            "docs/plans/june.md", "A marker\n",
            "notes/wishes.md", "A marker\n",
            "work/next.md", "---\ntenon: 1\n---\n- [ ] T1 A marker\n  - check: `false`\n",
            "specs/002-x/contracts/api.yaml", "title: marker\n",
            "web/.tenon/concept.md", "A marker\n");
    List<String> products =
        List.of("README.md", "requirements.txt", "src/plan.sh", "spec/a_spec.rb", "docs/design.md");
    documents.forEach(repo::write);
    products.forEach(path -> repo.write(path, "A marker\n"));
    repo.write(
            GreeterFeature.FOLDER + "plan.md",
            repo.read(GreeterFeature.FOLDER + "plan.md")
                .replace("id: greet\n", "id: greet\ncontext: [notes/wishes.md]\n")
                .replace("files: `greet.sh`", "files: `greet.sh`, `docs/design.md`"))
        .sh("git add -A && git commit -qm documents");
    String claims =
        StubAgent.audit(
            claim("R1", products.stream()),
            claim(
                "R2",
                Stream.concat(documents.keySet().stream(), Stream.of("src/../notes/other.md"))));

    CommandOutcome outcome =
        GreeterFeature.content(repo)
            .says("verify-completeness", claims)
            .tenon("verify", "greet", "--yes", "--no-fix")
            .exits(1);

    assertThat(outcome.json().objects("requirements").get(1).strings("evidence")).isEmpty();
    assertThat(StubAgent.statuses(outcome, "requirements"))
        .containsExactly("R1 found", "R2 missing");
    assertThat(outcome.json().objects("requirements").get(0).strings("evidence"))
        .isEqualTo(products.stream().map(path -> path + ":1").toList());
  }

  @Test
  void aStoredJudgementThatCitesASpecIsAskedAgain() {
    Sandbox repo = GreeterFeature.in(dir).commit("docs/spec.md", "hello\n");
    StubAgent model = GreeterFeature.content(repo);
    model.tenon("verify", "--yes").exits(0);
    repo.sh(
        "for f in .git/tenon/verdicts/*/evidence.json; do sed 's|greet.sh:2|docs/spec.md:1|' $f > $f.new && mv $f.new $f; done");
    model.calls();
    model.tenon("verify", "--yes").exits(0);
    assertThat(model.calls()).contains("verify-completeness");
  }

  private static String claim(String id, Stream<String> paths) {
    return "{'id': '"
        + id
        + "', 'status': 'FOUND', 'evidence': "
        + paths.map(path -> "{'at': '" + path + ":1', 'quote': 'marker'}").toList()
        + "}";
  }
}
