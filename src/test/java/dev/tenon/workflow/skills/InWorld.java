package dev.tenon.workflow.skills;

import dev.tenon.testing.Outcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a {@link World}. */
abstract class InWorld {
  World world;
  Sandbox repo;

  @BeforeEach
  void open(@TempDir Path dir) {
    world = new World(dir);
    repo = world.repo;
  }

  @AfterEach
  void close() {
    world.close();
  }

  static List<String> each(Outcome outcome, String list, String field) {
    return outcome.json().objects(list).stream().map(entry -> entry.string(field)).toList();
  }

  Outcome answer(Outcome waiting, String text) {
    return repo.reply(waiting, waiting.requests().get(0).string("key"), text);
  }

  static String prompt(Outcome waiting) {
    return waiting.requests().get(0).string("prompt");
  }
}
