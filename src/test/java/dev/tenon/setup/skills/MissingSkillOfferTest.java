package dev.tenon.setup.skills;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MissingSkillOfferTest extends SkillFixture {
  private static final String[] INIT = {
    "init",
    "--no-try",
    "--no-merge-driver",
    "--agent-command",
    "cat > /dev/null; echo $TENON_TASK >> \"$SIDE/calls\"; cat \"$SIDE/answer-$TENON_TASK\""
  };

  @BeforeEach
  void makeProject() {
    repo.commit(
            "package.json",
            AgentScript.json("{'dependencies': {'express': '4', 'pg': '8', 'react': '18'}}"))
        .commit("index.js", "run();\n")
        .write(".claude/skills/react-hooks/SKILL.md", SkillTestProject.skill("react-hooks", "Do."));
    skillTestProject.model("documents", "{}");
  }

  @Test
  void aPartThatNoSearchFoundIsWrittenAndCommittedWithTheRest() {
    skillTestProject
        .config("  offer: true\n")
        .lists("claude-plugins", SkillTestProject.indexed("acme", "express", 50))
        .model(
            "draft",
            "{'name': 'postgresql', 'description': 'Use for queries.', 'instructions': 'Use the pool.', 'references': []}")
        .model("skill-read", "{'concerns': []}");
    CommandOutcome init =
        repo.typing("yes\nnone\nPostgreSQL\n", INIT)
            .exits(0)
            .says("no skill for PostgreSQL", "installed postgresql");
    assertThat(repo.read(".claude/skills/postgresql/SKILL.md")).contains("Use the pool.");
    assertThat(init.out()).containsPattern("(?s)git add .*skills/postgresql/SKILL.md");
  }

  @Test
  void yesOnlyNamesTheCommand() {
    repo.tenon(Stream.concat(Stream.of(INIT), Stream.of("--yes")).toArray(String[]::new))
        .exits(0)
        .says("tenon skills new 'how this project uses Express'");
    assertThat(repo.sign("calls")).doesNotContain("draft");
    assertThat(skillTestProject.requests).isEmpty();
  }

  @Test
  void initSucceedsIfTheModelFails() {
    repo.typing("Express\n", INIT)
        .exits(0)
        .says("No skill was written", "To try again: tenon skills new");
  }
}
