package dev.tenon.workflow.idea;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.format.own.Sections;
import dev.tenon.os.StoredAs;
import dev.tenon.os.Words;
import dev.tenon.project.Prompts;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.document.Answers;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A sitting of {@code new}, {@code explore} or {@code refine}: questions, then a better draft. */
record Talk(Workbench bench, Recap recap, Sitting sitting) {
  private static final int MOST_QUESTIONS = 6;
  private static final int LONGEST_SUMMARY = 200;

  @StoredAs("Questions")
  record Questions(
      @JsonPropertyDescription("Each stands alone and asks one thing") List<String> questions) {}

  /** {@code given} is what the user wrote on the command line. */
  void hold(String title, String given) {
    var asking = new Asking(bench.flow());
    boolean opening = sitting.step == IdeaWorkflow.Step.NEW;
    String thought =
        opening && given.isBlank()
            ? asking
                .open(Map.of(Topic.SPARK.key(), Topic.SPARK.question()))
                .getOrDefault(Topic.SPARK.key(), "")
            : given;
    if (opening || !thought.isBlank()) {
      sitting.heard(opening ? Topic.SPARK.question() : "What is on your mind?", thought);
    }
    // From a bare name, a model could only make the idea up.
    boolean thinks = bench.flow().canThink("planner") && !(opening && Answers.isUnknown(thought));
    List<Topic> topics = Topic.of(sitting.step, new Draft(recap.draft()));
    if (thinks && !bench.flow().crew().isEconomical()) {
      topics = asking.isSilent() ? List.of() : tailored(topics, thought);
    }
    var prompts = new LinkedHashMap<String, String>();
    topics.forEach(topic -> prompts.put(topic.key(), prompt(topic)));
    Map<String, String> answers = asking.open(prompts);
    var said = new LinkedHashMap<Topic, String>();
    if (!Answers.isUnknown(thought)) {
      said.put(Topic.SPARK, thought);
    }
    for (Topic topic : topics) {
      String answer = answers.getOrDefault(topic.key(), "");
      boolean stands =
          answer.equalsIgnoreCase("same")
              ? !new Draft(recap.draft()).get(topic.part().heading).isEmpty()
              : answer.isEmpty() && !current(topic).isEmpty();
      if (!stands) {
        sitting.heard(topic.question(), answer);
      }
      if (!stands && !Answers.isUnknown(answer)) {
        said.put(topic, answer);
        if (topic.question().equals(Point.IMPACT.question)) {
          sitting.state.put(Point.IMPACT.key(), answer);
        }
      }
    }
    if (thinks) {
      revise(said);
    } else {
      transcribe(title, said);
    }
  }

  /** What the draft says already, where an answer would take its place. */
  private String current(Topic topic) {
    return topic.part() == Part.MVP || topic.part() == Part.SUCCESS || topic.part() == Part.OUT
        ? new Draft(recap.draft()).get(topic.part().heading)
        : "";
  }

  private String prompt(Topic topic) {
    return topic.question()
        + (current(topic).isEmpty()
            ? " (or \"skip\")"
            : " Say \"same\" to keep:\n" + current(topic));
  }

  private List<Topic> tailored(List<Topic> standard, String thought) {
    String prompt =
        recap.prompt(
            bench.project(),
            "idea-questions",
            values(
                thought,
                "topics",
                Prompts.material(Sections.list(standard.stream().map(Topic::question)))));
    List<String> questions =
        bench
            .flow()
            .think(
                "questions",
                "planner",
                prompt,
                Questions.class,
                reply ->
                    reply.questions.size() > MOST_QUESTIONS
                            || reply.questions.stream().anyMatch(String::isBlank)
                        ? List.of("ask " + MOST_QUESTIONS + " questions at most, and no empty one")
                        : List.of())
            .questions;
    return IntStream.range(0, questions.size())
        .mapToObj(at -> new Topic("q" + (at + 1), Words.oneLine(questions.get(at)), Part.CONCEPT))
        .toList();
  }

  private void revise(Map<Topic, String> said) {
    String words =
        said.entrySet().stream()
            .map(
                entry ->
                    (entry.getKey().equals(Topic.SPARK)
                            ? ""
                            : "Asked: " + entry.getKey().question() + "\n")
                        + entry.getValue())
            .collect(joining("\n\n"));
    Map<String, Object> values =
        values(words, "edited", recap.edited().stream().map(Part::name).collect(joining(", ")));
    values.put("unanswered", Prompts.material(Sections.list(sitting.open.stream())));
    bench
        .flow()
        .think(
            "draft",
            "planner",
            recap.prompt(bench.project(), "idea-draft", values),
            Revision.class,
            reply -> reply.problems(sitting.step, new Draft(recap.draft()), bench.project()))
        .applyTo(sitting, !said.isEmpty());
  }

  private Map<String, Object> values(String said, String key, String value) {
    var values = new HashMap<String, Object>(Map.of("said", Prompts.material(said), key, value));
    Stream.of(IdeaWorkflow.Step.values())
        .forEach(step -> values.put(step.word(), step == sitting.step));
    return values;
  }

  /** The first sentence is the one-liner, if it is short enough, and the rest the concept. */
  private void divide(String spark) {
    String[] parts = spark.strip().split("(?<=[.!?])\\s+|(?<=[。！？])|\\R", 2);
    boolean fits = parts[0].length() <= LONGEST_SUMMARY;
    if (fits) {
      sitting.add(Part.SUMMARY, parts[0]);
    }
    if (!fits || (parts.length > 1 && !parts[1].isBlank())) {
      sitting.add(Part.CONCEPT, fits ? parts[1] : spark);
    }
  }

  private void transcribe(String title, Map<Topic, String> said) {
    said.forEach(
        (topic, answer) -> {
          if (topic.equals(Topic.SPARK) && sitting.step == IdeaWorkflow.Step.NEW) {
            divide(answer);
          } else if (current(topic).isEmpty()) {
            sitting.add(
                topic.part(), topic.isStandard() ? answer : topic.question() + " " + answer);
          } else {
            sitting.rewritten.put(topic.part(), Sitting.markdown(answer));
          }
        });
    sitting.summary = said.values().stream().findFirst().orElse("Nothing was answered");
    if (sitting.step == IdeaWorkflow.Step.NEW) {
      sitting.title = title;
      sitting.remarks.add(
          "First signal: "
              + Stream.of(Part.PROBLEM, Part.USERS, Part.ALTERNATIVES)
                  .map(
                      part ->
                          part.heading.toLowerCase(Locale.ROOT)
                              + (sitting.added.containsKey(part) ? " described" : " unknown"))
                  .collect(joining(", "))
              + "; no evidence is rated yet.");
    }
  }
}
