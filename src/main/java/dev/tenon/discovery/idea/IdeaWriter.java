package dev.tenon.discovery.idea;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.feature.documents.IdeaState;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.Strings;
import dev.tenon.text.TextLines;
import dev.tenon.text.markdown.FrontMatter;
import dev.tenon.text.markdown.MarkdownBuilder;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Files;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Stream;

/**
 * Writes the changes of one command to an idea's folder. {@code state.json} is written last, and
 * every earlier write can safely be repeated, so a command that is resumed after a crash is
 * recorded only once.
 */
record IdeaWriter(WorkflowContext context, String name) {
  StoredIdea write(IdeaChanges ideaChanges) {
    Project project = context.project();
    String id = context.session().id();
    String date =
        context
            .flow()
            .once("date", String.class, () -> LocalDate.now(ZoneId.systemDefault()).toString());
    return ProcessLock.with(
        project.writeLock(),
        () -> {
          StoredIdea old = StoredIdea.read(project, name);
          if (isRecorded(old, id)) {
            return old;
          }
          StoredIdea idea = withUpdatedState(old, ideaChanges, id, date);
          MarkdownDocument draft = updatedDraft(idea, ideaChanges);
          String heading = "## " + date + " " + ideaChanges.step.word() + "\n<!-- " + id + " -->";
          append(
              idea,
              "notes.md",
              "Notes",
              heading,
              Stream.concat(
                      ideaChanges.notes.stream(),
                      ideaChanges.remarks.stream().map(IdeaChanges::escapeMarkdown))
                  .toList());
          append(idea, "competitors.md", "Competitors", heading, ideaChanges.competitors);
          append(idea, "market.md", "Market", heading, ideaChanges.market);
          if (!Files.exists(draft.path()) || !draft.text().equals(old.document().text())) {
            draft.saveWithBackup();
          }
          writeOverview(idea);
          FileOperations.write(
              project.requireInsideCheckout(idea.file(StoredIdea.STATE)),
              idea.storedState().map(project.environment().secrets()::replaceWithVariables) + "\n");
          return idea;
        });
  }

  private static boolean isRecorded(StoredIdea idea, String flow) {
    return idea.history().stream().anyMatch(sitting -> sitting.string("id").equals(flow));
  }

  private static StoredIdea withUpdatedState(
      StoredIdea old, IdeaChanges ideaChanges, String id, String date) {
    Json ratings = new Json().putAll(old.storedState().object("ratings"));
    ideaChanges.ratings.forEach((point, rating) -> ratings.put(point.key(), rating.json()));
    Json entry =
        new Json()
            .put("id", id)
            .put("date", date)
            .put("kind", ideaChanges.step.word())
            .put("summary", Strings.head(Strings.oneLine(ideaChanges.summary), 160))
            .put(
                "forced",
                ideaChanges.overriddenConditions.isEmpty()
                    ? null
                    : ideaChanges.overriddenConditions);
    Json stored =
        new Json()
            .putAll(old.storedState())
            .putAll(ideaChanges.state)
            .put("created", requireNonNullElse(old.storedState().optional("created"), date))
            .put("updated", date)
            .put("ratings", ratings)
            .put(
                "findings",
                Stream.concat(
                        old.storedState().strings("findings").stream(),
                        ideaChanges.findings.stream())
                    .distinct()
                    .toList())
            .put("sittings", Stream.concat(old.history().stream(), Stream.of(entry)).toList());
    var idea = new StoredIdea(old.project(), old.name(), stored);
    var readiness = new IdeaReadiness(idea);
    if (ideaChanges.step == IdeaWorkflow.Step.VALIDATE) {
      entry.put("summary", "Verdict: " + readiness.verdict());
    }
    stored.put(
        "state",
        switch (ideaChanges.step) {
          case NEW, EXPLORE -> IdeaState.EXPLORING;
          case RESEARCH -> IdeaState.RESEARCHING;
          case VALIDATE ->
              !readiness.isValidated()
                  ? IdeaState.RESEARCHING
                  : IdeaState.fromJson(old.storedState()) == IdeaState.READY
                      ? IdeaState.READY
                      : IdeaState.REFINING;
          case REFINE -> IdeaState.REFINING;
          case PARK -> IdeaState.PARKED;
          case GRADUATE -> IdeaState.READY;
        });
    return idea;
  }

  /**
   * Returns the draft with the changes applied. It also records, in the idea's state, the digests
   * of the sections that hold only Tenon's text.
   */
  private static MarkdownDocument updatedDraft(StoredIdea idea, IdeaChanges ideaChanges) {
    MarkdownDocument document =
        Files.exists(idea.file(StoredIdea.DRAFT)) || ideaChanges.title.isBlank()
            ? idea.document()
            : idea.blankDraft(ideaChanges.title);
    var draft = new IdeaDraftEditor(document.text());
    Json written = new Json().putAll(idea.storedState().object("written"));
    var rewritten = new LinkedHashMap<String, String>();
    ideaChanges.rewritten.forEach((ideaSection, text) -> rewritten.put(ideaSection.heading, text));
    if (!ideaChanges.ratings.isEmpty()) {
      rewritten.put(IdeaSection.EVIDENCE, evidenceSection(idea, draft, ideaChanges));
    }
    var added = new HashMap<String, String>();
    ideaChanges.added.forEach((ideaSection, text) -> added.put(ideaSection.heading, text));
    for (String heading : IdeaSection.HEADINGS) {
      if (rewritten.containsKey(heading) || added.containsKey(heading)) {
        boolean edited = idea.isEdited(draft, heading);
        String body = rewritten.getOrDefault(heading, draft.sectionText(heading));
        draft =
            (edited ? draft.withLinesAdded(heading, body) : draft.withSection(heading, body))
                .withLinesAdded(heading, added.getOrDefault(heading, ""));
        written.put(heading, edited ? "" : draft.digest(heading));
      }
    }
    idea.storedState().put("written", written);
    draft =
        draft
            .withoutItems(IdeaSection.OPEN, ideaChanges.settledItems)
            .withLinesAdded(
                IdeaSection.OPEN,
                MarkdownBuilder.list(ideaChanges.openQuestions.stream().distinct().toList()))
            .withoutItems(IdeaSection.BACKLOG, ideaChanges.settledItems)
            .withLinesAdded(IdeaSection.BACKLOG, MarkdownBuilder.list(ideaChanges.researchItems));
    return new MarkdownDocument(idea.project(), document.path(), draft.text());
  }

  /** Lists the evidence that no other section of the draft states, each piece once. */
  private static String evidenceSection(
      StoredIdea idea, IdeaDraftEditor draft, IdeaChanges ideaChanges) {
    var stated =
        new StringBuilder(
            Strings.normalizeWords(
                Stream.of(IdeaSection.values())
                    .map(
                        section ->
                            ideaChanges.rewritten.getOrDefault(
                                    section, draft.sectionText(section.heading))
                                + " "
                                + ideaChanges.added.getOrDefault(section, ""))
                    .collect(joining(" "))));
    var lines = new ArrayList<String>();
    for (IdeaValidationCriterion point : IdeaValidationCriterion.values()) {
      IdeaEvidenceRating rating = idea.rating(point);
      String words = Strings.normalizeWords(rating.draftText());
      if (point != IdeaValidationCriterion.SIMPLICITY
          && rating.isSufficient()
          && stated.indexOf(words) < 0) {
        lines.add(point.title + " (" + rating.level().word() + "): " + rating.draftText());
        stated.append(' ').append(words);
      }
    }
    return MarkdownBuilder.list(lines);
  }

  private static void append(
      StoredIdea idea, String file, String title, String heading, List<String> paragraphs) {
    String old = textOf(idea, file, title);
    String end = new TextLines(old, file).lineEnd(0);
    if (!paragraphs.isEmpty() && !old.contains(heading.replace("\n", end))) {
      String entry =
          (old.endsWith(end) ? "\n" : "\n\n")
              + heading
              + "\n\n"
              + String.join("\n\n", paragraphs)
              + "\n";
      new MarkdownDocument(idea.project(), idea.file(file), old + entry.replace("\n", end)).save();
    }
  }

  private static void writeOverview(StoredIdea idea) {
    var readiness = new IdeaReadiness(idea);
    IdeaDraftEditor overview =
        new IdeaDraftEditor(textOf(idea, "overview.md", "Overview"))
            .withSection(
                "Validation",
                !idea.hasRun(IdeaWorkflow.Step.VALIDATE)
                    ? "Verdict: " + readiness.verdict()
                    : "Verdict: "
                        + readiness.verdict()
                        + "\n\n"
                        + MarkdownBuilder.table(
                            List.of("Question", "Rating", "Rated by"),
                            IdeaValidationCriterion.VALIDATION.stream()
                                .map(
                                    point ->
                                        List.of(
                                            point.title,
                                            idea.rating(point).level().word(),
                                            idea.rating(point).by()))))
            .withSection(
                "Readiness",
                readiness.checklist().stream()
                    .map(item -> (item.met() ? "- [x] " : "- [ ] ") + item.title())
                    .collect(joining("\n")))
            .withSection(
                "Sittings",
                MarkdownBuilder.table(
                    List.of("Date", "Kind", "Summary"),
                    idea.history().stream()
                        .map(
                            sitting ->
                                List.of(
                                    sitting.string("date"),
                                    sitting.string("kind")
                                        + (sitting.has("forced") ? " --force" : ""),
                                    sitting.string("summary")))));
    new MarkdownDocument(idea.project(), idea.file("overview.md"), overview.text()).save();
  }

  private static String textOf(StoredIdea idea, String file, String title) {
    return MarkdownDocument.read(idea.project(), idea.file(file))
        .map(MarkdownDocument::text)
        .orElse(
            FrontMatter.MINIMAL + "# " + title + ": " + MarkdownBuilder.line(idea.name()) + "\n");
  }
}
