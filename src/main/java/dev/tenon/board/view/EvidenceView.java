package dev.tenon.board.view;

import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.VerificationVerdictStore;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.git.Repository;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.text.TextFile;
import dev.tenon.verification.findings.ReviewFile;
import dev.tenon.verification.findings.ReviewFinding;
import dev.tenon.verification.trace.RequirementTracer;
import dev.tenon.verification.verify.VerdictJsonConverter;
import java.nio.file.Files;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The data for the page that shows the evidence that a feature is done. {@code trace} and {@code
 * verdict} are the JSON that {@code tenon trace} and {@code tenon verify} print.
 *
 * @param verdict the last verdict that was given in this clone, or an empty object
 * @param current whether there is a verdict for the commit that is checked out
 * @param edited whether there is a verdict and the plan has uncommitted changes
 * @param committed {@code verify.md} as HTML, if this clone has no verdict of its own
 */
public record EvidenceView(
    PlanFile file,
    PlanHeaderView heading,
    Json trace,
    boolean reviewed,
    List<ReviewFinding> findings,
    Json verdict,
    boolean current,
    boolean edited,
    String committed) {
  public static EvidenceView of(PlanFile file) {
    Project project = file.project();
    var scope = new TargetFeature(file);
    PlanHeaderView planHeaderView = PlanHeaderView.of(file, file.read());
    if (project.findRepository().flatMap(repository -> repository.resolveCommit("HEAD")).isEmpty()
        || file.isList()) {
      return new EvidenceView(
          file, planHeaderView, new Json(), false, List.of(), new Json(), false, false, "");
    }
    ReviewFile review = ReviewFile.of(scope);
    Optional<Json> verdict = VerdictJsonConverter.last(scope);
    return new EvidenceView(
        file,
        planHeaderView,
        new RequirementTracer(project, new PlanResolver(project), false, false).of(scope).json(),
        review.exists(),
        review.findings(),
        verdict.orElseGet(Json::new),
        new VerificationVerdictStore(scope).find("HEAD").isPresent(),
        verdict.isPresent() && isEdited(file),
        verdict.isPresent()
            ? ""
            : MarkdownDocument.read(project, scope.document("verify.md"))
                .map(document -> SafeMarkdownToHtmlRenderer.of(document.body(), 2, link -> null))
                .orElse(""));
  }

  private static boolean isEdited(PlanFile file) {
    Repository repository = file.project().repository();
    return repository.uncommittedPaths().keySet().stream()
        .anyMatch(path -> repository.topFolder().resolve(path).startsWith(file.path()));
  }

  /** Returns the screenshot that was saved for a scenario with the last verdict. */
  public static Optional<byte[]> screenshot(PlanFile file, String scenario) {
    Project project = file.project();
    return VerdictJsonConverter.last(new TargetFeature(file)).stream()
        .flatMap(verdict -> verdict.objects("scenarios").stream())
        .filter(
            scenarioResult ->
                scenarioResult.string("id").equals(scenario) && scenarioResult.has("screenshot"))
        .map(scenarioResult -> project.directory().resolve(scenarioResult.string("screenshot")))
        .filter(
            picture ->
                Files.isRegularFile(picture)
                    && FileOperations.realPath(picture)
                        .startsWith(FileOperations.realPath(project.file("local"))))
        .findFirst()
        .map(TextFile::readBytes);
  }

  /**
   * Returns the {@code src} of a scenario's screenshot, or null if there is none. The offline
   * report gets the image as a data URL.
   */
  public @Nullable String picture(Json scenario, BoardUrls boardUrls) {
    Optional<byte[]> bytes =
        scenario.has("screenshot") ? screenshot(file, scenario.string("id")) : Optional.empty();
    return bytes
        .map(
            png ->
                boardUrls.isLive()
                    ? boardUrls.to(
                        "/screenshot", "id", scenario.string("id"), "of", verdict.string("commit"))
                    : "data:image/png;base64," + Base64.getEncoder().encodeToString(png))
        .orElse(null);
  }

  public List<Json> tasks(Json requirement) {
    List<String> ids = requirement.strings("tasks");
    return trace.objects("tasks").stream().filter(task -> ids.contains(task.string("id"))).toList();
  }

  public List<Json> unlinkedTasks() {
    Set<String> linked =
        trace.objects("requirements").stream()
            .flatMap(requirement -> requirement.strings("tasks").stream())
            .collect(Collectors.toSet());
    return trace.objects("tasks").stream()
        .filter(task -> !linked.contains(task.string("id")))
        .toList();
  }

  /** Returns how {@code verify} judged this requirement, if it did. */
  public Optional<Json> found(Json requirement) {
    return verdict.objects("requirements").stream()
        .filter(
            judged ->
                judged.string("id").equals(requirement.string("id"))
                    && !judged.string("status").equals("unjudged"))
        .findFirst();
  }

  /** Returns the task status whose colour is used to display this result. */
  public static TaskStatus tone(String result) {
    return switch (result) {
      case "ready", "passed", "found", "fixed", "done", "landed" -> TaskStatus.DONE;
      case "not-ready", "failed", "missing", "critical", "error" -> TaskStatus.FAILED;
      case "partial", "open", "important", "blocked", "warning" -> TaskStatus.BLOCKED;
      case "doing" -> TaskStatus.DOING;
      default -> TaskStatus.TODO;
    };
  }

  public static String shortHash(String commit) {
    return commit.substring(0, Math.min(7, commit.length()));
  }
}
