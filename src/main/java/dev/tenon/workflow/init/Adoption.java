package dev.tenon.workflow.init;

import static dev.tenon.workflow.connect.Receipt.Kind.ADOPTED;
import static java.util.stream.Collectors.joining;

import dev.tenon.format.FrontMatter;
import dev.tenon.os.FormatVersion;
import dev.tenon.os.Hash;
import dev.tenon.os.Lines;
import dev.tenon.os.Names;
import dev.tenon.os.Words;
import dev.tenon.project.knowledge.Wording;
import dev.tenon.workflow.connect.Appendix;
import dev.tenon.workflow.connect.Edits;
import dev.tenon.workflow.connect.Receipt;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Copies what a project has written for AI Factory and Spec Kit into Tenon's files. Each source is
 * taken once, so what the user deletes afterwards stays deleted.
 */
final class Adoption {
  private static final String FRONT = "---\ntenon: " + FormatVersion.CURRENT + "\n---\n";
  private static final List<String> CONSTITUTIONS =
      List.of(".specify/memory/constitution.md", "memory/constitution.md");
  private static final Map<String, String> GUIDES =
      Map.of(
          "aif", "init",
          "aif-plan", "plan",
          "aif-implement", "run",
          "aif-review", "review",
          "aif-rules", "rules",
          "aif-verify", "verify");

  private final Edits edits;
  private final Receipt receipt;
  private final List<String> taken = new ArrayList<>();

  Adoption(Edits edits, Receipt receipt) {
    this.edits = edits;
    this.receipt = receipt;
  }

  /** Returns the sources that are new. */
  List<String> take(AiFactoryProject other) {
    if (fresh(AiFactoryProject.CONFIG).isPresent()) {
      record(AiFactoryProject.CONFIG);
      tell("These settings of AI Factory were not taken over: ", other.leftBehind());
      tell(
          "AI Factory's config names rule files that are not in the project: ",
          other.areas().values().stream()
              .filter(path -> ProjectFiles.read(edits.project(), path).isEmpty())
              .toList());
    }
    other.description().ifPresent(path -> document(path, ".tenon/project.md"));
    other.architecture().ifPresent(path -> document(path, ".tenon/architecture.md"));
    other.rules().ifPresent(path -> rules(path, ".tenon/rules.md", "Rules", ForeignRules::listed));
    other
        .areas()
        .forEach(
            (area, path) ->
                rules(
                    path, ".tenon/rules/" + area + ".md", "Rules: " + area, ForeignRules::listed));
    other.patches().forEach(this::lesson);
    guides(other.skillContexts());
    CONSTITUTIONS.forEach(
        path ->
            rules(path, ".tenon/rules/constitution.md", "Constitution", ForeignRules::principles));
    return taken;
  }

  private void guides(Map<String, String> contexts) {
    var left = new ArrayList<String>();
    contexts.forEach(
        (skill, path) -> {
          if (GUIDES.containsKey(skill)) {
            document(path, ".tenon/guides/" + GUIDES.get(skill) + ".md");
          } else if (!receipt.exists()) {
            left.add(path);
          }
        });
    tell("These belong to no command of Tenon's, and were not taken over: ", left);
  }

  private void tell(String start, List<String> items) {
    if (!items.isEmpty()) {
      edits.note(start + Words.list(items) + ".");
    }
  }

  private void document(String source, String target) {
    fresh(source)
        .map(text -> body(text, source))
        .ifPresent(
            body -> {
              boolean isFree =
                  edits.read(target).filter(text -> !Papers.isDraft(edits, target)).isEmpty();
              edits.write(
                  target,
                  isFree
                      ? FRONT + body + "\n"
                      : Appendix.add(edits.read(target).orElseThrow(), body));
              record(source);
            });
  }

  private void rules(
      String source, String target, String title, Function<String, List<String>> reader) {
    List<String> rules =
        fresh(source).map(text -> reader.apply(body(text, source))).orElse(List.of());
    if (!rules.isEmpty()) {
      String text =
          edits
              .read(target)
              .filter(unused -> !Papers.isDraft(edits, target))
              .orElse(FRONT + "# " + title + "\n");
      Set<String> known =
          ForeignRules.listed(body(text, target)).stream()
              .map(Wording::key)
              .collect(Collectors.toCollection(HashSet::new));
      String added =
          rules.stream()
              .filter(rule -> known.add(Wording.key(rule)))
              .map(rule -> "- " + rule)
              .collect(joining("\n"));
      edits.write(target, added.isEmpty() ? text : Appendix.add(text, added));
      record(source);
    }
  }

  private void lesson(String source) {
    fresh(source)
        .map(text -> body(text, source))
        .filter(body -> !body.isEmpty())
        .ifPresent(
            body -> {
              String text =
                  body.startsWith("# ") ? body : "# " + ProjectFiles.stem(source) + "\n\n" + body;
              String name =
                  ".tenon/lessons/" + Names.slug(text.lines().findFirst().orElseThrow(), 50);
              edits.write(
                  name
                      + (edits.read(name + ".md").isPresent()
                          ? "-" + Hash.of(source).substring(0, 6)
                          : "")
                      + ".md",
                  FRONT + text + "\n");
              record(source);
            });
  }

  private Optional<String> fresh(String source) {
    return receipt.of(ADOPTED).contains(source)
        ? Optional.empty()
        : ProjectFiles.read(edits.project(), source)
            .map(edits.project().environment().secrets()::asVariables);
  }

  private String body(String text, String path) {
    var lines = new Lines(text, edits.shown(path));
    return lines
        .between(FrontMatter.of(lines, edits.shown(path)).bodyLine(), lines.count())
        .strip();
  }

  private void record(String source) {
    receipt.of(ADOPTED).add(source);
    taken.add(source);
  }
}
