package dev.tenon.planning.plan;

import dev.tenon.testing.AgentScript;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a repository with one source file, and a scripted model that plans soundly. */
abstract class PlannerFixture {
  Sandbox repo;
  AgentScript model;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir).commit("src/sum.js", "// Sums.\nexport const sum = 1;\n");
    model = PlanningAnswers.sound(repo);
  }
}
