package dev.tenon.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import dev.tenon.planning.status.StatusReport;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.testing.MainClasses;
import dev.tenon.testing.Sandbox;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.StoredReport;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportPrintDispatcherTest {
  @TempDir Path dir;

  @Test
  void everyReportHasAPrinter() {
    List<String> reports =
        MainClasses.ALL.stream()
            .filter(type -> type.isAssignableTo(Report.class) && !type.isInterface())
            .map(JavaClass::getName)
            .toList();

    assertThat(MainClasses.ALL.get(ReportPrintDispatcher.class).getInstanceofChecks())
        .map(check -> check.getRawType().getName())
        .as("the reports that ReportPrintDispatcher has a branch for")
        .containsExactlyInAnyOrderElementsOf(reports);
  }

  @Test
  void aStoredReportKeepsItsNextLineApart() {
    var repo = Sandbox.init(dir).plan(Sandbox.task("T1"));
    Report report =
        StatusReport.of(new PlanResolver(Project.find(repo.environment(), repo.root())).find(null));
    var renderer = new PrinterReportRenderer();

    StoredReport stored = renderer.store(report);

    assertThat(stored.json()).hasToString(report.json().toString());
    assertThat(stored.next()).startsWith("tenon run ");
    assertThat(stored.text()).contains("T1").endsWith("0 of 1 task done");
    assertThat(renderer.plainText(report)).isEqualTo(stored.text() + "\nNext: " + stored.next());
  }
}
