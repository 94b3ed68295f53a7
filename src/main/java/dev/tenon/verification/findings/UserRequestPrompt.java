package dev.tenon.verification.findings;

import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import java.util.Map;

/** Puts the user's own words in front of the prompt of anyone who judges a feature. */
public final class UserRequestPrompt {
  private UserRequestPrompt() {}

  /**
   * The request is never cut, and it is outside the prompt's template so that an override cannot
   * lose it.
   */
  public static String before(String prompt, String request, Project project) {
    return request.isBlank()
        ? prompt
        : new PromptRenderer(project)
                .render("review-request", Map.of("request", PromptRenderer.material(request)))
            + "\n"
            + prompt;
  }
}
