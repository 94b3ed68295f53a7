package dev.tenon.workflow.thinking;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.flow.Request;
import dev.tenon.flow.Waiting;
import dev.tenon.format.own.Sections;
import dev.tenon.os.Hash;
import dev.tenon.os.StoredAs;
import dev.tenon.os.Words;
import dev.tenon.project.Prompts;
import dev.tenon.workflow.document.Answers;
import dev.tenon.workflow.drafting.Signoff;
import dev.tenon.workflow.thinking.Answer.Basis;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Applies a technique: its questions, the dialogue on each, and the synthesis. */
record Conversation(Flow flow, Prompts prompts, String situation, Technique technique) {
  static final String ROLE = "planner";
  private static final String MORE = "more suggestions";
  private static final String SKIP = "skip";
  private static final String MOVE_ON = "move on";

  @StoredAs("Reply")
  record Reply(
      @JsonPropertyDescription("A few sentences") String reply,
      @JsonPropertyDescription("Two to four new answers to the question")
          List<String> suggestions) {
    List<String> problems() {
      return reply.isBlank()
              || suggestions.size() < 2
              || suggestions.size() > 4
              || suggestions.stream().anyMatch(String::isBlank)
          ? List.of("give a reply, and 2 to 4 suggestions")
          : List.of();
    }
  }

  Round hold(List<Round> earlier) {
    Sheet sheet = technique.sheet();
    List<String> findings = List.of();
    if (flow.canThink(ROLE)) {
      Flow.Found<Sheet> found =
          flow.research(
              "questions-" + technique.id(),
              ROLE,
              prompt(
                  "technique",
                  Map.of(
                      "about",
                      technique.about(),
                      "critique",
                      technique.mode() == Mode.CRITIQUE,
                      "stock",
                      Prompts.material(
                          Sections.list(sheet.questions().stream().map(Sheet.Query::question))),
                      "earlier",
                      Prompts.material(
                          earlier.stream().map(Round::dialogue).collect(joining("\n"))))),
              Sheet.class,
              made -> made.problems(technique.sheet()));
      sheet = found.value();
      findings =
          Objects.requireNonNullElse(sheet.findings(), List.<String>of()).stream()
              .map(fact -> fact + (found.fromMemory() ? " (not looked up on the web)" : ""))
              .toList();
    }
    var round = new Round(technique, findings, answers(sheet, findings), Synthesis.of(List.of()));
    return new Round(
        technique,
        findings,
        round.answers(),
        round.isAnswered() && flow.canThink(ROLE) && !flow.crew().isEconomical()
            ? flow.think(
                "synthesis-" + technique.id(),
                ROLE,
                prompt("synthesis", Map.of("dialogue", Prompts.material(round.dialogue()))),
                Synthesis.class,
                Synthesis::problems)
            : Synthesis.of(round.answers()));
  }

  /** A terminal gets one question at a time, and a caller all at once. */
  private List<Answer> answers(Sheet sheet, List<String> findings) {
    var answers = new ArrayList<Answer>();
    var open = new ArrayList<Request>();
    boolean movedOn = false;
    int count = sheet.questions().size();
    for (int at = 0; at < count && !(movedOn && (flow.isAttended() || flow.isUnattended())); at++) {
      String lead =
          (at > 0
                  ? ""
                  : (technique.name()
                              + ". "
                              + technique.about()
                              + "\n"
                              + Sections.list(findings.stream()))
                          .strip()
                      + (flow.canThink(ROLE)
                          ? "\nTake a suggestion, answer in your own words, or ask back (end with ?).\n\n"
                          : "\nTake a suggestion, or answer in your own words. What ends in ? is kept as an open question.\n\n"))
              + (at + 1)
              + "/"
              + count
              + " ";
      try {
        Answer answer = discuss(technique.id() + "-" + (at + 1), lead, sheet.questions().get(at));
        answers.add(answer);
        movedOn |= answer.basis() == Basis.MOVED_ON;
      } catch (Waiting waiting) {
        open.addAll(movedOn ? List.of() : waiting.requests());
      }
    }
    if (!open.isEmpty()) {
      var keys = new HashSet<String>();
      throw new Waiting(
          flow.id(), open.stream().filter(request -> keys.add(request.key())).toList());
    }
    return answers;
  }

  private Answer discuss(String stem, String lead, Sheet.Query query) {
    var asides = new ArrayList<String>();
    var reply = new Reply("", query.suggestions());
    for (int turn = 1; ; turn++) {
      String key = Signoff.key(stem, turn);
      Answer answer =
          ask(
              key,
              turn == 1 ? lead : reply.reply() + "\n\n",
              query.question(),
              reply.suggestions(),
              asides);
      if (answer.basis() != Basis.OPEN) {
        return answer;
      } else if (flow.canThink(ROLE)) {
        asides.add("Suggested: " + String.join("; ", reply.suggestions()));
        asides.add("Asked: " + answer.text());
        reply =
            flow.research(
                    "reply-" + key,
                    ROLE,
                    prompt(
                        "aside",
                        Map.of(
                            "dialogue",
                            Prompts.material(
                                query.question() + "\n" + Sections.list(asides.stream())))),
                    Reply.class,
                    Reply::problems)
                .value();
        asides.add("Reply: " + reply.reply());
      } else if (answer.text().equals(MORE)) {
        reply =
            new Reply("More suggestions need a model (--agent or --host).", query.suggestions());
      } else {
        return answer;
      }
    }
  }

  /** Kept whole, so that a flow that goes on with other flags still knows who gave each answer. */
  private Answer ask(
      String key, String lead, String question, List<String> suggestions, List<String> asides) {
    return flow.once(
        "said-" + key + "-" + Hash.of(question).substring(0, 8),
        Answer.class,
        () -> {
          String[] options =
              Stream.concat(
                      suggestions.stream().map(Words::oneLine),
                      flow.canThink(ROLE)
                          ? Stream.of(MORE, SKIP, MOVE_ON)
                          : Stream.of(SKIP, MOVE_ON))
                  .toArray(String[]::new);
          String said = flow.ask(key, Question.of(lead + question, options));
          String text =
              said.equalsIgnoreCase("more")
                  ? MORE
                  : Answers.isUnknown(said) && !List.of(options).contains(said) ? SKIP : said;
          Basis basis =
              switch (text) {
                case SKIP, "" -> Basis.SKIPPED;
                case MOVE_ON -> Basis.MOVED_ON;
                case MORE -> Basis.OPEN;
                default ->
                    flow.isUnattended() && text.equals(options[0])
                        ? (flow.canThink(ROLE) ? Basis.INFERRED : Basis.UNASKED)
                        : text.matches("(?s).*[?？]") && !List.of(options).contains(text)
                            ? Basis.OPEN
                            : Basis.SAID;
              };
          return new Answer(question, text, basis, List.copyOf(asides));
        });
  }

  private String prompt(String name, Map<String, Object> own) {
    var values = new HashMap<>(own);
    values.putAll(
        Map.of(
            "situation", situation, "name", technique.name(), "mode", technique.mode().toString()));
    return prompts.render(name, values);
  }
}
