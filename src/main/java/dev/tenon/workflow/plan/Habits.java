package dev.tenon.workflow.plan;

import dev.tenon.flow.Approval;
import dev.tenon.flow.Binding;
import dev.tenon.flow.Question;
import dev.tenon.os.Disk;
import dev.tenon.os.Json;
import dev.tenon.plan.Logging;
import dev.tenon.plan.Preferences;
import dev.tenon.plan.Tests;
import dev.tenon.project.knowledge.Rules;
import dev.tenon.workflow.Workbench;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The user's preferences for tests, logging and docs. */
final class Habits {

  private Habits() {}

  /**
   * Flags come first, then the config, the rules and earlier answers. With {@code asking} the user
   * fills the gaps, once in a repository. Otherwise they are filled from what the repository shows.
   */
  static Preferences of(Workbench bench, Preferences flags, boolean asking) {
    Path file = bench.project().records().resolve("preferences.json");
    Preferences remembered =
        Json.load(file).map(json -> Binding.load(json, Preferences.class)).orElse(Preferences.NONE);
    Preferences known =
        flags
            .or(bench.project().config().preferences())
            .or(ProjectPreferences.stated(Rules.of(bench.project())))
            .or(remembered);
    if (!asking || bench.flow().isUnattended()) {
      return known.or(
          bench
              .flow()
              .once(
                  "shown-preferences",
                  Preferences.class,
                  () -> ProjectPreferences.shown(bench.project())));
    }
    var questions = new LinkedHashMap<String, Question>();
    if (known.tests() == null) {
      questions.put(
          "tests",
          Question.of(
              "Should agents write tests first, after the code, or none?",
              "first",
              "after",
              "none"));
    }
    if (known.logging() == null) {
      questions.put(
          "logging",
          Question.of(
              "How much should new code log: errors and key events, everything at debug level, or only warnings and errors?",
              "standard",
              "verbose",
              "minimal"));
    }
    if (known.docs() == null) {
      questions.put(
          "docs",
          Question.of("Should each task update the documentation that it affects?", "yes", "no"));
    }
    Map<String, String> answers = bench.flow().ask(questions);
    var answered =
        new Preferences(
            answer(
                answers,
                "tests",
                text ->
                    Tests.named(
                        Approval.isNo(text) || text.matches("no\\b.*|skip.*")
                            ? "none"
                            : Approval.isYes(text) ? "first" : text),
                bench),
            answer(
                answers,
                "logging",
                text -> Logging.named(Approval.isYes(text) ? "standard" : text),
                bench),
            answer(
                answers,
                "docs",
                text ->
                    Approval.isYes(text)
                        ? Optional.of(true)
                        : text.matches("no\\b.*|none|skip.*")
                            ? Optional.of(false)
                            : Optional.empty(),
                bench));
    if (!answered.equals(Preferences.NONE)) {
      Disk.write(file, Json.stored().putAll(Binding.store(answered.or(remembered))).toString());
    }
    return questions.isEmpty() ? known : of(bench, flags, true);
  }

  /** An answer that is none of the choices is forgotten, and so asked for again. */
  private static <T> @Nullable T answer(
      Map<String, String> answers,
      String key,
      Function<String, Optional<T>> reader,
      Workbench bench) {
    Optional<T> value =
        Optional.ofNullable(answers.get(key))
            .flatMap(text -> reader.apply(text.toLowerCase(Locale.ROOT)));
    if (value.isEmpty() && answers.containsKey(key)) {
      bench.flow().forget(key);
    }
    return value.orElse(null);
  }
}
