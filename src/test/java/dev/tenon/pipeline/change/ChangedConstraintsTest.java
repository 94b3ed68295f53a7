package dev.tenon.pipeline.change;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChangedConstraintsTest {
  private static final String RECORD = ".tenon/decisions.md";
  private static final String SPEC = ".tenon/features/lifts/spec.md";
  private static final String REQUEST = "Allow 6 seats, and it must work offline";

  private Sandbox repo;
  private AgentScript model;

  @BeforeEach
  void buildLifts(@TempDir Path dir) {
    repo =
        Sandbox.init(dir)
            .commit(RECORD, "## Constraints\n\n- C1 A car offers at most 4 seats.\n- C2 No ads.\n")
            .commit(
                SPEC,
                "# Lifts\n\n## Requirements\n\n- R1 More than 4 seats are refused. (constraint C1)\n- R2 It shows no ads. (constraint C2)\n");
    model = new AgentScript(repo);
    model.says(
        "survey",
        "{'complexity': 'TRIVIAL', 'requirements': [{'id': 'R1', 'text': 'More than 4 seats are refused. (constraint C1)'},"
            + " {'id': 'R2', 'text': 'It shows no ads. (constraint C2)'}], 'explorers': [], 'plan': {'title': 'Lifts', 'tasks': ["
            + AgentScript.task("T1", "'covers': ['R1', 'R2']")
            + "]}}");
    model.tenon("build", "lifts", "--yes", "--no-review", "--no-verify").exits(0);
  }

  private CommandOutcome change(String replacement, String members) {
    return model
        .says(
            "change",
            "{'title': 'Six seats', 'summary': 'A car offers six seats.', 'edits': [{'path': '%s', 'old': '4 seats are refused. (constraint C1)', 'replacement': '%s'}], %s}"
                .formatted(SPEC, replacement, members))
        .tenon("change", REQUEST, "--yes");
  }

  @Test
  void anAlteredConstraintKeepsItsIdAndANewOneIsRecorded() {
    String six = "6 seats are refused. (constraint C1)";
    change(
            six,
            "'overturned': ['C1'], 'constraints': [{'text': 'It is free.', 'quote': 'no fees'}]")
        .exits(1);
    assertThat(model.asked("change"))
        .contains(
            "would still name the overturned constraint C1",
            "copied exactly from the user's request");

    change(
            six,
            "'overturned': ['C1'], 'constraints': [{'id': 'C1', 'text': 'A car offers at most 6 seats.', 'quote': 'allow 6 seats'},"
                + " {'text': 'It works offline.', 'quote': 'must work offline'}]")
        .exits(0);

    assertThat(repo.read(RECORD))
        .containsSubsequence(
            "- C1 A car offers at most 6 seats.\n  - from: change\n  - said: allow 6 seats\n- C2 No ads.\n- C-",
            " It works offline.",
            "## Decisions",
            "(This changes C1, which said: A car offers at most 4 seats.)");
    assertThat(repo.tenon("check", "--json").exits(0).json().objects("problems"))
        .singleElement()
        .satisfies(
            problem ->
                assertThat(problem.string("message"))
                    .contains("no requirement covers", "It works offline."));
  }

  @Test
  void aConstraintThatIsRewordedByHandMakesThePlanThatCitesItStale() {
    String plan = ".tenon/features/lifts/plan.md";
    repo.write(RECORD, repo.read(RECORD) + "- C3 It is free.\n");
    repo.tenon("check", plan).exits(0).says("0 warnings");

    repo.write(RECORD, repo.read(RECORD).replace("at most 4", "at most 6"));
    repo.tenon("check", plan)
        .exits(0)
        .says(
            "the constraint \"A car offers at most 6 seats.\" has changed since this plan was written",
            "tenon plan --update lifts");

    repo.tenon("check", "--accept", plan).exits(0);
    repo.tenon("check", plan).exits(0).says("0 warnings");
  }

  @Test
  void aReplacedRequirementMayNameAConstraintThatWasRemoved() {
    change("6 seats are refused.", "'overturned': ['C1']").exits(0);

    assertThat(repo.read(RECORD)).doesNotContain("- C1");
    assertThat(repo.read(".tenon/features/lifts/plan.md")).contains("(constraint C1)");
    repo.tenon("check").exits(0).says("0 warnings");
  }
}
