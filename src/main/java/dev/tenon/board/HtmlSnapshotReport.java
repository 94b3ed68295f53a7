package dev.tenon.board;

import dev.tenon.board.view.BoardUrls;
import dev.tenon.board.view.EvidenceView;
import dev.tenon.board.view.GraphView;
import dev.tenon.board.view.TimelineView;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.workflow.Report;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Writes a feature's plan, timeline and evidence into one HTML file. The file has no scripts and
 * loads no other resources.
 */
public record HtmlSnapshotReport(PlanFile file, Path output) implements Report {

  private static final String GENERATOR_TAG = "<meta name=\"generator\" content=\"Tenon\">";

  public static HtmlSnapshotReport write(
      PlanFile file, @Nullable Path given, boolean force, boolean showsCode) {
    Project project = file.project();
    String style =
        FileOperations.readResource("board/base.css")
            + FileOperations.readResource("board/views.css")
            + FileOperations.readResource("board/graph.css")
            + FileOperations.readResource("board/documents.css")
            + FileOperations.readResource("board/evidence.css");
    Optional<EvidenceView> evidence = EvidenceView.forReport(file, showsCode);
    String html =
        HtmlTemplateRenderer.render(
            "report",
            Map.of(
                "links",
                BoardUrls.NONE,
                "style",
                style,
                "styleHash",
                Base64.getEncoder().encodeToString(HexFormat.of().parseHex(Hashes.of(style))),
                "drawing",
                GraphView.of(file, ""),
                "timeline",
                TimelineView.of(file, true),
                "showsCode",
                showsCode,
                "evidence",
                evidence));
    if (!showsCode) {
      html =
          QuotedCodeRemover.remove(
              html, evidence.map(QuotedCodeRemover::quotableLines).orElse(List.of()));
    }
    Path output =
        given != null
            ? given
            : project
                .localFolder()
                .resolve("reports")
                .resolve(
                    SafeNames.readableSlug(
                            file.feature().isEmpty() ? file.name() : file.feature(), 60)
                        + ".html");
    if (Files.isDirectory(output)) {
      throw new InputException(
          ErrorCode.FILE_EXISTS,
          project.displayPath(output) + " is a folder",
          "name a file, such as report.html");
    }
    if (Files.exists(output)
        && !force
        && !FileOperations.read(output).orElse("").contains(GENERATOR_TAG)) {
      throw new InputException(
          ErrorCode.FILE_EXISTS,
          project.displayPath(output) + " already exists and is not a Tenon report",
          "name another file, or pass --force to replace it");
    }
    FileOperations.write(
        project.requireInsideCheckout(output),
        project.environment().secrets().replaceWithVariables(html));
    return new HtmlSnapshotReport(file, output);
  }

  @Override
  public Json json() {
    return new Json().put("plan", file.name()).put("output", file.project().displayPath(output));
  }
}
