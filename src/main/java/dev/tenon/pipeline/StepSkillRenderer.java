package dev.tenon.pipeline;

import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.setup.agentfiles.GeneratedSkillDigest;
import java.util.LinkedHashMap;
import java.util.Map;

/** Renders the skills that tell a coding agent how to call each of Tenon's steps. */
public final class StepSkillRenderer {
  private StepSkillRenderer() {}

  /** Each skill's text, by its step's name. */
  public static Map<String, String> texts(Project project) {
    var prompts = new PromptRenderer(project);
    var texts = new LinkedHashMap<String, String>();
    for (PipelineStep step : Pipeline.STEPS) {
      texts.put(
          step.name(),
          GeneratedSkillDigest.withDigest(
              prompts.render(
                  "skill",
                  Map.of(
                      "step",
                      step.name(),
                      "description",
                      step.skill().description(),
                      "arguments",
                      step.skill().arguments(),
                      "settled",
                      step.skill().instructions()))));
    }
    return texts;
  }
}
