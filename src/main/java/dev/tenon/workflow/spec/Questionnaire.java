package dev.tenon.workflow.spec;

import static java.util.Objects.requireNonNull;

import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.os.Words;
import dev.tenon.workflow.document.Answers;
import dev.tenon.workflow.document.Criteria;
import dev.tenon.workflow.drafting.Signoff;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The interview with no model: fixed questions, whose answers Tenon scores by their words. */
final class Questionnaire {
  private static final Pattern BULLET =
      Pattern.compile("(?m)^\\h*(?:[-*+]|\\d+[.)])\\s+(?:\\[[ xX]]\\s+)?");

  private final Map<Dimension, String> answers = new EnumMap<>(Dimension.class);

  private final Chapters source;

  /** Asks until the answers suffice, or the user stops. */
  Questionnaire(Flow flow, String dump) {
    this.source = new Chapters(dump);
    for (Dimension dimension : Dimension.values()) {
      source.answer(dimension).ifPresent(text -> answers.put(dimension, text));
    }
    for (int round = 1; !confidence().suffices(); round++) {
      var questions = new LinkedHashMap<String, Question>();
      var keys = new HashMap<String, Dimension>();
      for (Dimension dimension : weak()) {
        String key = Signoff.key(dimension.name().toLowerCase(Locale.ROOT), round);
        keys.put(key, dimension);
        questions.put(
            key,
            Question.of(
                (questions.isEmpty()
                        ? confidence().describe() + " Answer `stop` to end the questions early.\n\n"
                        : "")
                    + (fault(dimension) + " " + dimension.question).strip()));
      }
      Round asked = Round.ask(flow, questions);
      asked
          .answers()
          .forEach(
              (key, answer) -> {
                if (!Answers.isUnknown(answer)) {
                  answers.put(requireNonNull(keys.get(key)), answer);
                }
              });
      if (asked.stopped()) {
        return;
      }
    }
  }

  /** The items of an answer, which a list, line ends or semicolons divide. */
  static List<String> items(String answer) {
    return Stream.of(answer.split(BULLET.matcher(answer).find() ? BULLET.pattern() : ";|\\R"))
        .map(item -> Words.oneLine(item).replaceFirst("^\\[[ xX]] ", ""))
        // "It must:" only leads into a list.
        .filter(item -> !item.endsWith(":") || !Words.oneLine(answer).startsWith(item))
        .filter(item -> !item.isEmpty())
        .toList();
  }

  Confidence confidence() {
    var points = new EnumMap<Dimension, Integer>(Dimension.class);
    for (Dimension dimension : Dimension.values()) {
      points.put(
          dimension,
          answer(dimension).isEmpty()
              ? 0
              : fault(dimension).isEmpty() ? Confidence.FULL : Confidence.HALF);
    }
    return new Confidence(points);
  }

  Interview interview() {
    return new Interview(
        confidence(),
        source.decisions(),
        Stream.concat(
                weak().stream()
                    .map(
                        dimension ->
                            (fault(dimension) + " " + dimension.question.replaceFirst("\\?.*", "?"))
                                .strip()),
                source.open().stream())
            .toList());
  }

  Contract contract(String title) {
    return new Contract(
        title,
        answer(Dimension.PROBLEM),
        items(answer(Dimension.GOALS)),
        items(answer(Dimension.SUCCESS)),
        items(answer(Dimension.SCOPE)),
        items(answer(Dimension.CONSISTENCY)),
        List.of());
  }

  private List<Dimension> weak() {
    Confidence confidence = confidence();
    return Arrays.stream(Dimension.values())
        .filter(dimension -> confidence.of(dimension) < Confidence.FULL)
        .toList();
  }

  private String answer(Dimension dimension) {
    return answers.getOrDefault(dimension, "").strip();
  }

  private String fault(Dimension dimension) {
    Stream<String> items = items(answer(dimension)).stream();
    return switch (dimension) {
      case PROBLEM -> "";
      case GOALS, SUCCESS, SCOPE ->
          items
              .flatMap(item -> Criteria.vagueWord(item).stream())
              .findFirst()
              .map(
                  word ->
                      "\"" + word + "\" could mean anything: give a number, or what must be seen.")
              .orElse("");
      case CONSISTENCY ->
          items
              .filter(
                  item -> items(answer(Dimension.SCOPE)).stream().anyMatch(item::equalsIgnoreCase))
              .findFirst()
              .map(item -> "\"" + item + "\" is both in and out.")
              .orElse("");
    };
  }
}
