package dev.tenon.board;

import dev.tenon.board.view.Drawing;
import dev.tenon.board.view.Links;
import dev.tenon.board.view.Proof;
import dev.tenon.board.view.Timeline;
import dev.tenon.os.Disk;
import dev.tenon.os.Hash;
import dev.tenon.os.InputException;
import dev.tenon.os.Json;
import dev.tenon.os.Names;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Report;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A feature's plan, timeline and evidence in one file that has no script and loads nothing. */
public record OfflineReport(PlanFile file, Path output) implements Report {
  private static final String MARK = "<meta name=\"generator\" content=\"Tenon\">";

  public static OfflineReport write(PlanFile file, @Nullable Path given, boolean force) {
    Project project = file.project();
    String style = Disk.resource("board/base.css") + Disk.resource("board/views.css");
    String html =
        Templates.render(
            "report",
            Map.of(
                "links", Links.NONE,
                "style", style,
                "styleHash",
                    Base64.getEncoder().encodeToString(HexFormat.of().parseHex(Hash.of(style))),
                "drawing", Drawing.of(file, ""),
                "timeline", Timeline.of(file, true),
                "proof", Proof.of(file)));
    Path output =
        given != null
            ? given
            : project
                .local()
                .resolve("reports")
                .resolve(
                    Names.slug(file.feature().isEmpty() ? file.name() : file.feature(), 60)
                        + ".html");
    if (Files.isDirectory(output)) {
      throw new InputException(
          "file-exists",
          project.shown(output) + " is a folder",
          "name a file, such as report.html");
    }
    if (Files.exists(output) && !force && !Disk.read(output).orElse("").contains(MARK)) {
      throw new InputException(
          "file-exists",
          project.shown(output) + " exists, and is no report of Tenon's",
          "name another file, or pass --force to replace it");
    }
    Disk.write(project.writable(output), project.environment().secrets().asVariables(html));
    return new OfflineReport(file, output);
  }

  @Override
  public Json json() {
    return new Json().put("plan", file.name()).put("output", file.project().shown(output));
  }

  @Override
  public void describe(Page page) {
    page.line(
        "Wrote " + file.project().shown(output) + ". It opens in any browser, with no network.");
  }
}
