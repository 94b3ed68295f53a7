package dev.tenon.workflow.catalog;

import dev.tenon.project.Project;
import dev.tenon.project.Prompts;
import dev.tenon.workflow.connect.OwnSkill;
import java.util.LinkedHashMap;
import java.util.Map;

/** The skills by which an agent calls Tenon. */
public final class StepSkills {
  private StepSkills() {}

  /** Each skill's text, by its step's name. */
  public static Map<String, String> texts(Project project) {
    var prompts = new Prompts(project);
    var texts = new LinkedHashMap<String, String>();
    for (Step step : Step.ALL) {
      texts.put(
          step.name(),
          OwnSkill.stamped(
              prompts.render(
                  "skill",
                  Map.of(
                      "step",
                      step.name(),
                      "description",
                      step.description(),
                      "arguments",
                      step.arguments(),
                      "settled",
                      step.settled()))));
    }
    return texts;
  }
}
