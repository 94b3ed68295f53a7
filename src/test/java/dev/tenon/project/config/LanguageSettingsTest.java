package dev.tenon.project.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.feature.documents.VagueCriterionDetector;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LanguageSettingsTest {
  private static final String BOTH = "language: { conversation: ru, documents: 日本語 }\n";
  private static final String[] SAID = {"explanations) in Russian (ru).", "manuals) in 日本語."};

  private Sandbox repo;

  @BeforeEach
  void start(@TempDir Path dir) {
    repo = Sandbox.init(dir);
  }

  @Test
  void bothReachAnAgentThroughAProjectsOwnPrompts() {
    repo.config(BOTH)
        .commit(".tenon/prompts/plan.md", "Plan.")
        .commit(".tenon/prompts/brief.md", "Work.");
    AgentScript model =
        new AgentScript(repo)
            .says(
                "draft",
                "{'title': '挨拶', 'goal': '利用者に挨拶する。', 'tasks': ["
                    + AgentScript.task("T1", "'title': '挨拶を表示する'")
                    + "]}");
    model
        .tenon("build", "Поздороваться", "--depth", "fast", "--yes", "--no-review", "--no-verify")
        .exits(0);
    assertThat(model.calls()).containsExactly("draft", "T1");
    assertThat(model.asked("draft")).contains(SAID);
    assertThat(model.asked("T1")).contains(SAID).containsOnlyOnce("## Languages");
    repo.tenon("check").exits(0).says("0 errors and 0 warnings");
  }

  @Test
  void bothReachAHost() {
    repo.config(BOTH).plan(Sandbox.task("T1"));
    assertThat(
            repo.tenon("plan", "Greet", "--depth", "fast", "--host", "--yes", "--json")
                .requests()
                .get(0)
                .string("prompt"))
        .contains(SAID);
    CommandOutcome asked = repo.tenon("run", "plan.md", "--host", "--json");
    assertThat(asked.requests().get(0).string("prompt")).contains("Speak Russian (ru)");
    assertThat(repo.reply(asked, "approve", "yes").requests().get(0).string("prompt"))
        .contains(SAID);
  }

  @Test
  void anEnglishProjectGetsNoWordsOnLanguage() {
    repo.config("language: { conversation: English, documents: en }\n").plan(Sandbox.task("T1"));

    CommandOutcome asked = repo.tenon("run", "plan.md", "--host", "--json");
    assertThat(asked.requests().get(0).string("prompt")).doesNotContain("English");
    assertThat(repo.reply(asked, "approve", "yes").requests().get(0).string("prompt"))
        .doesNotContain("Languages");
    repo.config("language: { conversation: de, documents: English }\n")
        .tenon("run", "--dry-run")
        .says("manuals) in English.");
  }

  @Test
  void eachStandsAloneAndNoneAddsNothing() {
    repo.plan(Sandbox.task("T1"));
    assertThat(repo.tenon("run", "--dry-run").exits(0).out()).doesNotContain("Languages");
    repo.config("language: { documents: pt-BR }\n")
        .tenon("run", "--dry-run")
        .says("in the language that they write in", "in Portuguese (Brazil) (pt-BR)");
    repo.tenon("config", "set", "language.documents", "{{x}}").exits(2);
  }

  @Test
  void aSpecInAnotherLanguagePassesTheChecks() {
    repo.write(
        ".tenon/features/lager/spec.md",
        """
        # Lager

        Siehe [विवरण](#हिंदी-विवरण).

        ## Requirements

        - R1 Ist das Lager fast leer, wird eine Warnung angezeigt
        - R2 Varan har ett fast pris
        - R3 Склад показывает остаток

        ## हिंदी विवरण

        在庫を表示する。
        """);
    repo.tenon("check").exits(0).says("0 errors and 0 warnings", "1 document");
    assertThat(VagueCriterionDetector.vagueWord("The page is fast")).contains("fast");
  }
}
