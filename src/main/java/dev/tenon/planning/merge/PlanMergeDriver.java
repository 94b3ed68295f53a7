package dev.tenon.planning.merge;

import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.PlanFileSource;
import dev.tenon.format.foreign.PlanFormats;
import dev.tenon.format.merge.CheckboxMerger;
import dev.tenon.format.merge.MergeVersions;
import dev.tenon.format.merge.ThreeWayPlanMerger;
import dev.tenon.project.Project;
import dev.tenon.project.decisions.DecisionMerger;
import dev.tenon.project.plans.PlanRef;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.InputException;
import dev.tenon.text.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The git merge driver for plans. */
public final class PlanMergeDriver {

  private PlanMergeDriver() {}

  /** Merges the three versions and writes the result over ours. {@code path} is the plan's path. */
  public static MergeDriverReport merge(
      Project project, MergeVersions<Path> files, String path, int markerSize) {
    Path entry = project.directory().resolve(path).normalize();
    try {
      MergeVersions<TextFile> texts = files.map(file -> TextFile.read(file, path));
      MergeVersions<String> contents = texts.map(TextFile::content);
      if (DecisionMerger.isRecord(path)) {
        DecisionMerger.Result result =
            DecisionMerger.merge(contents.base(), contents.ours(), contents.theirs());
        if (result.clean()) {
          texts.ours().withContent(result.text()).write(files.ours(), path);
        }
        return new MergeDriverReport(path, result.clean(), result.clean(), List.of());
      }
      if (contents.base().isBlank()) {
        return declined(path, List.of());
      }
      var notes = new ArrayList<String>();
      boolean clean = true;
      Optional<String> merged;
      if (isNative(project, entry, files.ours()) && isNative(project, entry, files.theirs())) {
        ThreeWayPlanMerger.Result result =
            ThreeWayPlanMerger.merge(
                path,
                contents.base(),
                contents.ours(),
                contents.theirs(),
                new GitTaskIdHistory(new PlanResolver(project).at(PlanRef.of(entry))),
                markerSize);
        result.renumbered().forEach(each -> notes.add(each.toString()));
        result.errors().forEach(error -> notes.add("once merged, " + error.message()));
        clean = result.conflicts() == 0 && result.errors().isEmpty();
        merged = Optional.of(result.text());
      } else {
        merged = CheckboxMerger.merge(contents, path);
      }
      if (merged.isEmpty()) {
        return declined(path, List.of());
      }
      TextFile stored = texts.map(text -> text.withContent("")).changedValue();
      stored.withContent(merged.get()).write(files.ours(), path);
      return new MergeDriverReport(path, true, clean, notes);
    } catch (InputException e) {
      return declined(path, List.of("not merged by task: " + e.getMessage()));
    }
  }

  private static MergeDriverReport declined(String path, List<String> notes) {
    return new MergeDriverReport(path, false, false, notes);
  }

  private static boolean isNative(Project project, Path entry, Path content) {
    var version =
        new PlanFileSource() {
          @Override
          public Optional<byte[]> bytes(Path file) {
            return file.equals(entry) ? Optional.of(TextFile.readBytes(content)) : Optional.empty();
          }

          @Override
          public List<Path> list(Path folder) {
            return List.of();
          }
        };
    var location = new PlanFileEditBuffer.Location(entry, project.root(), "", project::displayPath);
    return PlanFormats.isNative(
        PlanFormats.detect(new PlanFileEditBuffer(location, version, version)).format());
  }
}
