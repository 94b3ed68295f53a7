package dev.tenon.discovery.thinking;

import dev.tenon.project.decisions.QuestionTopic;
import dev.tenon.system.Strings;
import dev.tenon.text.UnknownYamlKey;
import dev.tenon.text.Yaml;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A brainstorming or critique technique, which is a set of questions read from a YAML file.
 *
 * @param heading the heading under which answers are added if no model rewrites the document
 * @param words keywords with which a project ranks its own technique higher if there is no model
 * @param suits the kinds of subject for which it works best
 */
public record BrainstormCritiqueTechnique(
    String id,
    BrainstormCritiqueMode mode,
    String name,
    TechniqueGroup group,
    String about,
    String heading,
    List<String> words,
    List<String> suits,
    TechniqueQuestions techniqueQuestions) {

  static BrainstormCritiqueTechnique read(String id, String text, String file) {
    Yaml yaml = Yaml.parse(text, file, 1);
    required(yaml, "for");
    Yaml asked = yaml.section("questions");
    Yaml topics = yaml.section("topics");
    var technique =
        new BrainstormCritiqueTechnique(
            id,
            BrainstormCritiqueMode.valueOf(
                yaml.choice("for", "brainstorm", "critique").toUpperCase(Locale.ROOT)),
            required(yaml, "name"),
            TechniqueGroup.valueOf(
                yaml.choice("group", "universal", "creative", "product").toUpperCase(Locale.ROOT)),
            required(yaml, "about"),
            required(yaml, "heading"),
            yaml.strings("words"),
            yaml.strings("suits"),
            new TechniqueQuestions(
                asked.keys().stream()
                    .map(
                        question ->
                            new TechniqueQuestions.Query(
                                question, asked.strings(question), topicOf(question, topics)))
                    .toList(),
                null,
                null,
                null));
    for (UnknownYamlKey unknown : yaml.unknownKeys()) {
      throw yaml.invalid(
          unknown.key(),
          unknown.message(),
          unknown.suggestion() == null
              ? "remove it, or see docs/guides/brainstorm.md"
              : unknown.remedy());
    }
    List<String> kinds =
        Stream.of(BrainstormCritiqueSubject.Kind.values())
            .map(BrainstormCritiqueSubject.Kind::toString)
            .toList();
    if (!kinds.containsAll(technique.suits)) {
      throw yaml.invalid(
          "suits",
          "`suits` names an unknown kind of subject",
          "choose from " + String.join(", ", kinds));
    }
    List<String> problems = technique.techniqueQuestions.problems();
    if (!problems.isEmpty()) {
      throw yaml.invalid(
          "questions",
          problems.get(0),
          "write each under `questions` as `Question?: [Suggestion, Suggestion]`");
    }
    return technique;
  }

  private static @Nullable QuestionTopic topicOf(String question, Yaml topics) {
    return topics
        .string(question)
        .map(
            name ->
                QuestionTopic.named(name)
                    .orElseThrow(
                        () ->
                            topics.invalid(
                                question,
                                "there is no topic " + Strings.codeSpan(name),
                                "choose from " + QuestionTopic.allLabels())))
        .orElse(null);
  }

  private static String required(Yaml yaml, String key) {
    return yaml.string(key)
        .map(Strings::oneLine)
        .filter(value -> !value.isEmpty())
        .orElseThrow(
            () ->
                yaml.invalid(
                    key,
                    "this technique has no `" + key + "`",
                    "add it; docs/guides/brainstorm.md has an example"));
  }

  /** Returns its rank if no model has read the subject. A higher score comes first. */
  int score(BrainstormCritiqueSubject subject) {
    long keywords =
        words.stream()
            .filter(word -> TechniqueGroup.countMatches(Pattern.quote(word), subject.text()) > 0)
            .count();
    return 2 * (int) keywords
        + (suits.contains(subject.kind().toString()) ? 3 : 0)
        + (group == TechniqueGroup.CREATIVE && TechniqueGroup.isCreative(subject.text()) ? 3 : 0);
  }
}
