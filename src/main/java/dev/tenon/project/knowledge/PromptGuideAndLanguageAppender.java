package dev.tenon.project.knowledge;

import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.config.LanguageSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Adds a project's guides and language settings to a prompt. They are added outside the template,
 * so they also reach prompts whose template the project has overridden.
 */
public record PromptGuideAndLanguageAppender(Project project, LanguageSettings language) {
  /** Returns the prompt with the guides and languages added, unless it already contains them. */
  public String addTo(String prompt, List<CommandGuide> guides) {
    var prompts = new PromptRenderer(project);
    var first = new ArrayList<String>();
    var last = new ArrayList<String>();
    for (CommandGuide guide : guides) {
      String steps = CommandGuide.joinProseSteps(guide.before());
      if (!steps.isEmpty()) {
        first.add(
            prompts.render("guide-before", Map.of("command", guide.command(), "steps", steps)));
      }
      // Several built-in templates already include the guide's rules.
      if (!prompt.contains(guide.rules())) {
        last.add(
            prompts.render(
                "guide-rules", Map.of("command", guide.command(), "rules", guide.rules())));
      }
    }
    if (language.isCustomized()) {
      last.add(
          prompts.render(
              "language",
              Map.of("conversation", language.conversation(), "documents", language.documents())));
    }
    var whole = new StringBuilder();
    first.stream()
        .filter(part -> !prompt.contains(part))
        .forEach(part -> whole.append(part).append('\n'));
    whole.append(prompt);
    last.stream()
        .filter(part -> !prompt.contains(part))
        .forEach(part -> whole.append('\n').append(part));
    return whole.toString();
  }

  /**
   * Prepares a question that a host agent passes on to its user. If a conversation language is set,
   * the host is told to speak that language, but to reply with an option exactly as it is written,
   * because Tenon would not recognise a translated one.
   */
  public String forHostToRelay(String question) {
    return !language.isConversationCustomized()
        ? question
        : new PromptRenderer(project)
            .render("relay", Map.of("question", question, "conversation", language.conversation()))
            .strip();
  }
}
