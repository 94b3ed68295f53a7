package dev.tenon.discovery.design;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.document.SourceDocument;
import dev.tenon.document.SourceDocumentFormatter;
import dev.tenon.feature.documents.FeatureDocumentFinder;
import dev.tenon.feature.documents.FeatureFlowFinder;
import dev.tenon.feature.documents.MistypedNameGuard;
import dev.tenon.planning.backlog.BacklogEntry;
import dev.tenon.planning.backlog.BacklogEntryFinder;
import dev.tenon.project.FeatureFolderNamer;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The input of {@code tenon design}: a description and source documents.
 *
 * @param name the name of the feature's folder, or null if that is not known yet
 */
@StoredAs("DesignRequest")
public record DesignCommandArguments(
    String text, List<SourceDocument> sources, @Nullable String name)
    implements FeatureFlowFinder.Input {
  private static final Pattern HOME =
      Pattern.compile(
          "(?:\\.tenon/(?:features|ideas)/|docs/(?=[^/]+/(?:prd|srs)\\.md))("
              + SafeNames.READABLE
              + ")/.*");

  /**
   * Builds the request from the command line. {@code words} may be a description, or may name a
   * feature, a backlog entry or an idea. With no arguments, the output of the previous pipeline
   * step is used.
   */
  public static DesignCommandArguments of(
      Project project, String words, List<SourceDocument> given, @Nullable String name) {
    var featureDocuments = new FeatureDocumentFinder(project);
    boolean noArguments = words.isBlank() && given.isEmpty() && name == null;
    Optional<String> named =
        Optional.of(FeatureFolderNamer.typed(project, words.strip()))
            .filter(
                word ->
                    word.matches(SafeNames.READABLE)
                        && (featureDocuments.findFeatureNamed(word).isPresent()
                            || !upstreamDocuments(featureDocuments, word).isEmpty()))
            .or(
                () ->
                    noArguments
                        ? featureDocuments.findFeatureReadyFor(
                            "design", DesignDocumentWriter.DESIGN, "plan.md")
                        : Optional.empty());
    Optional<BacklogEntry> entry =
        named.isEmpty() && name == null
            ? new BacklogEntryFinder(project).findByExactName(words.strip())
            : Optional.empty();
    if (entry.isPresent()) {
      return new DesignCommandArguments(
          entry.get().text(), entry.get().withListContext(given), entry.get().feature());
    }
    // A feature that has no documents yet can only be found through its unfinished flow.
    if (named.isEmpty() && given.isEmpty() && (name == null || words.isBlank())) {
      Optional<DesignCommandArguments> open =
          new FeatureFlowFinder(project)
              .inputOf(
                  "design",
                  name == null ? words : FeatureFolderNamer.ofFeature(project, name, 40),
                  DesignCommandArguments.class)
              .filter(old -> !old.text.isEmpty());
      if (open.isPresent()) {
        return open.get();
      }
      MistypedNameGuard.rejectNearMiss(
          words,
          Stream.of(
              featureDocuments.features(),
              featureDocuments.ideas(),
              featureDocuments.backlogIds()));
    }
    var paths =
        new ArrayList<>(
            named.map(found -> upstreamDocuments(featureDocuments, found)).orElse(List.of()));
    if (noArguments && named.isEmpty()) {
      paths.addAll(
          Files.isRegularFile(featureDocuments.concept())
              ? List.of(featureDocuments.conceptName())
              : onlyProductDocuments(project));
    }
    String text = named.isPresent() ? "" : words.strip();
    List<SourceDocument> sources = SourceDocumentFormatter.withProjectFiles(given, project, paths);
    Optional<String> feature =
        Optional.ofNullable(name)
            .map(own -> FeatureFolderNamer.ofFeature(project, own, 40))
            .or(() -> named)
            .or(() -> featureNamesOf(sources).findFirst())
            .or(
                new DesignCommandArguments(text, sources, null)
                    .featureOfEarlierDesign(featureDocuments));
    Stream.concat(feature.stream(), featureNamesOf(sources))
        .distinct()
        .forEach(featureDocuments::requireApproved);
    return new DesignCommandArguments(
        text,
        SourceDocumentFormatter.withProjectFiles(
                sources,
                project,
                feature.map(found -> upstreamDocuments(featureDocuments, found)).orElse(List.of()))
            .stream()
            .filter(source -> !isDesignOrLaterOutput(String.valueOf(source.path())))
            .toList(),
        feature.orElse(null));
  }

  /**
   * Returns the paths of the documents that earlier steps wrote for this name, and of the sources
   * of its previous design.
   */
  private static List<String> upstreamDocuments(
      FeatureDocumentFinder featureDocuments, String name) {
    List<String> own =
        featureDocuments.documentPaths(name).stream()
            .filter(path -> !isDesignOrLaterOutput(path))
            .toList();
    return Stream.of(
            own,
            own.isEmpty()
                ? List.of(".tenon/ideas/" + name + "/draft.md", "ideas/" + name + "/draft.md")
                : List.<String>of(),
            productDocuments(name),
            featureDocuments
                .document(name, DesignDocumentWriter.DESIGN)
                .map(design -> design.frontMatter().strings("context"))
                .orElse(List.of()))
        .flatMap(List::stream)
        .filter(path -> Files.isRegularFile(featureDocuments.project().root().resolve(path)))
        .toList();
  }

  private static List<String> productDocuments(String name) {
    return List.of("docs/" + name + "/prd.md", "docs/" + name + "/srs.md");
  }

  private static List<String> onlyProductDocuments(Project project) {
    List<String> names =
        FileOperations.list(project.root().resolve("docs")).stream()
            .map(folder -> String.valueOf(folder.getFileName()))
            .filter(
                name ->
                    productDocuments(name).stream()
                        .anyMatch(path -> Files.isRegularFile(project.root().resolve(path))))
            .toList();
    if (names.size() > 1) {
      throw new InputException(
          ErrorCode.AMBIGUOUS_FEATURE,
          "several folders in docs have a PRD or an SRS: " + Strings.list(names),
          "name one, as in `tenon design --from "
              + SafeNames.shellQuote("docs/" + names.get(0))
              + "`");
    }
    return names.isEmpty() ? List.of() : productDocuments(names.get(0));
  }

  private static boolean isDesignOrLaterOutput(String path) {
    return path.matches(
        "\\.tenon/features/[^/]+/(?:(?:design|overview|plan|research)\\.md|(?:components|superseded)/.*)");
  }

  private static Stream<String> featureNamesOf(List<SourceDocument> sources) {
    return SourceDocumentFormatter.paths(sources).stream()
        .map(HOME::matcher)
        .filter(Matcher::matches)
        .map(home -> home.group(1));
  }

  private Supplier<Optional<String>> featureOfEarlierDesign(
      FeatureDocumentFinder featureDocuments) {
    return () ->
        isEmpty()
            ? Optional.empty()
            : featureDocuments
                .featuresWithOrigin(requestHash(), DesignDocumentWriter.DESIGN)
                .findFirst();
  }

  boolean isEmpty() {
    return text.isBlank() && sources.isEmpty();
  }

  /**
   * Returns a hash that is stored in the design, so that the same request finds that design again.
   * It covers the paths of source files and not their content, which may change.
   */
  String requestHash() {
    return "r"
        + Hashes.of(
                text,
                sources.stream()
                    .map(source -> requireNonNullElse(source.path(), source.text()))
                    .collect(joining("\n")))
            .substring(0, 11);
  }
}
