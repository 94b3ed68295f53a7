package dev.tenon.agent;

import dev.tenon.testing.ModelStandIn;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/**
 * Gives each test a stand-in for a model's API, and a repository that has a key for it in MY_KEY.
 */
abstract class ModelApiFixture {
  @AutoClose final ModelStandIn model = new ModelStandIn();
  Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir).env("MY_KEY", "dummy-key-0000");
  }
}
