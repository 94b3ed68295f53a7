package dev.tenon.workflow.sources;

import dev.tenon.document.SourceDocument;
import dev.tenon.document.SourceDocumentFormatter;
import dev.tenon.feature.RequirementWordingComparer;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.PlanFileSource;
import dev.tenon.format.foreign.PlanFormats;
import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.format.nativeplan.NativePlanTextEditor;
import dev.tenon.format.nativeplan.ParentBacklogEntryRef;
import dev.tenon.git.Git;
import dev.tenon.model.PathSet;
import dev.tenon.model.Plan;
import dev.tenon.project.Project;
import dev.tenon.project.decisions.DecisionMarkdown;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.text.TextFile;
import dev.tenon.text.TextLines;
import dev.tenon.text.markdown.FrontMatterPosition;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads the current and the earlier versions of a source. A source is a document, or a backlog
 * entry or recorded decision that is named as {@code PATH#ID}. Versions are compared without their
 * front matter, layout, ticks and status.
 */
public record SourceVersionStore(Project project) {
  private static final int MAX_COMMITS = 30;
  private static final Pattern STATUS_LINE =
      Pattern.compile(
          "(?im)^[\\h>*+_-]*+status[*_]*+:\\h*+[*_]*+\\h*+\\S*+(?:\\h\\S++){0,2}\\h*+$");

  /** Returns what the source says now. It is empty if the source is missing or unreadable. */
  public Optional<String> current(String source) {
    String path = fileOf(source);
    try {
      // Other formats need converting, which loads large libraries.
      Optional<String> text =
          !path.endsWith(".md")
              ? SourceDocumentFormatter.withProjectFiles(List.of(), project, List.of(path)).stream()
                  .map(SourceDocument::text)
                  .findFirst()
              : Optional.of(path)
                  .filter(PathSet::staysInside)
                  .flatMap(inside -> FileOperations.tryResolve(project.root(), inside))
                  .flatMap(file -> MarkdownDocument.read(project, file))
                  .map(MarkdownDocument::text);
      return text.flatMap(fileText -> contentOf(source, fileText));
    } catch (InputException unreadable) {
      // `tenon check` reports the file's own problem.
      return Optional.empty();
    }
  }

  /** Returns the version with this digest, from this clone's records or else from git's history. */
  public Optional<String> find(String source, String digest) {
    // Earlier versions of Tenon kept copies of contracts only, in a folder of that name.
    Stream<String> copies =
        Stream.of("sources", "contracts")
            .flatMap(folder -> FileOperations.read(copyPath(folder, digest)).stream());
    return Stream.concat(copies, committedVersions(fileOf(source)))
        .flatMap(text -> Stream.concat(Stream.of(text), contentOf(source, text).stream()))
        .filter(content -> hasDigest(content, digest))
        .findFirst();
  }

  /** Keeps a copy of a version, so that later changes can be shown, and returns its digest. */
  public String keep(String content) {
    String digest = digest(content);
    FileOperations.writeWithoutSync(copyPath("sources", digest), content);
    return digest;
  }

  public static boolean hasDigest(String content, String digest) {
    // The second form is the one that earlier versions of Tenon recorded for a contract.
    return digest.equals(digest(content))
        || digest.equals("d" + Hashes.of(Strings.oneLine(content)).substring(0, 11));
  }

  public static String digest(String content) {
    return "s"
        + Hashes.of(
                RequirementWordingComparer.withoutFormatting(
                    STATUS_LINE.matcher(content).replaceAll("")))
            .substring(0, 11);
  }

  /** Returns the path of the file that holds the source. */
  public static String fileOf(String source) {
    return ParentBacklogEntryRef.of(source).map(ParentBacklogEntryRef::path).orElse(source);
  }

  /** Whether the source is an entry of the decision record. */
  public static boolean isDecision(String source) {
    return source.startsWith(NativePlanFormat.DECISIONS + "#");
  }

  /** Returns what the source says in the given text of its file. */
  public static Optional<String> contentOf(String source, String fileText) {
    Optional<ParentBacklogEntryRef> entry = ParentBacklogEntryRef.of(source);
    if (isDecision(source)) {
      return entry
          .flatMap(named -> new DecisionMarkdown(fileText).find(named.id()))
          .map(item -> item.entry().statement());
    }
    try {
      return entry.isEmpty()
          ? Optional.of(
              FrontMatterPosition.atTop(new TextLines(fileText, source))
                  .filter(FrontMatterPosition::startsWithKey)
                  .map(FrontMatterPosition::body)
                  .orElse(fileText))
          : readList(entry.get(), fileText)
              .task(entry.get().id())
              .map(task -> task.title() + "\n\n" + task.description());
    } catch (InputException unreadable) {
      return Optional.empty();
    }
  }

  private static Plan readList(ParentBacklogEntryRef entry, String text) {
    if (!entry.isInWorkstreamSpec()) {
      return new NativePlanTextEditor(text, entry.path()).plan();
    }
    Path root = Path.of("").toAbsolutePath();
    Path file = root.resolve(entry.path());
    PlanFileSource source = PlanFileSource.ofText(file, text);
    return PlanFormats.WORKSTREAMS.read(
        new PlanFileEditBuffer(
            new PlanFileEditBuffer.Location(file, root, "", Path::toString), source, source));
  }

  private Stream<String> committedVersions(String file) {
    return project.gitPath(project.root().resolve(file)).stream()
        .flatMap(
            path -> {
              Git git = project.repository().git();
              return git.find("rev-list", "-" + MAX_COMMITS, "HEAD", "--", ":(literal)" + path)
                  .orElse("")
                  .lines()
                  .map(
                      commit ->
                          TextFile.decodeLeniently(
                              git.tryRun("cat-file", "blob", commit + ":" + path).bytes()));
            });
  }

  private Path copyPath(String folder, String digest) {
    return project.recordsFolder().resolve(folder).resolve(SafeNames.slug(digest, 20) + ".md");
  }
}
