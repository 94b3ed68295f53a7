package dev.tenon.setup.skills;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.agent.AgentFlags;
import dev.tenon.attempt.RunListener;
import dev.tenon.cli.report.PrinterReportRenderer;
import dev.tenon.flow.AnswerMode;
import dev.tenon.flow.FlowStore;
import dev.tenon.flow.FlowUserChannels;
import dev.tenon.flow.LockedFlow;
import dev.tenon.flow.UserPrompter;
import dev.tenon.pipeline.Pipeline;
import dev.tenon.project.Project;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RegistrySkillRecommenderTest extends SkillFixture {
  private static final String[] PLAN = {"plan", "--from", "idea.md", "--json"};
  private final List<String> asked = new ArrayList<>();

  @BeforeEach
  void publish() {
    skillTestProject
        .lists("claude-plugins", SkillTestProject.indexed("acme", "pdf", 50))
        .publish("acme/kit", "skills/pdf/SKILL.md", SkillTestProject.skill("pdf", "Do."));
    repo.write(
        "idea.md", "# PDF export\n\n## Features\n\n- Export an invoice\n- Export a receipt\n");
  }

  /** Makes an offer as {@code init} does, to someone who gives these answers. */
  private List<String> offer(boolean yes, String... answers) {
    Project project = Project.find(repo.environment(), repo.root());
    Iterator<String> next = List.of(answers).iterator();
    UserPrompter prompter =
        question -> {
          asked.add(question.prompt());
          return Optional.of(next.next());
        };
    var interruption = new InterruptFlag();
    var silent =
        (RunListener)
            java.lang.reflect.Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {RunListener.class},
                (self, method, arguments) -> null);
    try (LockedFlow stored = new FlowStore(project).begin("offer", "")) {
      var answerMode = new AnswerMode(yes, false, AgentFlags.NONE);
      stored.start("offer", new Json(), answerMode, project);
      return stored.run(
          project,
          answerMode,
          new FlowUserChannels(prompter, interruption, note -> {}),
          session ->
              RegistrySkillRecommender.offerSkills(
                  new WorkflowContext(
                      project,
                      session,
                      silent,
                      interruption,
                      new PrinterReportRenderer(),
                      Pipeline.ORDER),
                  "skills",
                  List.of("pdf")));
    }
  }

  @Test
  void nothingIsContactedWithoutAYes() {
    assertThat(offer(true)).singleElement().asString().contains("tenon skills find");
    assertThat(offer(false, "no")).singleElement().asString().contains("tenon skills find");
    assertThat(offer(false, "yes", "no")).singleElement().asString().contains("not approved");
    repo.tenon(PLAN).exits(0);
    skillTestProject.config("  offer: false\n");
    assertThat(offer(false)).isEmpty();
    assertThat(skillTestProject.requests).isEmpty();
  }

  @Test
  void whatIsPickedIsInstalled() {
    assertThat(offer(false, "yes", "yes", "1").get(0)).startsWith("installed pdf");
    assertThat(asked.get(0)).contains("pdf", "sends these words");
    assertThat(repo.has(".claude/skills/pdf/SKILL.md")).isTrue();
  }

  @Test
  void yesOnlyListsThem() {
    skillTestProject.config("  offer: true\n");
    assertThat(repo.tenon("plan", "--from", "idea.md", "--yes", "--json").exits(0).ids("notes"))
        .contains("   tenon skills add acme/kit/skills/pdf");
    skillTestProject.assertNoTraceOf("Helps with");
  }

  @Test
  void planningOffersOnceAndGoesOn() {
    skillTestProject.config("  offer: true\n").answers("anthropic", 500, "");
    CommandOutcome picking = answer(repo.tenon(PLAN), "yes");
    assertThat(prompt(picking)).contains("Skipped anthropic", "1. pdf");
    assertThat(answer(picking, "pdf").exits(0).says("installed pdf").json().number("total"))
        .isEqualTo(2);
    assertThat(skillTestProject.requests)
        .hasSize(4)
        .contains("/pluginhub/api/plugins?q=pdf%20export");
  }
}
