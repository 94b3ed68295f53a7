package dev.tenon.workflow.sources;

import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.project.decisions.DecisionEntry;
import dev.tenon.project.decisions.DecisionKind;
import dev.tenon.project.decisions.DecisionMarkdown;
import dev.tenon.project.decisions.DecisionRecord;
import dev.tenon.project.decisions.DecisionScope;
import dev.tenon.system.FileOperations;
import dev.tenon.system.StoredAs;
import dev.tenon.text.Yaml;
import dev.tenon.text.YamlKeyEditor;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The versions of the sources that a document was made from. They are kept in its front matter.
 *
 * @param byPath each source's digest, by its path from the project's root. A backlog entry is
 *     written as {@code PATH#ID}.
 */
@StoredAs("SourceDigests")
public record SourceDigests(Map<String, String> byPath) {
  public static final SourceDigests NONE = new SourceDigests(Map.of());

  private static final String KEY = "made-from";

  // Earlier versions of Tenon recorded only a spec's contract, under this key.
  private static final String OLD_KEY = "contract";

  /** Reads a document's record, which is empty if the document has none. */
  public static SourceDigests recordedIn(MarkdownDocument document) {
    Yaml front = document.frontMatter();
    var digests = new LinkedHashMap<String, String>();
    if (front.isSection(KEY)) {
      Yaml recorded = front.section(KEY);
      recorded.keys().forEach(path -> digests.put(path, recorded.string(path).orElse("")));
    } else if (document.path().endsWith("spec.md")) {
      front
          .string(OLD_KEY)
          .ifPresent(
              digest ->
                  digests.put(
                      FileOperations.relative(
                          document.project().root(), document.path().resolveSibling("contract.md")),
                      digest));
    }
    return new SourceDigests(digests);
  }

  /** Returns a copy in which the other's digests are added, or replace those of the same path. */
  public SourceDigests with(Map<String, String> other) {
    var digests = new LinkedHashMap<>(byPath);
    digests.putAll(other);
    return new SourceDigests(digests);
  }

  /** Returns a copy with a decision that the document does not follow yet, which makes it stale. */
  public SourceDigests withUnfollowedDecision(String id) {
    return with(Map.of(NativePlanFormat.DECISIONS + "#" + id, SourceVersionStore.digest("")));
  }

  /**
   * Like {@link #recordIn}, for a document that has just been written. The constraints that it
   * cites become sources too, so that it is stale once one of them is reworded.
   */
  public MarkdownDocument recordWithConstraintsIn(MarkdownDocument document) {
    var versions = new SourceVersionStore(document.project());
    var cited = new LinkedHashMap<String, String>();
    for (DecisionEntry entry :
        new DecisionMarkdown(DecisionRecord.readText(document.project(), DecisionScope.PRODUCT))
            .entries()) {
      String source = NativePlanFormat.DECISIONS + "#" + entry.id();
      if (entry.kind() == DecisionKind.CONSTRAINT && entry.isCitedIn(document.body())) {
        cited.put(source, versions.keep(entry.statement()));
      }
    }
    return with(cited).recordIn(document);
  }

  /** Returns the document with these digests as its record. No other line changes. */
  public MarkdownDocument recordIn(MarkdownDocument document) {
    SourceDigests old = recordedIn(document);
    if (old.equals(this)) {
      return document;
    }
    String name = document.name();
    return document.withFrontMatter(
        yaml -> {
          String text =
              document.path().endsWith("spec.md")
                  ? YamlKeyEditor.remove(yaml, name, List.of(OLD_KEY))
                  : yaml;
          if (!document.frontMatter().isSection(KEY)) {
            text = YamlKeyEditor.remove(text, name, List.of(KEY));
          }
          for (Map.Entry<String, String> source : byPath.entrySet()) {
            text = YamlKeyEditor.set(text, name, List.of(KEY, source.getKey()), source.getValue());
          }
          for (String path : old.byPath.keySet()) {
            text =
                byPath.containsKey(path)
                    ? text
                    : YamlKeyEditor.remove(text, name, List.of(KEY, path));
          }
          return text;
        });
  }
}
