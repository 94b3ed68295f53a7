package dev.tenon.setup.doctor;

import dev.tenon.check.sandbox.ProjectSandbox;
import dev.tenon.project.config.Config;
import dev.tenon.setup.doctor.DoctorReport.Finding;
import dev.tenon.setup.doctor.DoctorReport.Level;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import dev.tenon.system.UserPathExpander;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;

/** Tells {@code tenon doctor} whether the sandbox is on, and whether it works on this machine. */
final class SandboxDoctorCheck {
  private static final String SUBJECT = "sandbox";

  private SandboxDoctorCheck() {}

  static Finding of(Config config, EnvironmentVariables environment) {
    Optional<StopException> obstacle = ProjectSandbox.findObstacle(environment);
    if (config.sandbox().enabled()) {
      return obstacle
          .map(
              stop ->
                  new Finding(
                      SUBJECT, Level.ERROR, String.valueOf(stop.getMessage()), stop.remedy()))
          .or(() -> missingWritablePaths(config, environment))
          .orElse(
              new Finding(
                  SUBJECT,
                  Level.OK,
                  config.sandbox().network() ? "on" : "on, and checks have no network",
                  ""));
    }
    return obstacle
        .map(
            stop ->
                new Finding(
                    SUBJECT,
                    Level.ABSENT,
                    "off, and not available here",
                    stop.remedy().replace(ProjectSandbox.OTHERWISE, "")))
        .orElse(
            new Finding(
                SUBJECT,
                Level.ABSENT,
                "off, although it works here",
                "tenon config set sandbox true"));
  }

  private static Optional<Finding> missingWritablePaths(
      Config config, EnvironmentVariables environment) {
    List<String> missing =
        config.sandbox().write().stream()
            .filter(
                path ->
                    !path.endsWith("/")
                        && new UserPathExpander(environment)
                            .resolve(path)
                            .filter(Files::exists)
                            .isEmpty())
            .toList();
    return missing.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Finding(
                SUBJECT,
                Level.WARNING,
                "on, but `sandboxOptions.write` names paths that do not exist: "
                    + Strings.list(missing),
                "create each path, or end it with / so that Tenon creates it as a folder"));
  }
}
