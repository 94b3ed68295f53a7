package dev.tenon.agent;

import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What each flow has spent: a line for each call of an agent, appended as the call ends. */
public final class SpendingLog {
  /** One call. {@code task} is "" for a thinking step. */
  public record Entry(String task, String attempt, long millis, TokenUsage usage) {}

  private final Path folder;

  public SpendingLog(Project project) {
    this.folder = project.recordsFolder().resolve("spending");
  }

  static Json toJson(String agent, String role, Entry entry) {
    TokenUsage usage = entry.usage;
    return Json.withFormatVersion()
        .put("task", entry.task)
        .put("attempt", entry.attempt)
        .put("agent", agent)
        .put("role", role)
        .put("millis", entry.millis)
        .put("input", usage.input())
        .put("output", usage.output())
        .put("cached", usage.cached())
        .put("cost", usage.cost())
        .put("calls", usage.calls())
        .put("untold", usage.callsWithoutTokens())
        .put("unpriced", usage.callsWithoutCost());
  }

  synchronized void add(String flow, Json line) {
    // The leading line feed separates this entry from a line that a crash left unfinished.
    FileOperations.append(file(flow), "\n" + line);
  }

  /** Counts a flow's spending towards a plan. */
  public static void assignToPlan(String flow, Path planRecords) {
    Path mark = FileOperations.createFolder(planRecords.resolve("flows")).resolve(flow);
    if (!Files.exists(mark)) {
      FileOperations.write(mark, "");
    }
  }

  public List<Entry> ofPlan(Path planRecords) {
    return FileOperations.list(planRecords.resolve("flows")).stream()
        .flatMap(mark -> ofFlow(mark.getFileName().toString()).stream())
        .toList();
  }

  public List<Entry> ofFlow(String flow) {
    return FileOperations.read(file(flow))
        .orElse("")
        .lines()
        .flatMap(line -> Json.parse(line).stream())
        .map(SpendingLog::parseEntry)
        .toList();
  }

  static Entry parseEntry(Json json) {
    return new Entry(
        json.string("task"),
        json.string("attempt"),
        json.number("millis"),
        new TokenUsage(
            json.number("input"),
            json.number("output"),
            json.number("cached"),
            json.decimal("cost"),
            (int) json.number("calls"),
            (int) json.number("untold"),
            (int) json.number("unpriced")));
  }

  private Path file(String flow) {
    return folder.resolve(flow + ".jsonl");
  }
}
