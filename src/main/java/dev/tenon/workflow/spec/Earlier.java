package dev.tenon.workflow.spec;

import dev.tenon.format.own.Sections;
import dev.tenon.os.Disk;
import dev.tenon.workflow.document.Paper;
import dev.tenon.workflow.scope.Requirements;
import dev.tenon.workflow.scope.SpecReader;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The spec that a feature has already, if any.
 *
 * @param others its phases, templates and PRDs
 */
record Earlier(Optional<Paper> spec, List<Paper> others) {
  private static final Pattern PART =
      Pattern.compile("]\\((spec-(?:phase|template)-[a-z0-9-]+\\.md)\\)");

  /** What a new spec no longer has. */
  record Losses(List<Requirements.Stated> requirements, List<Paper> files) {
    static final Losses NONE = new Losses(List.of(), List.of());

    String describe() {
      String list =
          Sections.list(
              Stream.concat(
                  requirements.stream().map(gone -> gone.id() + " " + gone.text()),
                  files.stream().map(gone -> String.valueOf(gone.path().getFileName()))));
      return list.isEmpty() ? "" : "These go, and are kept in superseded/:\n" + list;
    }
  }

  static Earlier of(Paper contract) {
    return new Earlier(
        Paper.at(contract.project(), contract.path().resolveSibling(Drawing.FILE)),
        Disk.list(Disk.parent(contract.path())).stream()
            .filter(
                file ->
                    String.valueOf(file.getFileName())
                        .matches("(?:spec-(?:phase|template)-.*|prd(?:-phase-\\d+)?)\\.md"))
            .flatMap(file -> Paper.at(contract.project(), file).stream())
            .filter(old -> !old.kind().isEmpty())
            .toList());
  }

  static List<String> ids(String spec) {
    return SpecReader.in(spec, Drawing.FILE).stream().map(Requirements.Stated::id).toList();
  }

  /** The digest of the contract that it was written for. */
  Optional<String> stamp() {
    return spec.flatMap(paper -> paper.front().string("contract"));
  }

  boolean isFor(Paper contract) {
    return stamp().equals(Optional.of(contract.digest()));
  }

  boolean isPhased() {
    return spec.filter(paper -> PART.matcher(paper.text()).find()).isPresent();
  }

  /** Whether each phase and template that it links to is there. */
  boolean isWhole() {
    return Stream.concat(spec.stream(), others.stream())
        .flatMap(
            paper ->
                PART.matcher(paper.text())
                    .results()
                    .map(link -> paper.path().resolveSibling(link.group(1))))
        .allMatch(Files::exists);
  }

  List<Requirements.Stated> requirements() {
    return spec.map(paper -> SpecReader.in(paper.text(), paper.name())).orElse(List.of());
  }

  /** The highest number that a requirement has ever had. */
  int last() {
    return Stream.concat(
            requirements().stream().map(Requirements.Stated::id),
            spec.flatMap(paper -> paper.front().string("last")).stream())
        .mapToInt(Breakdown::number)
        .max()
        .orElse(0);
  }

  /** What goes if only these requirements and documents stay. */
  Losses losses(List<String> ids, List<Paper> papers) {
    return new Losses(
        requirements().stream().filter(old -> !ids.contains(old.id())).toList(),
        others.stream()
            .filter(old -> papers.stream().noneMatch(paper -> paper.path().equals(old.path())))
            .toList());
  }
}
