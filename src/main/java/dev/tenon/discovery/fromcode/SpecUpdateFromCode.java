package dev.tenon.discovery.fromcode;

import static java.util.stream.Collectors.toSet;

import dev.tenon.agent.AgentFactory;
import dev.tenon.discovery.fromcode.CodeChangeFinder.ChangedFile;
import dev.tenon.discovery.fromcode.CodeReadingPromptBuilder.Batch;
import dev.tenon.discovery.fromcode.SpecFromCodeReport.Change;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.feature.specs.EditableRequirementsDocument;
import dev.tenon.feature.specs.LivingSpecStore.CurrentRequirement;
import dev.tenon.model.TestFileRecognizer;
import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import dev.tenon.planning.drafting.SaveQuestion;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Edits the living specs in memory so that they match the code, and asks the user to approve the
 * result.
 */
final class SpecUpdateFromCode {
  private static final String KEY = "from-code";
  private static final String ROLE = "planner";

  /** The new text of a file, whose path starts at the project's root. */
  @StoredAs("SpecFromCodeText")
  record NewText(String path, String replacedHash, String text) {}

  @StoredAs("SpecFromCodeApproved")
  record Approved(List<NewText> files, SpecFromCodeReport report) {}

  private final WorkflowContext context;
  private final Project project;
  private final SpecFromCodeArguments arguments;
  private final CodeSnapshot code;
  private final String oldBaseline;
  private final CodeChangeFinder finder;
  private final CitedSpecEditor specs;
  private final CodeReadingPromptBuilder prompts;
  private final List<String> paths;
  private final List<String> forgotten = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  SpecUpdateFromCode(SpecFromCodeArguments arguments, WorkflowContext context) {
    this.context = context;
    this.project = context.project();
    this.arguments = arguments;
    this.code = new CodeSnapshot(project);
    this.oldBaseline =
        MarkdownDocument.read(project, CodeBaseline.file(project))
            .map(MarkdownDocument::text)
            .orElse("");
    CodeBaseline baseline = CodeBaseline.read(project);
    this.specs = new CitedSpecEditor(project, baseline);
    forgetPathsOfDeletedSpecs(baseline);
    this.finder = new CodeChangeFinder(code, baseline);
    this.prompts = new CodeReadingPromptBuilder(code, specs, arguments.area());
    this.paths =
        !arguments.paths().isEmpty()
            ? arguments.paths()
            : finder.paths().isEmpty() && forgotten.isEmpty()
                ? List.of(".")
                : Stream.concat(finder.paths().stream(), forgotten.stream()).toList();
    paths.stream()
        .filter(
            path ->
                !finder.paths().contains(path)
                    && baseline.files().keySet().stream()
                        .noneMatch(file -> CodeSnapshot.isBelow(path, file)))
        .forEach(new CodePathChecker(code)::requireCode);
  }

  /**
   * A path is read again if the user names it after deleting its spec, or has deleted all specs.
   */
  private void forgetPathsOfDeletedSpecs(CodeBaseline baseline) {
    List<String> cited =
        specs.all().stream()
            .flatMap(one -> SpecCitationLine.allIn(one.item()).stream())
            .map(SpecCitationLine::path)
            .toList();
    for (String path : List.copyOf(baseline.paths())) {
      if (specs.lacksAWrittenArea()
          && (specs.areas().isEmpty() || arguments.paths().contains(path))
          && cited.stream().noneMatch(file -> CodeSnapshot.isBelow(path, file))
          && !code.codeIn(List.of(path)).isEmpty()) {
        baseline.paths().remove(path);
        baseline
            .files()
            .keySet()
            .removeIf(
                file ->
                    CodeSnapshot.isBelow(path, file)
                        && !CodeSnapshot.isCodeIn(baseline.paths(), file));
        forgotten.add(path);
      }
    }
  }

  Approved propose() {
    Predicate<ChangedFile> selected = selection();
    List<ChangedFile> changes = finder.changed().stream().filter(selected).toList();
    List<String> unread =
        code.codeIn(paths).stream()
            .filter(file -> !CodeSnapshot.isCodeIn(finder.paths(), file))
            .toList();
    // Tests are read along with the code that they test, unless the user has named only tests.
    boolean onlyTests = code.codeIn(paths).stream().allMatch(TestFileRecognizer::isTest);
    List<String> toRead =
        unread.stream().filter(file -> onlyTests || !TestFileRecognizer.isTest(file)).toList();
    new CodePathChecker(code)
        .requireReadable(
            Stream.concat(
                    toRead.stream(),
                    changes.stream().filter(file -> file.from().isEmpty()).map(ChangedFile::to))
                .toList());
    relocateCitations(selected);
    List<Batch> batches =
        Stream.concat(
                prompts.batchesOfChanges(changes).stream(),
                prompts.batchesOfNewCode(toRead).stream())
            .toList();
    if (!batches.isEmpty() && !context.responders().canThink(ROLE)) {
      throw AgentFactory.noAgentError(
          changes.isEmpty()
              ? "writing specs from code needs a model"
              : "the code has changed in "
                  + Strings.list(
                      changes.stream()
                          .map(file -> project.displayPathFromRoot(file.path()))
                          .toList())
                  + ". Updating the specs needs a model");
    }
    // One request follows another, so that each sees what the earlier ones wrote and repeats none
    // of it.
    for (int at = 0; at < batches.size(); at++) {
      ask(DocumentApprovalPrompt.key(KEY, at + 1), batches.get(at), "");
    }
    askForApproval();
    var files = new ArrayList<NewText>();
    specs
        .edited()
        .forEach((area, text) -> files.add(newText(specs.file(area), specs.original(area), text)));
    if (!files.isEmpty() || !changes.isEmpty() || !unread.isEmpty()) {
      files.add(
          newText(CodeBaseline.file(project), oldBaseline, newBaseline(selected, unread).text()));
    }
    return new Approved(
        files,
        new SpecFromCodeReport(
            paths,
            files.stream().map(file -> project.displayPathFromRoot(file.path)).toList(),
            changes.stream().map(file -> new Change(file.path(), file.status(), "")).toList(),
            changedRequirements(),
            lostCitations(),
            notes));
  }

  /** Selects the changes in the paths, and in the other files that the paths' requirements cite. */
  private Predicate<ChangedFile> selection() {
    Predicate<String> inPaths =
        file ->
            !file.isEmpty() && paths.stream().anyMatch(path -> CodeSnapshot.isBelow(path, file));
    Set<String> cited =
        specs.all().stream()
            .map(
                one ->
                    SpecCitationLine.allIn(one.item()).stream()
                        .map(SpecCitationLine::path)
                        .toList())
            .filter(files -> files.stream().anyMatch(inPaths))
            .flatMap(List::stream)
            .collect(toSet());
    return file ->
        arguments.paths().isEmpty()
            || inPaths.test(file.from())
            || inPaths.test(file.to())
            || cited.contains(file.from());
  }

  private void relocateCitations(Predicate<ChangedFile> selected) {
    for (CurrentRequirement requirement : specs.all()) {
      for (SpecCitationLine old : SpecCitationLine.allIn(requirement.item())) {
        if (old.isLost(code)) {
          finder
              .destinationsOf(old.path())
              .filter(file -> selected.test(new ChangedFile(old.path(), file, "", "")))
              .flatMap(file -> old.findIn(file, code).stream())
              .findFirst()
              .ifPresent(
                  found -> specs.relocate(requirement.area(), requirement.item().id(), old, found));
        }
      }
    }
  }

  private void ask(String key, Batch batch, String wish) {
    var replies = new AtomicInteger();
    RequirementsFromCodeReply reply =
        context
            .flow()
            .think(
                key,
                ROLE,
                prompts.prompt(batch, wish),
                RequirementsFromCodeReply.class,
                given -> {
                  var problems = new ArrayList<>(given.problems(specs, arguments.area()));
                  // The last reply is not rejected for its citations. Those that are still wrong
                  // are left out.
                  if (replies.incrementAndGet() <= 2) {
                    problems.addAll(given.evidenceProblems(specs, code, batch.files()));
                  }
                  return problems;
                });
    notes.addAll(reply.applyTo(specs, code, arguments.area()));
  }

  private void askForApproval() {
    for (int round = 1; !specs.edited().isEmpty(); round++) {
      String wish =
          SaveQuestion.ask(
              context.session(),
              DocumentApprovalPrompt.key("review", round),
              (specs.diff() + "\n" + String.join("\n", notes)).strip(),
              "change to the specs",
              false);
      if (wish.isEmpty()) {
        return;
      }
      ask(KEY + "-revision-" + round, new Batch(Set.of(), specs.diff(), true), wish);
    }
  }

  private CodeBaseline newBaseline(Predicate<ChangedFile> selected, List<String> unread) {
    SortedMap<String, String> files = finder.filesAfter(selected);
    unread.forEach(file -> files.put(file, code.blobs().get(file)));
    var read = new TreeSet<>(finder.paths());
    read.addAll(paths);
    read.removeIf(
        path ->
            code.codeIn(List.of(path)).isEmpty()
                && files.keySet().stream().noneMatch(file -> CodeSnapshot.isBelow(path, file)));
    // A cited file elsewhere is watched too. One in a path that has been read keeps its old
    // version,
    // so that its changes are still found when that path is updated.
    specs.all().stream()
        .flatMap(one -> SpecCitationLine.allIn(one.item()).stream())
        .map(SpecCitationLine::path)
        .filter(file -> code.blobs().containsKey(file) && !CodeSnapshot.isCodeIn(read, file))
        .forEach(file -> files.putIfAbsent(file, code.blobs().get(file)));
    return new CodeBaseline(
        project.repository().resolveCommit("HEAD").orElse(""), read, files, specs.written());
  }

  private NewText newText(Path file, String old, String text) {
    return new NewText(FileOperations.relative(project.root(), file), Hashes.of(old), text);
  }

  private List<Change> changedRequirements() {
    var before = new LinkedHashMap<String, EditableRequirementsDocument.Item>();
    specs
        .originalRequirements()
        .forEach(one -> before.put(CitedSpecEditor.reference(one), one.item()));
    var changes = new ArrayList<Change>();
    for (CurrentRequirement now : specs.all()) {
      EditableRequirementsDocument.Item old = before.remove(CitedSpecEditor.reference(now));
      if (old == null || !old.digest().equals(now.item().digest())) {
        changes.add(
            new Change(now.item().id(), old == null ? "added" : "changed", now.item().text()));
      }
    }
    before.values().forEach(old -> changes.add(new Change(old.id(), "removed", old.text())));
    return changes;
  }

  private List<String> lostCitations() {
    return specs.all().stream()
        .flatMap(
            one ->
                SpecCitationLine.allIn(one.item()).stream()
                    .filter(
                        citation ->
                            (arguments.paths().isEmpty()
                                    || paths.stream()
                                        .anyMatch(
                                            path -> CodeSnapshot.isBelow(path, citation.path())))
                                && citation.isLost(code))
                    .map(citation -> one.item().id() + " " + citation.at()))
        .toList();
  }
}
