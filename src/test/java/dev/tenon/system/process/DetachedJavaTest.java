package dev.tenon.system.process;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.FileOperations;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DetachedJavaTest {
  /** Writes down the variables that the second Java has. */
  public static void main(String[] arguments) {
    FileOperations.write(
        Path.of(arguments[0]),
        Stream.of("LC_ALL", "TENON_USER_LC_ALL", EnvironmentVariables.SANDBOX)
            .map(System::getenv)
            .collect(joining(" ")));
  }

  @Test
  void theSecondJavaKeepsTheLaunchersLocaleAndTheSandbox(@TempDir Path dir) {
    var repo =
        Sandbox.folder(dir)
            .env("LC_ALL", "C.UTF-8")
            .env("TENON_USER_LC_ALL", "POSIX")
            .env(EnvironmentVariables.SANDBOX, "1");
    DetachedJava.start(
        repo.environment(),
        repo.root(),
        repo.side("log"),
        DetachedJavaTest.class,
        repo.side("seen").toString());
    repo.waitForSign("seen");
    assertThat(repo.sign("seen")).isEqualTo("C.UTF-8 POSIX 1");
  }
}
