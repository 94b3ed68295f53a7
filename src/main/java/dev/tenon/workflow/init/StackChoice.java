package dev.tenon.workflow.init;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.flow.Approval;
import dev.tenon.flow.Question;
import dev.tenon.os.Names;
import dev.tenon.os.Words;
import dev.tenon.project.Prompts;
import dev.tenon.workflow.Workbench;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Settles the stack of a project that has no code yet. A model proposes, and the user decides. */
final class StackChoice {
  static final String UNDECIDED = "undecided";

  private static final List<String> TOPICS =
      List.of("Language", "Framework", "Database", "Data access");

  record Proposal(
      @JsonPropertyDescription("Only the topics that this project needs, the language first")
          List<Option> stack,
      @JsonPropertyDescription("The core features that the description states or plainly implies")
          List<String> features,
      @JsonPropertyDescription(
              "What it must be beyond its features: security, logging, error handling")
          List<String> qualities) {
    List<String> problems() {
      var problems = new ArrayList<String>();
      if (stack.isEmpty() || stack.size() > 6) {
        problems.add("`stack` must have 1 to 6 topics");
      }
      if (stack.stream().map(Option::key).distinct().count() < stack.size()) {
        problems.add("each topic may stand only once");
      }
      stack.stream()
          .filter(
              option ->
                  option.topic.isBlank() || option.recommended.isBlank() || option.why.isBlank())
          .forEach(
              option ->
                  problems.add(
                      "`" + option.topic + "` needs a topic, a recommendation and a reason"));
      return problems;
    }
  }

  record Option(
      @JsonPropertyDescription("Language, Framework, Database, Data access or the like")
          String topic,
      String recommended,
      @JsonPropertyDescription("One sentence, on this project") String why,
      List<String> alternatives) {
    String key() {
      return "stack-" + Names.slug(topic, 30);
    }

    Question question() {
      return Question.of(
          Words.oneLine(
              topic + "? " + (why.isEmpty() ? "" : recommended + " is recommended: " + why)),
          Stream.of(Stream.of(recommended), alternatives.stream().limit(4), Stream.of(Prelude.NONE))
              .flatMap(names -> names)
              .map(Words::oneLine)
              .filter(name -> !name.isEmpty())
              .distinct()
              .toArray(String[]::new));
    }
  }

  private StackChoice() {}

  static Idea of(Workbench bench, Model model, String text, String language) {
    String prompt =
        new Prompts(bench.project())
            .render("init-stack", Map.of("text", Prompts.material(text), "language", language));
    Optional<Proposal> proposal =
        model.think("stack", "planner", prompt, Proposal.class, Proposal::problems);
    List<Option> options =
        proposal
            .map(Proposal::stack)
            .orElseGet(() -> TOPICS.stream().map(topic -> stated(text, topic)).toList());
    var questions = new LinkedHashMap<String, Question>();
    options.forEach(option -> questions.put(option.key(), option.question()));
    Map<String, String> answers = bench.flow().ask(questions);
    var stack = new ArrayList<Idea.Choice>();
    for (Option option : options) {
      String answer = requireNonNull(answers.get(option.key()));
      String name = Approval.isYes(answer) ? option.recommended : answer;
      if (!Approval.isNo(name) && !name.matches("(?i)none|skip|" + UNDECIDED)) {
        stack.add(
            new Idea.Choice(option.topic, name, name.equals(option.recommended) ? option.why : ""));
      }
    }
    return new Idea(
        text,
        stack,
        proposal.map(Proposal::features).orElse(List.of()),
        proposal.map(Proposal::qualities).orElse(List.of()));
  }

  /** With no model, only what the description names is recommended. */
  private static Option stated(String text, String topic) {
    String named =
        Idea.asStated(text).stack().stream()
            .filter(choice -> choice.topic().equals(topic))
            .map(Idea.Choice::name)
            .collect(joining(", "));
    return new Option(topic, named.isEmpty() ? UNDECIDED : named, "", List.of());
  }
}
