package dev.tenon.setup.skills;

import dev.tenon.setup.skills.scan.SkillScanResult;
import dev.tenon.system.Json;
import dev.tenon.system.StoredAs;
import dev.tenon.workflow.Report;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of installing one skill.
 *
 * @param scan the scan's result, or null if the skill was not scanned or the user declined it
 */
@StoredAs("Outcome")
public record SkillInstallOutcome(
    String name,
    String kind,
    Status fate,
    String origin,
    String commit,
    List<String> paths,
    String note,
    @Nullable SkillScanResult scan)
    implements Report {
  @StoredAs("Fate")
  enum Status {
    INSTALLED,
    UPDATED,
    UNCHANGED,
    DECLINED,
    REFUSED,
    INVALID,
    BLOCKED,
    FAILED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Override
  public boolean ok() {
    return !paths.isEmpty() || fate == Status.DECLINED;
  }

  SkillInstallOutcome storable() {
    return new SkillInstallOutcome(
        name, kind, fate, origin, commit, paths, note, scan == null ? null : scan.storable());
  }

  @Override
  public Json json() {
    return new Json()
        .put("name", name)
        .put("kind", kind)
        .put("status", fate)
        .put("origin", origin)
        .put("commit", commit)
        .put("paths", paths)
        .put("note", note)
        .putAll(scan == null ? new Json() : scan.json());
  }
}
