package dev.tenon.planning.plan;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.document.SourceDocument;
import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.Strings;
import dev.tenon.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Saves the user's request verbatim in the feature's folder. */
public final class UserRequestSaver {
  private final Project project;
  private final String text;
  private final List<SourceDocument> documents;

  UserRequestSaver(Project project, PlanRequest request) {
    // A backlog entry is only one part of its documents, so they are not copied. The plan lists
    // them as its context.
    this(
        project,
        request.text(),
        request.sources().stream()
            .filter(source -> request.of() == null || source.path() == null)
            .toList());
  }

  public UserRequestSaver(Project project, String text, List<SourceDocument> sources) {
    this.project = project;
    this.text = text;
    // A spec or a design is already stored in the feature's folder.
    this.documents =
        sources.stream()
            .filter(source -> !String.valueOf(source.path()).startsWith(".tenon/features/"))
            .toList();
  }

  /** Returns a warning if text from outside the repository will be committed. */
  List<String> notes() {
    List<String> outside =
        documents.stream()
            .filter(source -> source.path() == null)
            .map(SourceDocument::name)
            .toList();
    return outside.isEmpty()
        ? List.of()
        : List.of(
            "The text of "
                + Strings.list(outside)
                + " goes into "
                + NativePlanFormat.REQUEST
                + ", which is committed with the plan.");
  }

  /**
   * Saves the request next to the plan, with the changes ({@code wishes}) that the user asked for
   * before approving it.
   */
  void save(PlanFile plan, String wishes) {
    append(plan, requestText(), wishes);
  }

  /** Appends a later change to the saved request. It does nothing if no request was saved. */
  public void saveAsChange(PlanFile plan, String wishes) {
    if (plan.isNative() && Files.exists(plan.path().resolveSibling(NativePlanFormat.REQUEST))) {
      append(plan, "", (requestText() + "\n\n" + wishes).strip());
    }
  }

  private String requestText() {
    var parts = new ArrayList<String>();
    if (!text.isBlank()) {
      parts.add(text);
    }
    for (SourceDocument document : documents) {
      String name = Strings.codeSpan(requireNonNullElse(document.path(), document.name()));
      if (isIgnored(document)) {
        parts.add(
            "The request includes "
                + name
                + ". Git ignores that file, so read it in the user's checkout.");
      } else {
        boolean alone = text.isBlank() && documents.size() == 1;
        parts.add((alone ? "" : "The document " + name + ":\n\n") + document.text());
      }
    }
    return String.join("\n\n---\n\n", parts);
  }

  private boolean isIgnored(SourceDocument document) {
    String path = document.path();
    return path != null
        && project
            .findRepository()
            .filter(repository -> repository.ignores(project.prefix() + path))
            .isPresent();
  }

  // An existing file may have been written by the user, so only append to it.
  private void append(PlanFile plan, String words, String changes) {
    Path file = plan.path().resolveSibling(NativePlanFormat.REQUEST);
    TextFile old = Files.exists(file) ? project.read(file) : TextFile.of("");
    String content = old.content();
    for (String part :
        List.of(
            words,
            changes.isBlank() ? "" : "The user then asked for these changes:\n\n" + changes)) {
      String hidden = project.environment().secrets().replaceWithVariables(part);
      if (!content.contains(hidden)) {
        content +=
            (content.isEmpty() ? "" : "\n---\n\n") + hidden + (hidden.endsWith("\n") ? "" : "\n");
      }
    }
    if (!content.equals(old.content())) {
      project.write(file, old.withContent(content));
    }
  }
}
