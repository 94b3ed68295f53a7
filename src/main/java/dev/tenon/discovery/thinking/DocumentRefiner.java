package dev.tenon.discovery.thinking;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.discovery.interview.ConversationalPhrases;
import dev.tenon.feature.SpecRequirementParser;
import dev.tenon.feature.documents.DocumentLinter;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.flow.FlowSession;
import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.TextLines;
import dev.tenon.text.markdown.MarkdownBuilder;
import dev.tenon.text.markdown.MarkdownListAppender;
import dev.tenon.text.markdown.MarkdownSections;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Produces the refined document from the answers to the techniques. A model rewrites the document;
 * without a model, the answers are appended to it.
 */
record DocumentRefiner(
    FlowSession session, Project project, String situation, List<TechniqueResult> rounds) {
  private static final String VALIDATION = "Validation";
  private static final Pattern HISTORY =
      Pattern.compile(
          "(?im)^#+ +(?:change ?log|changes|what (?:has )?changed|original (?:idea|version|text))\\s*$");
  private static final Pattern TASK = Pattern.compile("(?m)^\\h*[-*+] \\[.] \\S+");

  @StoredAs("Rewrite")
  record Rewrite(
      @JsonPropertyDescription("The whole document in Markdown, without front matter")
          String document) {}

  /**
   * Returns the refined text. {@code wishes} are the changes that the user has requested to the
   * {@code previous} proposal.
   */
  String refine(int turn, MarkdownDocument old, List<String> wishes, String previous) {
    if (!session.responders().canThink(TechniqueConversation.ROLE)) {
      return withAnswers(old.text());
    }
    String prompt =
        new PromptRenderer(project)
            .render(
                "refine",
                Map.of(
                    "situation",
                    situation,
                    "document",
                    PromptRenderer.wrapAsMaterial(old.body()),
                    "dialogue",
                    PromptRenderer.wrapAsMaterial(
                        rounds.stream().map(TechniqueResult::markdown).collect(joining("\n\n"))),
                    "inferred",
                    hasInferredAnswers(),
                    "wishes",
                    MarkdownSections.list(wishes.stream()),
                    "previous",
                    PromptRenderer.wrapAsMaterial(wishes.isEmpty() ? "" : previous)));
    String text =
        withBody(
            old,
            session
                .flow()
                .think(
                    DocumentApprovalPrompt.key("refine", turn),
                    TechniqueConversation.ROLE,
                    prompt,
                    Rewrite.class,
                    rewrite -> problems(old, rewrite.document()))
                .document());
    // Tenon wrote an idea's verdict, and whether --force was used. A model must not change that.
    // In the user's document, only the first word shows that the section is Tenon's.
    return old.section(VALIDATION).startsWith("Verdict:")
        ? MarkdownSections.ofDocument(text).withSection(VALIDATION, old.section(VALIDATION))
        : text;
  }

  /** Returns the document's text with a new body. Its front matter and line ends are kept. */
  static String withBody(MarkdownDocument old, String body) {
    String end = TextLines.lineEndOf(old.text());
    String front =
        old.text().substring(0, old.text().length() - old.body().stripLeading().length());
    return front
        + Strings.printable(body.strip().lines().collect(joining("\n"))).replace("\n", end)
        + end;
  }

  private boolean hasInferredAnswers() {
    return rounds.stream()
        .flatMap(round -> round.answers().stream())
        .anyMatch(answer -> answer.basis() == BrainstormQuestionAnswer.Basis.INFERRED);
  }

  private String withAnswers(String original) {
    String text = original;
    for (TechniqueResult round : rounds) {
      for (BrainstormQuestionAnswer answer : round.answers()) {
        String item = MarkdownBuilder.list(List.of(answer.line()));
        if (answer.wasAnswered() && !text.contains(item)) {
          text =
              MarkdownListAppender.add(
                  text,
                  answer.basis() == BrainstormQuestionAnswer.Basis.OPEN
                      ? "Open questions"
                      : MarkdownBuilder.line(round.technique().heading()),
                  List.of(item),
                  false);
        }
      }
    }
    return text;
  }

  private List<String> problems(MarkdownDocument old, String body) {
    if (body.isBlank() || body.strip().matches("(?s)(?:---|```(?:markdown|md)\\b).*")) {
      return List.of("give the document itself, with no front matter and no fence around it");
    }
    var problems = new ArrayList<String>();
    rounds.stream()
        .map(round -> round.technique().name())
        .filter(name -> body.contains(name) && !old.text().contains(name))
        .forEach(name -> problems.add("do not name the technique " + name));
    ConversationalPhrases.problems(body).stream()
        .filter(problem -> !ConversationalPhrases.problems(old.text()).contains(problem))
        .forEach(problems::add);
    if (HISTORY.matcher(body).find() && !HISTORY.matcher(old.text()).find()) {
      problems.add("leave out the summary of what changed");
    }
    if (hasInferredAnswers() && !body.contains(BrainstormQuestionAnswer.INFERRED)) {
      problems.add(
          "mark what is based on inferred answers with " + BrainstormQuestionAnswer.INFERRED);
    }
    var refined = new MarkdownDocument(project, old.path(), withBody(old, body));
    try {
      List<String> kept = ids(refined);
      ids(old).stream()
          .filter(id -> !kept.contains(id))
          .forEach(id -> problems.add(id + " is missing; keep it under that id"));
      List<String> known = lintProblems(old);
      lintProblems(refined).stream().filter(fault -> !known.contains(fault)).forEach(problems::add);
    } catch (InputException unreadable) {
      problems.add(unreadable.explanation());
    }
    return problems;
  }

  private static List<String> ids(MarkdownDocument markdown) {
    return Stream.concat(
            SpecRequirementParser.readRequirements(markdown.text(), markdown.name()).stream()
                .map(stated -> stated.id()),
            TASK.matcher(markdown.text())
                .results()
                .map(task -> task.group().strip())
                .filter(task -> task.matches(".*[\\d-].*] .*[\\d-].*")))
        .toList();
  }

  // Any edit makes a contract unapproved, so that problem is not the model's fault.
  private static List<String> lintProblems(MarkdownDocument markdown) {
    return DocumentLinter.findProblems(markdown, List.of()).stream()
        .filter(problem -> problem.code() != ErrorCode.UNAPPROVED)
        .map(problem -> problem.message() + "; " + problem.remedy())
        .toList();
  }
}
