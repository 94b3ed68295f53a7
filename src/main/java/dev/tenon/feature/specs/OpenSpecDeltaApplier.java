package dev.tenon.feature.specs;

import dev.tenon.feature.specs.OpenSpecDocument.Block;
import dev.tenon.feature.specs.RequirementDelta.Kind;
import dev.tenon.format.foreign.OpenSpecChange;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import dev.tenon.system.WorkFailedException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Applies what an OpenSpec change says about one capability to that capability's spec. It follows
 * {@code openspec archive}: it renames, removes, modifies and adds in that order, and refuses a
 * change that would lose something or leave the spec invalid.
 */
public final class OpenSpecDeltaApplier {
  private static final String NAME = "`?###\\s*(?i:Requirement):\\s*(.+?)(?:\\h+#+)?`?\\s*$";
  private static final Pattern REMOVED = Pattern.compile("(?:\\s*[-*+]\\s*)?" + NAME);
  private static final Pattern RENAMED = Pattern.compile("\\s*[-*+]?\\s*(?:FROM|TO):\\s*" + NAME);

  private final Project project;
  private final PendingDocumentEdits edits;
  private final OpenSpecChange change;
  private final Path source;
  private final Path target;
  private final String capability;
  private final List<Block> blocks = new ArrayList<>();
  private final Set<String> mentioned = new HashSet<>();
  private final Map<String, Kind> applied = new LinkedHashMap<>();

  /** {@code source} is a file in the change's {@code specs} folder. */
  public OpenSpecDeltaApplier(
      Project project, PendingDocumentEdits edits, OpenSpecChange change, Path source) {
    this.project = project;
    this.edits = edits;
    this.change = change;
    this.source = source;
    this.target = change.openSpecFolder().resolve(change.folder().relativize(source));
    this.capability =
        FileOperations.relative(change.folder().resolve("specs"), FileOperations.parent(source));
  }

  public String capability() {
    return capability;
  }

  /** Edits the spec, and returns what happened to each requirement, by name. */
  public Map<String, Kind> apply() {
    var delta = new OpenSpecDocument(project.read(source).content());
    List<Block> renamed = delta.namesUnder("RENAMED Requirements", RENAMED);
    List<Block> removed = delta.namesUnder("REMOVED Requirements", REMOVED);
    List<Block> modified = delta.blocksUnder("MODIFIED Requirements");
    List<Block> added = delta.blocksUnder("ADDED Requirements");
    boolean isEmpty = Stream.of(renamed, removed, modified, added).allMatch(List::isEmpty);
    if (!source.endsWith("spec.md") || capability.isEmpty()) {
      require(
          isEmpty,
          source,
          1,
          "OpenSpec does not read changes to requirements from this file",
          "move them to specs/CAPABILITY/spec.md");
      return applied;
    }
    require(
        !isEmpty,
        source,
        1,
        "this file changes no requirement",
        "write `### Requirement: NAME` under a heading such as `## ADDED Requirements`");
    Optional<String> standing = edits.read(target);
    OpenSpecDocument spec =
        standing
            .map(OpenSpecDocument::new)
            .orElseGet(
                () ->
                    OpenSpecDocument.newSpec(
                        capability,
                        delta.purpose().isEmpty() || delta.purpose().contains("<!--")
                            ? "TBD - created by archiving change "
                                + change.name()
                                + ". Update Purpose after archive."
                            : delta.purpose()));
    spec.misplacedLine()
        .ifPresent(
            line ->
                require(
                    false,
                    target,
                    line,
                    "OpenSpec cannot read this spec",
                    "keep each requirement once, under `## Requirements`"));
    require(
        !spec.purpose().isEmpty(),
        target,
        1,
        "this spec has no purpose",
        "add a `## Purpose` section");
    blocks.addAll(spec.requirements());
    for (int at = 0; at < renamed.size(); at += 2) {
      require(
          at + 1 < renamed.size()
              && renamed.get(at).text().matches("\\W*FROM:.*")
              && renamed.get(at + 1).text().matches("\\W*TO:.*"),
          source,
          renamed.get(at).line(),
          "this renaming is incomplete",
          "write a FROM: line, and its TO: line directly after it");
      rename(renamed.get(at), renamed.get(at + 1));
    }
    removed.forEach(this::remove);
    modified.forEach(this::modify);
    added.forEach(this::add);
    if (!blocks.isEmpty()) {
      blocks.forEach(block -> requireComplete(block, target));
      edits.write(target, spec.textWith(blocks));
    } else if (standing.isPresent()) {
      require(
          change.retiresCapabilities() && !spec.hasOtherSections(),
          source,
          1,
          "no requirement would be left in " + project.displayPath(target),
          "to delete that spec, move any other sections out of it, and add `retire_capabilities: true` to the change's .openspec.yaml");
      edits.delete(target);
    }
    return applied;
  }

  private void rename(Block from, Block to) {
    mention(from);
    int at = position(from.name());
    // A change whose specs have been synced already finds only the new name.
    if (at >= 0 || position(to.name()) < 0) {
      Block old = blocks.remove(requirePosition(from));
      requireUnused(to);
      blocks.add(at, old.renamed(to.name()));
      applied.put(to.name(), Kind.CHANGED);
    }
  }

  private void remove(Block named) {
    mention(named);
    if (variantOf(named).isPresent()) {
      blocks.remove(requirePosition(named));
      applied.put(named.name(), Kind.REMOVED);
    }
  }

  private void modify(Block block) {
    mention(block);
    requireComplete(block, source);
    Block old = blocks.set(requirePosition(block), block);
    var lost = new ArrayList<>(old.scenarios());
    block.scenarios().forEach(lost::remove);
    require(
        lost.isEmpty(),
        source,
        block.line(),
        "\""
            + block.name()
            + "\" would lose scenarios that "
            + project.displayPath(target)
            + " has: "
            + Strings.list(lost),
        "a MODIFIED requirement replaces the whole old one, so copy them into it");
    if (!old.text().equals(block.text())) {
      applied.put(block.name(), Kind.CHANGED);
    }
  }

  private void add(Block block) {
    mention(block);
    requireComplete(block, source);
    if (blocks.stream().noneMatch(standing -> standing.text().equals(block.text()))) {
      requireUnused(block);
      blocks.add(block);
      applied.put(block.name(), Kind.ADDED);
    }
  }

  private void mention(Block block) {
    require(
        mentioned.add(block.name()),
        source,
        block.line(),
        "\"" + block.name() + "\" is changed twice in this file",
        "keep one change; after a renaming, use the new name");
  }

  private int position(String name) {
    return blocks.stream().map(Block::name).toList().indexOf(name);
  }

  private Optional<String> variantOf(Block block) {
    return blocks.stream()
        .map(Block::name)
        .filter(name -> OpenSpecDocument.fold(name).equals(OpenSpecDocument.fold(block.name())))
        .findFirst();
  }

  private int requirePosition(Block block) {
    require(
        position(block.name()) >= 0,
        source,
        block.line(),
        project.displayPath(target) + " has no requirement \"" + block.name() + "\"",
        variantOf(block)
            .map(name -> "write the name exactly as the spec has it: \"" + name + "\"")
            .orElse("correct the name, or list a new requirement under ADDED"));
    return position(block.name());
  }

  private void requireUnused(Block block) {
    require(
        variantOf(block).isEmpty(),
        source,
        block.line(),
        project.displayPath(target) + " already has a requirement \"" + block.name() + "\"",
        "choose another name, or list it under MODIFIED");
  }

  private void requireComplete(Block block, Path file) {
    require(
        block.hasStatement() && !block.scenarios().isEmpty(),
        file,
        Math.max(1, block.line()),
        "\"" + block.name() + "\" lacks its text or a scenario",
        "give it a sentence and a `#### Scenario:` with its steps");
  }

  private void require(boolean holds, Path file, int line, String cause, String remedy) {
    if (!holds) {
      throw new WorkFailedException(
          ErrorCode.CONFLICT,
          project.displayPath(file)
              + ":"
              + line
              + ": "
              + cause
              + ". Nothing was archived or merged.",
          remedy + "; then commit, verify and finish again");
    }
  }
}
