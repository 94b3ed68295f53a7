package dev.tenon.verification.verify;

import dev.tenon.feature.TargetFeature;
import dev.tenon.format.nativeplan.ParentBacklogEntryRef;
import dev.tenon.model.PathSet;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.FileOperations;
import dev.tenon.text.TextFile;
import dev.tenon.text.TextLines;
import dev.tenon.text.TextSplice;
import dev.tenon.text.json.EditableJson;
import dev.tenon.text.json.JsonDialect;
import dev.tenon.text.json.JsonSource;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * The files in {@code .project} that describe a feature of an HTML backlog and repeat its status. A
 * verification reads what was planned from them, and writes its verdict back.
 */
record HtmlBacklogStatusFiles(TargetFeature scope) {
  private static final Pattern STATUS_FILE =
      Pattern.compile("\\.project/(?:backlog\\.html|project\\.json|features/[^/]+/feature\\.json)");

  /**
   * Whether a verification writes its verdict to this file. The path starts at the project's root.
   */
  static boolean holdsStatus(String path) {
    return STATUS_FILE.matcher(path).matches();
  }

  Path featureFile() {
    return scope.file().path().endsWith("feature.json")
        ? scope.file().path()
        : scope.project().root().resolve(".project/features/" + name() + "/feature.json");
  }

  Path projectFile() {
    return scope.project().root().resolve(".project/project.json");
  }

  private String name() {
    if (!Files.isDirectory(FileOperations.parent(projectFile()))) {
      return scope.name();
    }
    return scope.file().path().endsWith("feature.json")
        ? scope.file().feature()
        : scope
            .parent()
            .map(ParentBacklogEntryRef::id)
            .filter(id -> id.matches("(?U)\\w[\\w .-]*"))
            .orElse(scope.name());
  }

  /** Returns the files that the feature is meant to create or change. */
  List<String> plannedFiles() {
    return feature().stream()
        .flatMap(json -> json.get("files").items().stream())
        .filter(file -> !file.get("action").text().matches("(?i)delete|remove"))
        .map(file -> file.isObject() ? file.get("path").text() : file.text())
        .filter(path -> !path.isBlank() && PathSet.staysInside(path))
        .toList();
  }

  /** Returns the planned files and the test strategy for a prompt, or "" if there are none. */
  String forPrompt() {
    return feature()
        .map(
            json ->
                titled("The files that were planned:", json.get("files"))
                    + titled("How it was planned to be tested:", json.get("testStrategy")))
        .orElse("");
  }

  private static String titled(String title, EditableJson value) {
    return value.prose().isBlank()
        ? ""
        : "\n" + title + "\n" + PromptRenderer.wrapAsMaterial(value.prose()) + "\n";
  }

  /**
   * Returns {@code feature.json} with the verdict. A requirement that is not proved becomes "built"
   * and not "fail", which would reopen it as a task and keep the feature from ever being ready.
   */
  String featureWithVerdict(String text, VerificationEvidence evidence) {
    EditableJson feature = parse(text, featureFile());
    List<String> unmet =
        evidence.completeness().requirements().stream()
            .filter(
                one ->
                    one.state() == ImplementationCompleteness.State.MISSING
                        || one.state() == ImplementationCompleteness.State.PARTIAL)
            .map(ImplementationCompleteness.RequirementStatus::id)
            .toList();
    // A plan of Tenon's own has tasks instead, so nothing has marked these requirements as built.
    String covered =
        featureFile().equals(scope.file().path()) || !evidence.ready()
            ? "built|pass"
            : "built|pass|pending|fail|missing";
    // Versions of the tool differ in the case of this word, and its pages compare it exactly.
    String pass = writesPassInCapitals() ? "PASS" : "pass";
    String marked =
        feature.textAfter(
            feature.get("requirements").items().stream()
                .filter(one -> one.get("status").text().matches("(?i)" + covered))
                .map(
                    one ->
                        one.set(
                            "status",
                            evidence.ready() && !unmet.contains(one.get("id").text())
                                ? pass
                                : "built"))
                .toArray(TextSplice[]::new));
    return withStatus(marked, featureFile(), Optional::of, evidence.ready());
  }

  private boolean writesPassInCapitals() {
    return FileOperations.list(FileOperations.parent(FileOperations.parent(featureFile()))).stream()
        .map(folder -> folder.resolve(featureFile().getFileName()))
        .filter(Files::isRegularFile)
        .map(file -> TextFile.decodeLeniently(TextFile.readBytes(file)))
        .anyMatch(Pattern.compile("\"status\"\\s*:\\s*\"PASS\"").asPredicate());
  }

  String projectWithVerdict(String text, boolean ready) {
    return withStatus(
        text,
        projectFile(),
        json ->
            json.get("features").items().stream()
                .filter(entry -> entry.get("name").text().equals(name()))
                .findFirst(),
        ready);
  }

  private String withStatus(
      String text,
      Path file,
      Function<EditableJson, Optional<EditableJson>> entryOf,
      boolean ready) {
    Optional<EditableJson> entry =
        entryOf
            .apply(parse(text, file))
            .filter(
                one ->
                    one.has("status") && !one.get("status").text().equalsIgnoreCase("CANCELLED"));
    if (entry.isEmpty()) {
      return text;
    }
    String edited = entry.get().textAfter(entry.get().set("status", ready ? "DONE" : "DOING"));
    EditableJson now = entryOf.apply(parse(edited, file)).orElseThrow();
    if (ready) {
      return now.has("stage") ? now.textAfter(now.remove("stage")) : edited;
    }
    return now.has("stage") || !scope.plan().isFinished()
        ? edited
        : now.textAfter(now.set("stage", "built"));
  }

  private Optional<EditableJson> feature() {
    return Optional.of(featureFile())
        .filter(Files::isRegularFile)
        .map(file -> parse(scope.project().read(file).content(), file));
  }

  private EditableJson parse(String text, Path file) {
    String name = scope.project().displayPath(file);
    return EditableJson.of(
        new JsonSource(name, new TextLines(text, name), JsonDialect.STANDARD, unused -> {}));
  }
}
