package dev.tenon.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.pipeline.Pipeline;
import dev.tenon.pipeline.PipelineStep;
import dev.tenon.system.Json;
import org.junit.jupiter.api.Test;

class McpToolsTest {
  @Test
  void everyDeclaredStepCanBeStartedWithItsPlanInTheRightPlace() {
    McpTools.Tool start =
        McpTools.ALL.stream().filter(tool -> tool.name().equals("start")).findFirst().orElseThrow();
    for (PipelineStep step : Pipeline.STEPS) {
      for (String command : step.commands()) {
        assertThat(start.properties().object("workflow").strings("enum")).contains(command);
        assertThat(
                start
                    .command()
                    .apply(new Json().put("workflow", command).put("plan", "cart"))
                    .arguments())
            .startsWith("--json", command, "--host")
            .endsWith(
                step.planAsOption()
                    ? new String[] {"--plan=cart", "--"}
                    : new String[] {"--", "cart"});
      }
    }
  }
}
