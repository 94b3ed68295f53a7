package dev.tenon.project.knowledge;

import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.config.LanguageSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What a project says in every prompt, whoever wrote its template: guides and languages. */
public record PromptAdditions(Project project, LanguageSettings language) {
  /** The prompt with those parts that it does not have yet. */
  public String around(String prompt, List<CommandGuide> guides) {
    var prompts = new PromptRenderer(project);
    var first = new ArrayList<String>();
    var last = new ArrayList<String>();
    for (CommandGuide guide : guides) {
      String steps = CommandGuide.prose(guide.before());
      if (!steps.isEmpty()) {
        first.add(
            prompts.render("guide-before", Map.of("command", guide.command(), "steps", steps)));
      }
      // Several built-in templates have a place of their own for the rules.
      if (!prompt.contains(guide.rules())) {
        last.add(
            prompts.render(
                "guide-rules", Map.of("command", guide.command(), "rules", guide.rules())));
      }
    }
    if (language.needsSaying()) {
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

  /** A question for a host to put to its user. Tenon understands its own options only. */
  public String relayed(String question) {
    return !language.conversationNeedsSaying()
        ? question
        : new PromptRenderer(project)
            .render("relay", Map.of("question", question, "conversation", language.conversation()))
            .strip();
  }
}
