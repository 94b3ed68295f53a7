package dev.tenon.setup.skills;

import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a {@link SkillTestProject}. */
abstract class SkillFixture {
  SkillTestProject skillTestProject;
  Sandbox repo;

  @BeforeEach
  void open(@TempDir Path dir) {
    skillTestProject = new SkillTestProject(dir);
    repo = skillTestProject.repo;
  }

  @AfterEach
  void close() {
    skillTestProject.close();
  }

  static List<String> each(CommandOutcome outcome, String list, String field) {
    return outcome.json().objects(list).stream().map(entry -> entry.string(field)).toList();
  }

  CommandOutcome answer(CommandOutcome waiting, String text) {
    return repo.reply(waiting, waiting.requests().get(0).string("key"), text);
  }

  static String prompt(CommandOutcome waiting) {
    return waiting.requests().get(0).string("prompt");
  }
}
