package dev.tenon.workflow.thinking;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.flow.Flow;
import dev.tenon.format.own.Sections;
import dev.tenon.os.InputException;
import dev.tenon.os.StoredAs;
import dev.tenon.os.Words;
import dev.tenon.project.Project;
import dev.tenon.project.Prompts;
import dev.tenon.workflow.document.Lint;
import dev.tenon.workflow.document.Listing;
import dev.tenon.workflow.document.Md;
import dev.tenon.workflow.document.Paper;
import dev.tenon.workflow.drafting.Signoff;
import dev.tenon.workflow.scope.SpecReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Makes the refined document from the rounds. */
record Refinement(Flow flow, Project project, String situation, List<Round> rounds) {
  private static final String VALIDATION = "Validation";
  private static final Pattern HISTORY =
      Pattern.compile(
          "(?im)^#+ +(?:change ?log|changes|what (?:has )?changed|original (?:idea|version|text))\\s*$");
  private static final Pattern TASK = Pattern.compile("(?m)^\\h*[-*+] \\[.] \\S+");

  @StoredAs("Rewrite")
  record Rewrite(
      @JsonPropertyDescription("The whole document in Markdown, without front matter")
          String document) {}

  /** {@code wishes} are what the user wants changed in the {@code previous} proposal. */
  String of(int turn, Paper old, List<String> wishes, String previous) {
    if (!flow.canThink(Conversation.ROLE)) {
      return withAnswers(old.text());
    }
    String prompt =
        new Prompts(project)
            .render(
                "refine",
                Map.of(
                    "situation",
                    situation,
                    "document",
                    Prompts.material(old.body()),
                    "dialogue",
                    Prompts.material(rounds.stream().map(Round::markdown).collect(joining("\n\n"))),
                    "inferred",
                    infers(),
                    "wishes",
                    Sections.list(wishes.stream()),
                    "previous",
                    Prompts.material(wishes.isEmpty() ? "" : previous)));
    String text =
        withBody(
            old,
            flow.think(
                    Signoff.key("refine", turn),
                    Conversation.ROLE,
                    prompt,
                    Rewrite.class,
                    rewrite -> problems(old, rewrite.document()))
                .document());
    // The verdict, and that it was forced, is Tenon's record and no model's to revise.
    return old.section(VALIDATION).startsWith("Verdict:")
        ? Sections.ofDocument(text).with(VALIDATION, old.section(VALIDATION))
        : text;
  }

  /** The front matter and the line ends stay as they are. */
  static String withBody(Paper old, String body) {
    String end = old.text().contains("\r\n") ? "\r\n" : "\n";
    String front =
        old.text().substring(0, old.text().length() - old.body().stripLeading().length());
    return front
        + Words.printable(body.strip().lines().collect(joining("\n"))).replace("\n", end)
        + end;
  }

  private boolean infers() {
    return rounds.stream()
        .flatMap(round -> round.answers().stream())
        .anyMatch(answer -> answer.basis() == Answer.Basis.INFERRED);
  }

  private String withAnswers(String original) {
    String text = original;
    for (Round round : rounds) {
      for (Answer answer : round.answers()) {
        String item = Md.list(List.of(answer.line()));
        if (answer.counts() && !text.contains(item)) {
          text =
              Listing.add(
                  text,
                  answer.basis() == Answer.Basis.OPEN
                      ? "Open questions"
                      : Md.line(round.technique().heading()),
                  List.of(item),
                  false);
        }
      }
    }
    return text;
  }

  private List<String> problems(Paper old, String body) {
    if (body.isBlank() || body.strip().matches("(?s)(?:---|```(?:markdown|md)\\b).*")) {
      return List.of("give the document itself, with no front matter and no fence around it");
    }
    var problems = new ArrayList<String>();
    rounds.stream()
        .map(round -> round.technique().name())
        .filter(name -> body.contains(name) && !old.text().contains(name))
        .forEach(name -> problems.add("do not name the technique " + name));
    if (HISTORY.matcher(body).find() && !HISTORY.matcher(old.text()).find()) {
      problems.add("leave out the account of what changed");
    }
    if (infers() && !body.contains(Answer.INFERRED)) {
      problems.add("mark what rests on inferred answers with " + Answer.INFERRED);
    }
    var refined = new Paper(project, old.path(), withBody(old, body));
    try {
      List<String> kept = ids(refined);
      ids(old).stream()
          .filter(id -> !kept.contains(id))
          .forEach(id -> problems.add(id + " is lost; keep it under that id"));
      List<String> known = faults(old);
      faults(refined).stream().filter(fault -> !known.contains(fault)).forEach(problems::add);
    } catch (InputException unreadable) {
      problems.add(unreadable.explanation());
    }
    return problems;
  }

  private static List<String> ids(Paper paper) {
    return Stream.concat(
            SpecReader.in(paper.text(), paper.name()).stream().map(stated -> stated.id()),
            TASK.matcher(paper.text())
                .results()
                .map(task -> task.group().strip())
                .filter(task -> task.matches(".*[\\d-].*] .*[\\d-].*")))
        .toList();
  }

  // That a contract loses its approval is no fault of the text.
  private static List<String> faults(Paper paper) {
    return Lint.of(paper, List.of()).stream()
        .filter(problem -> !problem.code().equals("unapproved"))
        .map(problem -> problem.message() + "; " + problem.remedy())
        .toList();
  }
}
