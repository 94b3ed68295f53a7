package dev.tenon.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.FileOperations;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Lets a sandbox use the real build tools and test runners that {@code scripts/test-tools}
 * installs, with no network.
 */
public final class Toolchains {
  private static final Path TARGET = Path.of("target").toAbsolutePath();

  private Toolchains() {}

  public static Sandbox addTo(Sandbox repo) {
    // The first folder of the PATH hides this machine's agents, and stays first.
    var path =
        new ArrayList<>(
            List.of(repo.environment().get("PATH").orElseThrow().split(File.pathSeparator)));
    path.addAll(
        1,
        List.of(
            TARGET.resolve("toolchains/bin").toString(),
            TARGET.resolve("workspaces/node_modules/.bin").toString()));
    return repo.env("PATH", String.join(File.pathSeparator, path))
        .env("GOCACHE", TARGET.resolve("go-cache").toString())
        .env("PIP_NO_INDEX", "1")
        .env("PIP_FIND_LINKS", TARGET.resolve("wheels").toString())
        .env("npm_config_offline", "true")
        .env("npm_config_audit", "false")
        .env("npm_config_update_notifier", "false")
        .env(
            "MAVEN_OPTS",
            "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Dmaven.repo.local="
                + System.getProperty("localRepository"));
  }

  /** Puts a working bubblewrap on the PATH. Without this, a test finds one that always fails. */
  public static Sandbox addBubblewrap(Sandbox repo) {
    Optional<Path> program =
        Optional.of(TARGET.resolve("bubblewrap/bin/bwrap"))
            .filter(Files::isExecutable)
            .or(() -> new EnvironmentVariables(System.getenv()).findProgram("bwrap"));
    assumeTrue(System.getProperty("os.name").equals("Linux"), "bubblewrap is for Linux");
    Sandbox.needs(program.isPresent(), "bubblewrap");
    Path folder = FileOperations.createFolder(repo.root().resolveSibling("bubblewrap"));
    FileOperations.unchecked(
        () -> Files.createSymbolicLink(folder.resolve("bwrap"), program.orElseThrow()));
    return repo.env(
        "PATH", folder + File.pathSeparator + repo.environment().get("PATH").orElseThrow());
  }

  /** A Maven project with the versions that built these tests, so that Maven has them offline. */
  public static String pom(String surefireConfiguration) {
    return """
        <project>
          <modelVersion>4.0.0</modelVersion>
          <groupId>sample</groupId><artifactId>calc</artifactId><version>1</version>
          <properties><maven.compiler.release>17</maven.compiler.release><forkCount>0</forkCount></properties>
          <dependencies><dependency>
            <groupId>org.junit.jupiter</groupId><artifactId>junit-jupiter</artifactId><version>%s</version><scope>test</scope>
          </dependency></dependencies>
          <build><plugins>
            <plugin><artifactId>maven-resources-plugin</artifactId><version>%s</version></plugin>
            <plugin><artifactId>maven-compiler-plugin</artifactId><version>%s</version></plugin>
            <plugin><artifactId>maven-jar-plugin</artifactId><version>%s</version></plugin>
            <plugin><artifactId>maven-surefire-plugin</artifactId><version>%s</version>%s</plugin>
          </plugins></build>
        </project>
        """
        .formatted(
            ownVersion("junit-jupiter"),
            ownVersion("maven-resources-plugin"),
            ownVersion("maven-compiler-plugin"),
            ownVersion("maven-jar-plugin"),
            ownVersion("maven-surefire-plugin"),
            surefireConfiguration);
  }

  private static String ownVersion(String artifact) {
    return Pattern.compile("<artifactId>" + artifact + "</artifactId>\\s*<version>(.*?)<")
        .matcher(FileOperations.read(Path.of("pom.xml")).orElseThrow())
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }
}
