package dev.tenon.discovery.thinking;

import static java.util.stream.Collectors.joining;

import dev.tenon.discovery.thinking.BrainstormCritiqueSubject.Kind;
import dev.tenon.document.SourceDocument;
import dev.tenon.feature.documents.FeatureDocumentFinder;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.feature.documents.MistypedNameGuard;
import dev.tenon.flow.FlowSession;
import dev.tenon.flow.NonAnswerDetector;
import dev.tenon.flow.Question;
import dev.tenon.model.TaskField;
import dev.tenon.planning.backlog.BacklogEntryFinder;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownBuilder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the document, feature, idea or text that a command's arguments refer to. */
record BrainstormCritiqueSubjectResolver(
    Project project, FlowSession session, BrainstormCritiqueArguments request) {
  private static final String AS_IT_IS = "go on with my own words";

  static Optional<Path> existingFile(Project project, String words) {
    return FileOperations.tryResolve(project.directory(), words)
        .map(Path::normalize)
        .filter(Files::isRegularFile);
  }

  BrainstormCritiqueSubject find() {
    SourceDocument source = request.source();
    if (source != null) {
      Kind kind =
          request.words().equals("-")
              ? Kind.TEXT
              : request.words().matches("(?i)https?://.*|.*\\.(?:html?|[jt]sx|vue|svelte)")
                  ? Kind.PAGE
                  : Kind.FILE;
      String title = kind == Kind.TEXT ? title(source.text()) : source.name();
      boolean code =
          request
              .words()
              .matches(
                  "(?i)(?!https?://).*\\.(?:[jt]sx?|vue|svelte|java|py|rb|go|rs|c|cpp|cs|json|ya?ml)");
      return withNewDocument(kind, title, code ? Strings.codeBlock(source.text()) : source.text());
    }
    String words = request.words().isBlank() ? defaultSubject() : request.words();
    return findByName(words).orElseGet(() -> fromText(words));
  }

  private Optional<BrainstormCritiqueSubject> findByName(String words) {
    if (words.equals("concept")) {
      return Optional.of(fromFile(new FeatureDocumentFinder(project).concept()));
    }
    return existingFile(project, words)
        .map(this::fromFile)
        .or(
            () ->
                words.matches("(?U)[\\w-]+(?:/[\\w-]+)?")
                    ? fromFeature(words).or(() -> fromIdea(words)).or(() -> fromBacklogEntry(words))
                    : Optional.empty());
  }

  /**
   * Chooses a subject when the command has no arguments. It takes the output of the previous
   * pipeline step, and asks the user unless there is exactly one candidate.
   */
  private String defaultSubject() {
    var found = new ArrayList<Path>();
    FileOperations.list(project.file("features")).stream()
        .filter(folder -> !Files.exists(folder.resolve("spec.md")))
        .forEach(folder -> found.add(folder.resolve("idea.md")));
    found.add(new FeatureDocumentFinder(project).concept());
    found.removeIf(file -> !Files.isRegularFile(file));
    if (found.isEmpty()) {
      FileOperations.list(project.file("ideas"))
          .forEach(folder -> draft(folder).ifPresent(found::add));
    }
    String[] options = found.stream().map(project::displayPath).toArray(String[]::new);
    return options.length == 1
        ? options[0]
        : session
            .flow()
            .ask(
                "subject",
                Question.personal(
                    "What is it about? Name a file, a feature or an idea, or describe it in a few sentences."
                        + (session.responders().isHosted()
                            ? " If your conversation has been about it, sum that up and have your user confirm it."
                            : ""),
                    options));
  }

  private Optional<BrainstormCritiqueSubject> fromFeature(String name) {
    Path folder = new FeatureDocumentFinder(project).folder(name);
    String[] files =
        Stream.of("contract.md", "spec.md", "design.md", "idea.md")
            .filter(file -> Files.isRegularFile(folder.resolve(file)))
            .toArray(String[]::new);
    return files.length == 0
        ? Optional.empty()
        : Optional.of(
            fromFile(
                folder.resolve(
                    files.length == 1
                        ? files[0]
                        : session
                            .flow()
                            .ask(
                                "document",
                                Question.closed(
                                    "Which document of " + name + " do you want to refine?",
                                    files)))));
  }

  private Optional<BrainstormCritiqueSubject> fromIdea(String name) {
    Path folder = project.file("ideas").resolve(name);
    return Files.isDirectory(folder)
        ? Optional.of(fromFile(draft(folder).orElse(folder.resolve("draft.md"))))
        : Optional.empty();
  }

  private static Optional<Path> draft(Path idea) {
    return Stream.of("draft.md", "overview.md")
        .map(idea::resolve)
        .filter(Files::isRegularFile)
        .findFirst();
  }

  private Optional<BrainstormCritiqueSubject> fromBacklogEntry(String words) {
    return new BacklogEntryFinder(project)
        .findByName(words)
        .map(
            entry ->
                fromFeature(entry.feature())
                    .orElseGet(
                        () ->
                            new BrainstormCritiqueSubject(
                                isPage(entry.feature()) ? Kind.PAGE : Kind.FEATURE,
                                entry.feature(),
                                new FeatureDocumentFinder(project)
                                    .folder(entry.feature())
                                    .resolve("idea.md")
                                    .toString(),
                                ("# " + entry.task().title() + "\n\n" + entry.task().description())
                                        .strip()
                                    + "\n",
                                conceptText())));
  }

  private boolean isPage(String feature) {
    return new PlanResolver(project)
        .lists().stream()
            .flatMap(list -> list.read().task(feature).stream())
            .anyMatch(task -> task.get(TaskField.TYPE).orElse("").equalsIgnoreCase("page"));
  }

  private String conceptText() {
    return MarkdownDocument.read(project, new FeatureDocumentFinder(project).concept())
        .map(MarkdownDocument::body)
        .orElse("");
  }

  private BrainstormCritiqueSubject fromFile(Path file) {
    String text = project.read(file).content();
    if (new MarkdownDocument(project, file, text).body().isBlank()) {
      throw new InputException(
          ErrorCode.EMPTY_SOURCE,
          project.displayPath(file) + " is empty",
          "write a few sentences in it, or give them as the argument");
    }
    Path folder = FileOperations.parent(file);
    String name = String.valueOf(folder.getFileName());
    if (FileOperations.parent(folder).equals(project.file("features"))) {
      String others =
          new FeatureDocumentFinder(project)
              .documentPaths(name).stream()
                  .map(project.root()::resolve)
                  .filter(other -> !other.equals(file))
                  .flatMap(other -> MarkdownDocument.read(project, other).stream())
                  .map(other -> Strings.head(other.body(), 6000))
                  .collect(joining("\n\n"));
      return new BrainstormCritiqueSubject(
          isPage(name) ? Kind.PAGE : Kind.FEATURE,
          name,
          file.toString(),
          text,
          others.isEmpty() ? conceptText() : others);
    } else if (FileOperations.parent(folder).equals(project.file("ideas"))) {
      return new BrainstormCritiqueSubject(Kind.IDEA, name, file.toString(), text, "");
    }
    Kind kind =
        file.equals(new FeatureDocumentFinder(project).concept())
            ? Kind.CONCEPT
            : usesVault() && ObsidianVault.containsIdea(project, file) ? Kind.NOTE : Kind.FILE;
    return new BrainstormCritiqueSubject(kind, "", file.toString(), text, "");
  }

  private boolean usesVault() {
    return project.config().vault().path() != null && !Objects.equals(request.vault(), false);
  }

  private BrainstormCritiqueSubject fromText(String words) {
    if (words.matches("\\S*(?:/\\S*|\\.(?:md|txt|pdf|docx))")) {
      throw new InputException(
          ErrorCode.NOT_FOUND,
          words + " is not a file",
          "give the path of a file, or describe the subject in words");
    }
    List<Path> notes = usesVault() ? ObsidianVault.open(project, session).search(words) : List.of();
    if (!notes.isEmpty()) {
      var options = new ArrayList<>(notes.stream().map(Path::toString).toList());
      // --yes takes the first option, and would rewrite that note. A note therefore comes first
      // only if its name matches exactly.
      options.add(
          ObsidianVault.noteName(notes.get(0)).equalsIgnoreCase(words) ? options.size() : 0,
          AS_IT_IS);
      String chosen =
          session
              .flow()
              .ask(
                  "note",
                  Question.closed(
                      "Your vault has notes on this. Start from one?",
                      options.toArray(String[]::new)));
      if (!chosen.equals(AS_IT_IS)) {
        return fromFile(Path.of(chosen));
      }
    }
    var featureDocuments = new FeatureDocumentFinder(project);
    if (notes.isEmpty()) {
      MistypedNameGuard.rejectNearMiss(
          words,
          Stream.of(
              List.of("concept"),
              featureDocuments.features(),
              featureDocuments.ideas(),
              featureDocuments.backlogIds()));
    }
    String more =
        words.length() >= 30
            ? AS_IT_IS
            : session
                .flow()
                .ask(
                    "more",
                    Question.of(
                        "\""
                            + words
                            + "\" is not enough to work with. What is it, who is it for, and what do they get from it?",
                        AS_IT_IS));
    return withNewDocument(
        Kind.TEXT,
        title(words),
        more.equals(AS_IT_IS) || NonAnswerDetector.isUnknown(more) ? words : words + "\n\n" + more);
  }

  private static String title(String text) {
    return Strings.head(
        Strings.oneLine(text.strip().split("\\R|[.!?]\\s", 2)[0]).replaceFirst("^#+ ", ""), 60);
  }

  /**
   * Creates a subject that is not a document yet. Its file is named after its text, so a second
   * session on the same text continues from that file.
   */
  private BrainstormCritiqueSubject withNewDocument(Kind kind, String title, String text) {
    Path file =
        existingFile(project, request.words())
            .map(source -> BrainstormCritiqueRecordStore.folderFor(project, source))
            .orElse(project.file("thinking"))
            .resolve(SafeNames.slug(title, 40) + "-" + Hashes.of(text).substring(0, 6) + ".md");
    return new BrainstormCritiqueSubject(
        kind,
        "",
        file.toString(),
        MarkdownDocument.read(project, file)
            .map(MarkdownDocument::text)
            .orElseGet(
                () ->
                    "# "
                        + MarkdownBuilder.line(title)
                        + "\n\n"
                        + MarkdownBuilder.block(text)
                        + "\n"),
        "");
  }
}
