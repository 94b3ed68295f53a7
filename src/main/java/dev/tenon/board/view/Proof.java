package dev.tenon.board.view;

import dev.tenon.git.Repository;
import dev.tenon.os.Disk;
import dev.tenon.os.Json;
import dev.tenon.os.Text;
import dev.tenon.plan.Status;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.Plans;
import dev.tenon.workflow.document.Paper;
import dev.tenon.workflow.findings.Finding;
import dev.tenon.workflow.findings.ReviewFile;
import dev.tenon.workflow.scope.Subject;
import dev.tenon.workflow.scope.Verdicts;
import dev.tenon.workflow.trace.Tracer;
import dev.tenon.workflow.verify.EvidenceJson;
import java.nio.file.Files;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What shows that a feature is done. The trace and the verdict are the JSON of their commands.
 *
 * @param verdict the last one given in this clone; empty if there is none
 * @param current whether it holds for the commit that is checked out
 * @param edited whether the plan has changes that are not committed
 * @param committed the report of a verdict from another clone, as HTML
 */
public record Proof(
    PlanFile file,
    Heading heading,
    Json trace,
    boolean reviewed,
    List<Finding> findings,
    Json verdict,
    boolean current,
    boolean edited,
    String committed) {
  public static Proof of(PlanFile file) {
    Project project = file.project();
    var subject = new Subject(file);
    Heading heading = Heading.of(file, file.read());
    if (project.findRepository().flatMap(repository -> repository.commit("HEAD")).isEmpty()
        || file.isList()) {
      return new Proof(file, heading, new Json(), false, List.of(), new Json(), false, false, "");
    }
    ReviewFile review = ReviewFile.of(subject);
    Optional<Json> verdict = EvidenceJson.last(subject);
    return new Proof(
        file,
        heading,
        new Tracer(project, new Plans(project), false, false).of(subject).json(),
        review.exists(),
        review.findings(),
        verdict.orElseGet(Json::new),
        new Verdicts(subject).of("HEAD").isPresent(),
        verdict.isPresent() && isEdited(file),
        verdict.isPresent()
            ? ""
            : Paper.at(project, subject.document("verify.md"))
                .map(paper -> Html.of(paper.body(), 2, link -> null))
                .orElse(""));
  }

  private static boolean isEdited(PlanFile file) {
    Repository repository = file.project().repository();
    return repository.uncommitted().keySet().stream()
        .anyMatch(path -> repository.top().resolve(path).startsWith(file.path()));
  }

  /** The picture that the last verdict kept of a scenario. */
  public static Optional<byte[]> screenshot(PlanFile file, String scenario) {
    Project project = file.project();
    return EvidenceJson.last(new Subject(file)).stream()
        .flatMap(verdict -> verdict.objects("scenarios").stream())
        .filter(tried -> tried.string("id").equals(scenario) && tried.has("screenshot"))
        .map(tried -> project.directory().resolve(tried.string("screenshot")))
        .filter(
            picture ->
                Files.isRegularFile(picture)
                    && Disk.real(picture).startsWith(Disk.real(project.file("local"))))
        .findFirst()
        .map(Text::bytes);
  }

  /** Where an {@code img} finds it. The report holds the picture itself. */
  public @Nullable String picture(Json scenario, Links links) {
    Optional<byte[]> bytes =
        scenario.has("screenshot") ? screenshot(file, scenario.string("id")) : Optional.empty();
    return bytes
        .map(
            png ->
                links.isLive()
                    ? links.to(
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

  /** How {@code verify} found it in the code. */
  public Optional<Json> found(Json requirement) {
    return verdict.objects("requirements").stream()
        .filter(
            judged ->
                judged.string("id").equals(requirement.string("id"))
                    && !judged.string("status").equals("unjudged"))
        .findFirst();
  }

  /** The status whose colour a result takes. */
  public static Status tone(String result) {
    return switch (result) {
      case "ready", "passed", "found", "fixed", "done", "landed" -> Status.DONE;
      case "not-ready", "failed", "missing", "critical", "error" -> Status.FAILED;
      case "partial", "open", "important", "blocked", "warning" -> Status.BLOCKED;
      case "doing" -> Status.DOING;
      default -> Status.TODO;
    };
  }

  public static String shortHash(String commit) {
    return commit.substring(0, Math.min(7, commit.length()));
  }
}
