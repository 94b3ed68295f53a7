package dev.tenon.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.agent.AgentFlags;
import dev.tenon.flow.AnswerMode;
import dev.tenon.flow.FlowStore;
import dev.tenon.flow.LockedFlow;
import dev.tenon.project.Project;
import dev.tenon.system.Json;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OpenFlowDescriberTest {
  @Test
  void aFlowIsDescribedByItsWorkflow(@TempDir Path dir) {
    var repo = Sandbox.init(dir);
    String id =
        repo.tenon("idea", "new", "a shared shopping list", "--json")
            .exits(3)
            .json()
            .string("flow");

    assertThat(descriptions(Project.find(repo.environment(), repo.root())))
        .singleElement()
        .asString()
        .startsWith(id + " new on \"")
        .contains("shopping", ", waiting for ");
  }

  @Test
  void aFlowOfALaterVersionIsListedByItsIdAlone(@TempDir Path dir) {
    var repo = Sandbox.init(dir);
    Project project = Project.find(repo.environment(), repo.root());
    start(project, "idea", new Json().put("step", "UNHEARD_OF"));
    start(project, "unheard-of", new Json().put("text", "something"));

    assertThat(descriptions(project))
        .hasSize(2)
        .allMatch(text -> text.matches("[a-z-]+-[0-9a-f]{10}"));
  }

  private static void start(Project project, String workflow, Json input) {
    try (LockedFlow flow = new FlowStore(project).begin(workflow, "")) {
      flow.start(
          workflow,
          new Json().put("value", input),
          new AnswerMode(false, false, AgentFlags.NONE),
          project);
    }
  }

  private static List<String> descriptions(Project project) {
    return OpenFlowDescriber.all(project).stream().map(OpenFlowDescriber::describe).toList();
  }
}
